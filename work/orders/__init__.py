"""Work orders and trouble reports."""
