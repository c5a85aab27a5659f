"""Spares a page from working out again what cannot have changed.

A result is kept in the process, with the tables that its queries named. When one changes, the queries that
named it are asked again, and the result is dropped if any answers otherwise. It is also dropped when the
clock reaches a moment that is stored in one of its tables, and when a day may have ended somewhere.
"""

from records.remembering.lines import line_by_line
from records.remembering.mentions import may_name
from records.remembering.results import (
    changes_at,
    forget,
    is_reading,
    reading,
    recall,
    remembered,
    remembered_plain,
)
from records.remembering.versions import note_rewritten

__all__ = [
    "changes_at",
    "forget",
    "is_reading",
    "line_by_line",
    "may_name",
    "note_rewritten",
    "reading",
    "recall",
    "remembered",
    "remembered_plain",
]
