"""Requirement catalogues, coverage, recommendations and the trace graph."""
