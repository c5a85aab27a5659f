"""Failure modes: which revision is in force, how lessons are approved, and hazards that start from one."""
