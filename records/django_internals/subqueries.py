"""Subqueries that are cheap to build. For the larger ones, building costs more than running.

Django compiles a query anew each time. Here it is compiled once, with a stand-in for the clock, and the
text is reused with the real time and the outer query's columns put in their places.
"""

import re
from collections.abc import Callable, Hashable, Iterable
from contextlib import AbstractContextManager
from copy import copy
from datetime import UTC, date, datetime
from functools import cache
from itertools import count, zip_longest
from typing import Any, Literal, TypeVar

from django.contrib.postgres.expressions import ArraySubquery
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import BooleanField, Expression, F, Func, Model, QuerySet
from django.db.models.expressions import RawSQL
from django.db.models.sql.compiler import SQLCompiler
from psycopg.sql import quote

from records import clock

# Stands in for the clock while a query is compiled.
_SOME_TIME = datetime(1801, 2, 3, 4, 5, 6, tzinfo=UTC)
_GAP = re.compile(r"(%s|<outer \d+>)")
_WORDS = re.compile("[A-Za-z0-9 ]*")
_numbers = count()
Compiled = tuple[list[str], tuple[object, ...]]
M = TypeVar("M", bound=Model)
Row = TypeVar("Row")


def outer(place: int) -> Any:
    """In a query for `Prepared`, the expression that it is given at this place."""
    return RawSQL(f"<outer {place}>", [])


class Prepared(Func):
    """The one value of the query `build()`, which may depend on the clock but on nothing else that changes.

    `outer` belongs in the query's own conditions and columns, since a deeper level could hide its table.
    """

    def __init__(self, build: Callable[[], Any], *expressions: Any, output_field: Any) -> None:
        super().__init__(*expressions, output_field=output_field)
        self.now, self.compiled = clock.now(), _compiled(build, clock.is_past(), clock.has_hindsight())

    def get_group_by_cols(self) -> list[Any]:
        return [self]

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **kwargs: Any) -> Any:
        sql, values = _filled(self.compiled, self.now, [*map(compiler.compile, self.source_expressions)])
        return f"({sql})", values


class PreparedExists(Prepared):
    """Whether the query has any row."""

    def __init__(
        self, build: Callable[[], QuerySet[Model, object]], *expressions: Expression | F | str
    ) -> None:
        super().__init__(build, *expressions, output_field=BooleanField())

    def as_sql(self, *args: Any, **kwargs: Any) -> Any:
        sql, values = super().as_sql(*args, **kwargs)
        return f"EXISTS {sql}", values


def prepared_rows(build: Callable[[], Any], ids: Iterable[int] = ()) -> list[Any]:
    """The rows of a `values_list` like that of `Prepared`, in which `given_ids()` stands for these ids."""
    with connection.cursor() as cursor:
        cursor.execute(
            *_filled(
                _compiled(build, clock.is_past(), clock.has_hindsight()), clock.now(), [("%s", [list(ids)])]
            )
        )
        return cursor.fetchall()


def prepared_list(
    build: Callable[..., QuerySet[M, Row]], ids: Iterable[int] | None = None, *fixed: Hashable
) -> list[Row]:
    """As `list(build(*fixed))`, on the terms of `prepared_rows`. It may give records, with their joins.

    With an empty list of ids there are no rows. The query is kept for each value of `fixed`, which must have
    few, such as models or names of fields.
    """
    if ids is not None and not (ids := list(ids)):
        return []
    grouping = connection.features.allows_group_by_selected_pks
    rows, ready, compiled = _ready(build, fixed, clock.is_past(), clock.has_hindsight(), grouping)
    # A compiler that has written its SQL knows how to make records of the rows. Each thread needs its own.
    compiler, rows = copy(ready), rows.all()
    filled = _filled(compiled, clock.now(), [("%s", [ids])])
    vars(compiler).update(connection=connections[DEFAULT_DB_ALIAS], as_sql=lambda: filled)
    vars(rows.query)["get_compiler"] = lambda *_, **__: compiler
    return list(rows)


@cache
def _ready(
    build: Callable[..., QuerySet[M, Row]], fixed: tuple[Hashable, ...], *circumstances: bool
) -> tuple[QuerySet[M, Row], SQLCompiler, Compiled]:
    with written_for_any_time():
        rows = build(*fixed)
    compiler = rows.all().query.get_compiler(DEFAULT_DB_ALIAS)
    return rows, compiler, kept_text(*compiler.as_sql())


def written_for_any_time() -> AbstractContextManager[None]:
    return clock.standing_in(_SOME_TIME)


def kept_text(sql: str, values: Iterable[object]) -> Compiled:
    """Only the clock's own time is put right at each use, and no day or time that was reckoned from it."""
    values = tuple(values)
    reckoned = [each for each in values if isinstance(each, date) and each.year < 1900 and each != _SOME_TIME]
    assert not reckoned, "A query that reckons from the clock cannot be kept."
    return _with_constants_written(sql, values)


def _with_constants_written(sql: str, values: Iterable[object]) -> Compiled:
    """Quoting dozens of numbers and words at each use would take longer than the rest."""
    pieces, left, given = [""], [], iter(values)
    for text, gap in zip_longest(*[iter(_GAP.split(sql))] * 2):
        pieces[-1] += text
        if gap == "%s" and _is_simple(value := next(given)):
            pieces[-1] += quote(value)
        elif gap:
            left += [value] if gap == "%s" else []
            pieces += [gap, ""]
    return pieces, tuple(left)


def _is_simple(value: object) -> bool:
    """A word with an underscore stays a parameter, so that it is not taken for the name of a table."""
    return isinstance(value, int) or (isinstance(value, str) and bool(_WORDS.fullmatch(value)))


def any_row(build: Callable[[datetime], QuerySet[Model, object]], now: datetime) -> bool:
    """As `build(now).exists()`, for a query that depends on nothing else that changes."""
    return any_row_of([build], now)


def any_row_of(builds: Iterable[Callable[[datetime], QuerySet[Model, object]]], now: datetime) -> bool:
    """As `any_row` of each, in one query."""
    filled = [_filled(_compiled_for_any_time(build), now, []) for build in builds]
    tests = " OR ".join(["false", *(f"EXISTS ({sql})" for sql, _ in filled)])
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {tests}", [value for _, values in filled for value in values])
        return bool(cursor.fetchone()[0])


@cache
def _compiled_for_any_time(build: Callable[[datetime], QuerySet[Model, object]]) -> Compiled:
    sql, values = build(_SOME_TIME).order_by().query.sql_with_params()
    return _GAP.split(sql), values


def given_ids(kind: Literal["bigint", "text"] = "bigint") -> Any:
    return RawSQL(f"SELECT unnest(<outer 0>::{kind}[])", [])


def given_id() -> Any:
    """The first of `given_ids()`."""
    return RawSQL("(<outer 0>::bigint[])[1]", [])


def _filled(compiled: Compiled, now: datetime, outers: list[Any]) -> tuple[str, list[Any]]:
    pieces, values = compiled
    given = {f"<outer {place}>": each for place, each in enumerate(outers)}
    own = (now if value == _SOME_TIME else value for value in values)
    filled = [(piece, [next(own)]) if piece == "%s" else given.get(piece, (piece, [])) for piece in pieces]
    return "".join(sql for sql, _ in filled), [value for _, params in filled for value in params]


@cache
def _compiled(build: Callable[[], Any], past: bool, hindsight: bool) -> Compiled:
    """A query may take another form for the past, so each has its own text."""
    with written_for_any_time():
        query = build().query
    # Under its own name, a table would hide the same table of the outer query.
    query.change_aliases({alias: f"prepared{next(_numbers)}" for alias in query.alias_map})
    return kept_text(*query.sql_with_params())


def is_one_of(column: str, few: QuerySet[Model, object]) -> Func:
    """As `__in`, for a subquery that depends on an outer row. With `IN`, each such row may scan the table."""
    values = ArraySubquery(few)
    return Func(
        column, values, arg_joiner=" = ANY (", template="(%(expressions)s))", output_field=BooleanField()
    )


def among(ids: Iterable[int]) -> Any:
    """For `__in`: many ids as one parameter, which spares checking each."""
    return RawSQL("SELECT unnest(%s::bigint[])", [list(ids)])
