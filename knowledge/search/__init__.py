"""Full-text search of every record and attached file."""
