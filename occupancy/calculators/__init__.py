"""`calc occupancy`."""
