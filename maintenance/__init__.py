"""Procedures, test records, verdicts, due dates and trends."""
