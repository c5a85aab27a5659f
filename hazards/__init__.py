"""Hazards, risk ratings, controls, occurrences and findings."""
