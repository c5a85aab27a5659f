"""Entering tests, at a desk or at the wayside, and printing their sheets."""
