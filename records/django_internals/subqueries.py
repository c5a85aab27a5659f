"""Subqueries that are cheap to build. For the larger ones, building costs more than running.

Django compiles a query anew each time. Here it is compiled once, with a stand-in for the clock, and the
text is reused with the real time and the outer query's columns put in their places.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import AbstractContextManager
from datetime import UTC, date, datetime
from functools import cache
from itertools import count, zip_longest
from typing import Any, Literal, NamedTuple, TypeVar

from django.contrib.postgres.expressions import ArraySubquery
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import BooleanField, Expression, F, Func, Model, QuerySet
from django.db.models.expressions import Col, RawSQL
from django.db.models.lookups import Exact, In
from django.db.models.sql import AND, Query
from psycopg.sql import quote

from records import clock
from records.django_internals.plans import Recurring
from records.django_internals.readers import Reader, reader

# Stands in for the clock while a query is compiled.
_SOME_TIME = datetime(1801, 2, 3, 4, 5, 6, tzinfo=UTC)
_GAP = re.compile(r"(%s|<outer \d+>)")
_OUTER = re.compile(r"<outer (\d+)>")
_WORDS = re.compile("[A-Za-z0-9 ]*")
_numbers = count()
Compiled = tuple[list[str], tuple[object, ...]]
Sieve = Callable[[type[Model], str, Sequence[object]], bool]
_sieves: list[Sieve] = []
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


def prepared_list(
    build: Callable[..., QuerySet[M, Row]],
    ids: Iterable[int | str] | None = None,
    *fixed: Hashable,
    also: Sequence[object] = (),
) -> list[Row]:
    """As `list(build(*fixed))`, on the terms of `Prepared`, where `given_ids()` stands for these ids.

    With an empty list of ids there are no rows. The query is kept for each value of `fixed`, which must have
    few, such as models or names of fields. Any other value goes in `also`, for `given` to stand for.
    """
    listed = [] if ids is None else list(ids)
    if ids is not None and not listed:
        return []
    grouping = connections[DEFAULT_DB_ALIAS].features.allows_group_by_selected_pks
    sql, read, is_timed, key = _ready(build, fixed, clock.is_past(), clock.has_hindsight(), grouping)
    if key and any(rules_out(*key, listed) for rules_out in _sieves):
        return []
    values: dict[str, object] = {"given0": listed}
    for place, value in enumerate(also, 1):
        values[f"given{place}"] = value
    if is_timed:
        values["now"] = clock.now()
    found = sql.rows(**values)
    return read(found) if found else found


def sieve(rules_out: Sieve) -> Sieve:
    """`rules_out(model, column, ids)` is True only if no row has any of them, so that no query is needed."""
    _sieves.append(rules_out)
    return rules_out


class _Ready(NamedTuple):
    sql: Recurring
    read: Reader
    is_timed: bool
    # A column in which a row must have one of the given ids, for the query to find anything.
    key: tuple[type[Model], str] | None


@cache
def _ready(
    build: Callable[..., QuerySet[M, Row]], fixed: tuple[Hashable, ...], *circumstances: bool
) -> _Ready:
    with written_for_any_time():
        rows = build(*fixed)
    compiler = rows.all().query.get_compiler(DEFAULT_DB_ALIAS)
    sql = _recurring(kept_text(*compiler.as_sql()))
    return _Ready(sql, reader(rows, compiler), "%(now)s" in sql, _key_of(rows.query))


def _key_of(query: Query) -> tuple[type[Model], str] | None:
    if query.combinator or query.where.negated or query.where.connector != AND:
        return None
    for condition in query.where.children:
        match condition:
            case (
                In(lhs=Col(target=field), rhs=RawSQL(sql=sql))
                | Exact(lhs=Col(target=field), rhs=RawSQL(sql=sql))
            ):
                if sql in (given_ids().sql, given_id().sql) and not field.primary_key:
                    return field.model, field.attname
    return None


def _recurring(compiled: Compiled) -> Recurring:
    """The clock's time is named `now`, and what the query is given `given0` and so on."""
    pieces, values = compiled
    left, constants, text = iter(values), dict[str, object](), []
    for piece in pieces:
        if piece != "%s":
            text.append(_OUTER.sub(r"%(given\1)s", piece))
        elif (value := next(left)) == _SOME_TIME:
            text.append("%(now)s::timestamptz")
        else:
            text.append(f"%(constant{len(constants)})s")
            constants[f"constant{len(constants)}"] = value
    return Recurring("".join(text), constants)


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
    return bool(_asking_for_any_row(tuple(builds)).value(now=now))


@cache
def _asking_for_any_row(builds: tuple[Callable[[datetime], QuerySet[Model, object]], ...]) -> Recurring:
    each = [_earliest(build(_SOME_TIME)).query.sql_with_params() for build in builds]
    tests = " OR ".join(["false", *(f"EXISTS (SELECT FROM ({sql}) AS earliest)" for sql, _ in each)])
    return _recurring((_GAP.split(f"SELECT {tests}"), tuple(value for _, values in each for value in values)))


def _earliest(rows: QuerySet[Model, object]) -> QuerySet[Model, object]:
    """In order of the moment that it asks about. A plan for any time would otherwise read the whole table."""
    conditions = (vars(each) for each in rows.query.where.children)
    moments = [each["lhs"] for each in conditions if each.get("rhs") == _SOME_TIME]
    return rows.order_by(*moments).values("pk")[:1]


def given(place: int, kind: str) -> Any:
    """In a query for `prepared_list`, the value at this place of `also`, from 1, as this type of SQL."""
    return RawSQL(f"<outer {place}>::{kind}", [])


def given_ids(kind: Literal["bigint", "text"] = "bigint", place: int = 0) -> Any:
    """For `__in`. With a `place`, it is a list in `also`."""
    return RawSQL(f"SELECT unnest(<outer {place}>::{kind}[])", [])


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
