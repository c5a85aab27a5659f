"""The API that every kind of record shares."""
