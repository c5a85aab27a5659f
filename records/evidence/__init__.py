"""What a check found, all that it read, and what a change does to derived statuses."""
