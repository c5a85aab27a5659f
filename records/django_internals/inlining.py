"""A large expression on a row's own columns, which is compiled once and then written into each query."""

from collections.abc import Callable, Hashable
from functools import cache
from typing import Any, NamedTuple

from django.db import DEFAULT_DB_ALIAS
from django.db.models import Expression, Field, Func, Model
from django.db.models.expressions import Col
from django.db.models.sql import Query

from records import clock
from records.django_internals.subqueries import Compiled, Prepared, kept_text, written_for_any_time


class _Text(NamedTuple):
    compiled: Compiled
    columns: list[str]
    output_field: "Field[object, object]"


class Inlined(Prepared):
    """As `build(*fixed)`, for the record of `model` that `path` leads to, such as `finding__`.

    It is on the terms of `prepared_list`. Any subquery in it must be `Prepared`.
    """

    def __init__(
        self, model: type[Model], build: Callable[..., Expression], *fixed: Hashable, path: str = ""
    ) -> None:
        text = _text(model, build, fixed, clock.is_past(), clock.has_hindsight())
        Func.__init__(self, *(path + column for column in text.columns), output_field=text.output_field)
        self.now, self.compiled = clock.now(), text.compiled


@cache
def _text(
    model: type[Model], build: Callable[..., Expression], fixed: tuple[Hashable, ...], *circumstances: bool
) -> _Text:
    query = Query(model)
    with written_for_any_time():
        expression = build(*fixed).resolve_expression(query)
    compiler, columns = query.get_compiler(DEFAULT_DB_ALIAS), dict[str, int]()
    usual = compiler.compile

    def with_gaps(node: Any) -> tuple[str, object]:
        if not isinstance(node, Col):
            return usual(node)
        return f"<outer {columns.setdefault(_path_to(node, query), len(columns))}>", []

    vars(compiler)["compile"] = with_gaps
    sql, values = compiler.compile(expression)
    assert not any(f'"{alias}".' in sql for alias in query.alias_map), "A subquery is not prepared."
    return _Text(kept_text(sql, values), list(columns), expression.output_field)


def _path_to(column: Col, query: Query) -> str:
    path, join = vars(column)["target"].name, query.alias_map[vars(column)["alias"]]
    while join.parent_alias:
        path, join = f"{vars(join)['join_field'].name}__{path}", query.alias_map[join.parent_alias]
    return path
