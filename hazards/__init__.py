"""Hazards, risk ratings, controls, occurrences and findings."""

from records import moved_names

moved_names.install()
