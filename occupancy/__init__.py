"""Occupancy logs, the faults found in them, and the failed-circuit board."""
