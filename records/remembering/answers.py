"""Keeps what a query answered, so that it can be asked again. Most changes to a table alter few answers."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from django.db import connection
from django.db.backends.utils import CursorWrapper
from psycopg import ServerCursor
from psycopg.pq.abc import PGresult

from records import clock

Values = Sequence[object] | Mapping[str, object]
_READS = re.compile(r"[\s(]*SELECT\b")
_NOW = object()
_PLAIN = (type(None), int, float, Decimal, str, date, timedelta)


class Answer(NamedTuple):
    """`values` has `_NOW` wherever the query was given the time."""

    sql: str
    values: Values
    tables: frozenset[str]
    rows: PGresult

    def is_same_at(self, now: datetime) -> bool:
        with connection.cursor() as cursor:
            values = _replaced(self.values, lambda each: now if each is _NOW else each)
            cursor.execute(self.sql, values)  # type: ignore[arg-type]
            return _are_same(self.rows, cursor.cursor.pgresult)


def answer_of(
    cursor: CursorWrapper, sql: str, values: Values | None, tables: frozenset[str], began: datetime
) -> Answer | None:
    """For a query that has just run. None if it may write, or if its values could hide the time."""
    if values is None or not _READS.match(sql) or isinstance(cursor.cursor, ServerCursor):
        return None
    if not all(map(_is_plain, each_of(values))):
        return None

    def marked(value: object) -> object:
        return _NOW if isinstance(value, datetime) and began <= value <= clock.now() else value

    return Answer(sql, _replaced(values, marked), tables, cursor.cursor.pgresult)


def each_of(values: Values | None) -> Iterable[object]:
    return values.values() if isinstance(values, Mapping) else values or ()


def _replaced(values: Values, replace: Callable[[object], object]) -> Values:
    if isinstance(values, Mapping):
        return {name: replace(value) for name, value in values.items()}
    return [replace(value) for value in values]


def _is_plain(value: object) -> bool:
    if isinstance(value, list):
        return all(isinstance(each, _PLAIN) and not isinstance(each, datetime) for each in value)
    return isinstance(value, _PLAIN)


def _are_same(one: PGresult, other: PGresult) -> bool:
    cells = product(range(one.ntuples), range(one.nfields))
    return one.ntuples == other.ntuples and all(one.get_value(*at) == other.get_value(*at) for at in cells)
