"""Requirement catalogues, coverage, recommendations and the trace graph."""

from records import moved_names

moved_names.install()
