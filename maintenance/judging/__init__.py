"""Judges tests by their procedures: one test, and all of an asset's in order."""
