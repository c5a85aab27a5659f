"""Keeps what a query answered, so that it can be asked again. Most changes to a table alter few answers."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import product, starmap
from operator import eq
from typing import NamedTuple

from django.db.backends.utils import CursorWrapper
from psycopg import ServerCursor
from psycopg.pq.abc import PGresult

from records import clock
from records.django_internals.plans import Recurring, cursor_for

Values = Sequence[object] | dict[str, object]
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
        values = _replaced(self.values, lambda each: now if each is _NOW else each)
        with cursor_for(self.sql, values) as cursor:
            cursor.execute(self.sql, values)  # type: ignore[arg-type]
            return _are_same(self.rows, cursor.cursor.pgresult)


def answer_of(
    cursor: CursorWrapper, sql: str, values: Values | None, tables: frozenset[str], began: datetime
) -> Answer | None:
    """For a query that has just run. None if it may write, or if its values could hide the time."""
    if values is None or not _READS.match(sql) or isinstance(cursor.cursor, ServerCursor):
        return None
    if not all(map(_is_plain, each_of(sql, values))):
        return None

    def marked(value: object) -> object:
        return _NOW if isinstance(value, datetime) and began <= value <= clock.now() else value

    return Answer(sql, _replaced(values, marked), tables, cursor.cursor.pgresult)


def each_of(sql: str, values: Values | None) -> Iterable[object]:
    """Those that may differ from one use of the query to the next."""
    if not isinstance(values, dict):
        return values or ()
    constants = sql.constants if isinstance(sql, Recurring) else {}
    return [value for name, value in values.items() if name not in constants]


def _replaced(values: Values, replace: Callable[[object], object]) -> Values:
    if isinstance(values, dict):
        return {name: replace(value) for name, value in values.items()}
    return [replace(value) for value in values]


def _is_plain(value: object) -> bool:
    if isinstance(value, list):
        return all(
            issubclass(kind, _PLAIN) and not issubclass(kind, datetime) for kind in set(map(type, value))
        )
    return isinstance(value, _PLAIN)


def _are_same(one: PGresult, other: PGresult) -> bool:
    def cells(rows: PGresult) -> Iterable[bytes | None]:
        return starmap(rows.get_value, product(range(rows.ntuples), range(rows.nfields)))

    return one.ntuples == other.ntuples and all(map(eq, cells(one), cells(other)))
