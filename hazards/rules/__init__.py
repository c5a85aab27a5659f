"""Rules that raise and close findings."""
