"""Has PostgreSQL keep the plans of the queries that pages ask again and again.

Most take longer to plan than to answer. Django cannot keep one, and psycopg forgets them all at a rollback,
so they go to libpq directly, inside Django's wrapper that logs and watches each query.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import count
from types import SimpleNamespace
from typing import Any, Self, cast

import psycopg
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.utils import CursorWrapper
from django.http import HttpRequest, HttpResponse
from psycopg.adapt import PyFormat, Transformer
from psycopg.errors import error_from_result
from psycopg.pq import ConnStatus, ExecStatus, TransactionStatus
from psycopg.pq.abc import PGresult
from psycopg.sql import Literal
from psycopg.types.datetime import TimestamptzLoader

# A kept plan looks each id up by itself, which is not the best way for many.
MOST_IDS = 200
# Each takes about 80 kB of the database's memory, until the connection closes.
MOST_PLANS = 400
_is_keeping = ContextVar("is_keeping_plans", default=False)
_numbers = count()


class Recurring(str):
    """One statement with `%(named)s` values, each of a type that it casts or that its column tells.

    Make it once. `constants` are the values that never differ.
    """

    name: bytes
    constants: Mapping[str, object]

    def __new__(cls, sql: str, constants: Mapping[str, object] | None = None) -> Self:
        made = super().__new__(cls, sql)
        made.name, made.constants = b"railcase_%d" % next(_numbers), constants or {}
        return made

    def rows(self, **values: object) -> list[Any]:
        given = {**self.constants, **values}
        cursor = cursor_for(self, given)
        try:
            cursor.execute(self, given)  # type: ignore[arg-type]
            return cursor.cursor.fetchall()
        finally:
            cursor.cursor.close()

    def value(self, **values: object) -> Any:
        """The first column of its first row."""
        return self.rows(**values)[0][0]


def cursor_for(sql: str, values: Any) -> CursorWrapper:
    """A cursor that uses the statement's kept plan where it may."""
    database = connections[DEFAULT_DB_ALIAS]
    if not (_is_keeping.get() and isinstance(sql, Recurring) and _are_few(values)):
        return database.cursor()
    database.close_if_health_check_failed()
    if database.connection is None:
        database.ensure_connection()
    if _has_yet_to_begin(database.connection):
        return database.cursor()
    plans = vars(database).get("kept_plans")
    if plans is None or plans.connection is not database.connection:
        with database.wrap_database_errors:
            plans = vars(database)["kept_plans"] = _Plans(database.connection)
    if len(plans.prepared) >= MOST_PLANS and sql.name not in plans.prepared:
        return database.cursor()
    wrap = database.make_debug_cursor if database.queries_logged else database.make_cursor
    return wrap(cast(CursorWrapper, _Cursor(plans)))


@contextmanager
def keeping_plans(is_so: bool = True) -> Iterator[None]:
    """Never while a temporary view hides a table, since a kept plan would go on reading the table itself."""
    token = _is_keeping.set(is_so)
    try:
        yield
    finally:
        _is_keeping.reset(token)


def keep_plans(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware. A job or a command plans afresh: an import can outgrow a plan within one transaction."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with keeping_plans():
            return respond(request)

    return middleware


def _are_few(values: Mapping[str, object]) -> bool:
    return not [each for each in values.values() if type(each) is list and len(each) > MOST_IDS]


def _as_text_if_ids(value: object) -> object:
    """psycopg takes several times as long to write a list."""
    if type(value) is list and set(map(type, value)) <= {int}:
        return f"{{{','.join(map(str, value))}}}"
    return value


def _has_yet_to_begin(connection: psycopg.Connection[object]) -> bool:
    """psycopg sends a transaction's `BEGIN` only with the first statement that it is given."""
    return not connection.autocommit and connection.pgconn.transaction_status == TransactionStatus.IDLE


class _Plans:
    """Those of one connection."""

    def __init__(self, connection: psycopg.Connection[object]) -> None:
        self.connection = connection
        # For each statement, the names of its parameters in order.
        self.prepared: dict[bytes, list[str]] = {}
        context = connection.execute("SET plan_cache_mode = force_generic_plan")
        # The connection's zone is UTC, so this gives what Django's slower loader does.
        context.adapters.register_loader("timestamptz", TimestamptzLoader)
        self.transformer = Transformer(context)


class _Cursor:
    """As much of a cursor as one `Recurring` needs."""

    pgresult: PGresult

    def __init__(self, plans: _Plans) -> None:
        self.connection, self.plans = plans.connection, plans

    def execute(self, sql: Recurring, values: Mapping[str, object]) -> None:
        self.asked = sql, values
        if (names := self.plans.prepared.get(sql.name)) is None:
            names = self.plans.prepared[sql.name] = self._prepare(sql, values)
        given = [_as_text_if_ids(values[name]) for name in names]
        dumped = self.plans.transformer.dump_sequence(given, [PyFormat.TEXT] * len(given))
        self.pgresult = self._checked(self.connection.pgconn.exec_prepared(sql.name, dumped))  # type: ignore[arg-type]

    def fetchall(self) -> list[Any]:
        if not self.pgresult.ntuples:
            return []
        self.plans.transformer.set_pgresult(self.pgresult)
        return self.plans.transformer.load_rows(0, self.pgresult.ntuples, tuple)

    def close(self) -> None:
        """Its result is freed with it."""

    @property
    def _query(self) -> SimpleNamespace:
        """Where Django looks for the text to log."""
        return SimpleNamespace(query=psycopg.ClientCursor(self.connection).mogrify(*self.asked).encode())

    def _prepare(self, sql: Recurring, values: Mapping[str, object]) -> list[str]:
        names = [name for name in values if name not in sql.constants and f"%({name})s" in sql]
        written = {name: Literal(value).as_string(self.connection) for name, value in sql.constants.items()}
        text = sql % (written | {name: f"${number}" for number, name in enumerate(names, 1)})
        self._checked(self.connection.pgconn.prepare(sql.name, text.encode()))
        return names

    def _checked(self, result: PGresult) -> PGresult:
        if result.status in (ExecStatus.TUPLES_OK, ExecStatus.COMMAND_OK):
            return result
        if self.connection.pgconn.status == ConnStatus.BAD:
            raise psycopg.OperationalError(result.get_error_message())
        raise error_from_result(result)
