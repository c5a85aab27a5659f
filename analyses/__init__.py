"""Runs a calculation on stored records, keeps the run, raises and closes findings."""
