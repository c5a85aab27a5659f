"""Finds the next instant at which time alone could change what was read from some tables."""

from collections.abc import Collection, Sequence
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache
from typing import NamedTuple

from django.db import connection, models

from records.django_internals.plans import Recurring
from records.remembering.versions import Versions, every_table, table_of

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
    for table in _with_moments(frozenset(tables)):
        gap = _gaps.get(table)
        if gap and gap.version == versions.of(table) and gap.start <= start <= gap.end:
            ends.append(gap.end)
        else:
            unknown.append(table)
    for table, end in zip(unknown, _first_moments(unknown, start), strict=True):
        _gaps[table] = _Gap(versions.of(table), start, end or _NEVER)
        ends.append(end or _NEVER)
    return min(ends)


def _first_moments(tables: list[str], start: datetime) -> Sequence[datetime | None]:
    if len(tables) == 1:
        return [_asking_one(tables[0]).value(start=start)]
    if not tables:
        return []
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {', '.join(map(_first_moment, tables))}", {"start": start})
        return list(cursor.fetchone())


@cache
def _asking_one(table: str) -> Recurring:
    return Recurring(f"SELECT {_first_moment(table)}")


@lru_cache(2000)
def _with_moments(names: frozenset[str]) -> list[str]:
    return sorted(filter(_first_moment, set(map(table_of, names))))


@cache
def _first_moment(table: str) -> str:
    """SQL for it, or "" for a table that holds no moments."""
    model = every_table()[table]
    firsts = [
        f'(SELECT min("{field.column}") FROM "{table}" WHERE "{field.column}" >= %(start)s::timestamptz)'
        for field in model._meta.concrete_fields
        if isinstance(field, models.DateTimeField) and field.name not in getattr(model, "never_awaited", ())
    ]
    return f"least({', '.join(firsts)})" if firsts else ""
