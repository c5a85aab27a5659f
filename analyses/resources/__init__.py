"""The pages and API of analyses."""
