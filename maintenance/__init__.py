"""Procedures, test records, verdicts, due dates and trends."""

from records import moved_names

moved_names.install()
