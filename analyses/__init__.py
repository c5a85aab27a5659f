"""Runs a calculation on stored records, keeps the run, raises and closes findings."""

from records import moved_names

moved_names.install()
