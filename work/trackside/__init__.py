"""The list that a phone keeps, for work with no connection."""
