"""`analyze occupancy`."""
