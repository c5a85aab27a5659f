"""Exports a kind of table, in the form that its import reads."""

import io
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from exchange.batches import Scope
from exchange.filtering import Listed
from exchange.kinds import Kind
from exchange.lines import all_lines
from records import clock
from records.errors import Forbidden
from records.framework import moments
from records.history import past
from records.models import User
from records.roles import in_words
from tabular import write_table


def export_file(
    kind: Kind,
    format: str = "csv",
    *,
    line: Any = None,
    user: User | None = None,
    as_of: date | None = None,
    known_at: date | None = None,
    filter: str = "",
) -> bytes:
    """Without a line, every line's rows are written, each with its line's code.

    `as_of` is a moment on the railway, and `known_at` a moment in the records. A date means its local end.
    `filter` is the query string of the kind's list, which only a user can give.
    """
    if not kind.read_by(user):
        raise Forbidden(f"Exporting {kind.name} needs the role of {in_words(kind.readers)}.")
    zone = Scope(line, user).zone
    as_of, known_at = (
        moments.place(when, zone) if isinstance(when, datetime) else when for when in (as_of, known_at)
    )
    recorded = clock.end_of(known_at, zone) if known_at else None
    out = io.BytesIO()
    with past.known_at(recorded), clock.as_of(as_of or known_at):
        names = [*(column.name for column in kind.own_columns()), *kind.derived]
        lines = [line]
        if kind.per_line and not line:
            names, lines = list(dict.fromkeys([*names, "line"])), list(all_lines())
        listed = Listed(kind, user, filter) if user and filter else None
        write_table(
            out, names, (row for each in lines for row in _rows(kind, Scope(each, user), listed)), format
        )
    return out.getvalue()


def template_file(kind: Kind, format: str) -> bytes:
    out = io.BytesIO()
    write_table(out, [column.name for column in kind.own_columns()], [], format)
    return out.getvalue()


def _rows(kind: Kind, scope: Scope, listed: Listed | None) -> Iterator[dict[str, Any]]:
    zone, shared = scope.zone, {"line": scope.line.code} if scope.line else {}
    for row in kind.rows(scope):
        if listed and not listed.holds(row, scope):
            continue
        yield shared | {
            name: value.astimezone(zone) if isinstance(value, datetime) else value
            for name, value in row.items()
        }
