"""The pages and API of the library."""
