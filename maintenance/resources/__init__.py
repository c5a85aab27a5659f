"""The pages and API of tests and of the due list."""
