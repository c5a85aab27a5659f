"""Makes what a queryset would make of its rows, with all that can be worked out beforehand kept."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS
from django.db.models import Model, QuerySet
from django.db.models import query as django
from django.db.models.sql.compiler import SQLCompiler

Row = Sequence[Any]
Reader = Callable[[list[Row]], list[Any]]


def reader(rows: QuerySet[Model, object], compiler: SQLCompiler) -> Reader:
    """The compiler must have written the queryset's SQL. The reader may be shared between threads."""
    width, shaped = compiler.col_count, _shaper(rows, compiler)
    converters = compiler.get_converters([column for column, _, _ in compiler.select[:width]])

    def read(found: list[Row]) -> list[Any]:
        if compiler.has_extra_select:
            found = [row[:width] for row in found]
        return shaped(list(compiler.apply_converters(found, converters)) if converters else found)

    return read


def _shaper(rows: QuerySet[Model, object], compiler: SQLCompiler) -> Reader:
    match vars(rows)["_iterable_class"]:
        case django.ModelIterable:
            return _records(compiler, vars(rows)["_prefetch_related_lookups"])
        case django.FlatValuesListIterable:
            return lambda found: [row[0] for row in found]
        case django.ValuesListIterable:
            return lambda found: list(map(tuple, found))
        case django.ValuesIterable:
            query = compiler.query
            names = list(query.selected or [*query.values_select, *query.annotation_select])
            return lambda found: [dict(zip(names, row, strict=True)) for row in found]
    raise NotImplementedError("A kept query gives records, values, or lists of values without names.")


def _records(compiler: SQLCompiler, prefetched: Sequence[str]) -> Reader:
    info, select, annotations = (
        vars(compiler)[name] for name in ("klass_info", "select", "annotation_col_map")
    )
    own = slice(info["select_fields"][0], info["select_fields"][-1] + 1)
    names = [column.target.attname for column, _, _ in select[own]]
    joined = django.get_related_populators(info, select, DEFAULT_DB_ALIAS)  # type: ignore[call-arg]

    def shaped(found: list[Row]) -> list[Model]:
        records = []
        for row in found:
            record = info["model"].from_db(DEFAULT_DB_ALIAS, names, row[own])
            for each in joined:
                each.populate(row, record)
            for name, place in annotations.items():
                setattr(record, name, row[place])
            records.append(record)
        if prefetched:
            django.prefetch_related_objects(records, *prefetched)
        return records

    return shaped
