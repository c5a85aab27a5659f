"""Finds the next instant at which time alone could change what was read from some tables."""

from collections.abc import Collection
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import NamedTuple

from django.db import connection, models

from records.remembering.versions import Versions, every_table

# In every time zone, a day and an hour begin at a quarter of an hour of UTC.
QUARTER = timedelta(minutes=15)
_EPOCH, _NEVER = datetime.fromtimestamp(0, UTC), datetime.max.replace(tzinfo=UTC)


class _Gap(NamedTuple):
    """This version of a table holds no moment from `start` until `end`."""

    version: str | None
    start: datetime
    end: datetime


_gaps: dict[str, _Gap] = {}


def next_moment(tables: Collection[str], versions: Versions, start: datetime) -> datetime:
    """The first moment from `start` on that one of the tables holds, or else the next quarter of an hour."""
    ends, unknown = [start + QUARTER - (start - _EPOCH) % QUARTER], []
    for table in filter(_first_moment, tables):
        gap = _gaps.get(table)
        if gap and gap.version == versions.of(table) and gap.start <= start <= gap.end:
            ends.append(gap.end)
        else:
            unknown.append(table)
    if unknown:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {', '.join(map(_first_moment, unknown))}", {"start": start})
            found = [moment or _NEVER for moment in cursor.fetchone()]
        _gaps.update(
            {table: _Gap(versions.of(table), start, end) for table, end in zip(unknown, found, strict=True)}
        )
        ends += found
    return min(ends)


@cache
def _first_moment(table: str) -> str:
    """SQL for it, or "" for a table that holds no moments."""
    model = every_table()[table]
    firsts = [
        f'(SELECT min("{field.column}") FROM "{table}" WHERE "{field.column}" >= %(start)s)'
        for field in model._meta.concrete_fields
        if isinstance(field, models.DateTimeField) and field.name not in getattr(model, "never_awaited", ())
    ]
    return f"least({', '.join(firsts)})" if firsts else ""
