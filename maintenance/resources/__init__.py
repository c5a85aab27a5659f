"""The pages and API of procedures and tests."""
