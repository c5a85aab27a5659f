"""Occurrences, and the reporting clocks that they start."""
