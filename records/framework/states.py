"""Columns that an upper floor adds to a list, to say how each of its records stands."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from records.framework.columns import Column, Table
from records.framework.resource import Resource
from records.models import Record

R = TypeVar("R", bound=Record)
# Each record's cell as HTML, by id.
Cells = Mapping[int, str]
_sources: dict[type[Record], dict[str, Callable[..., Cells]]] = {}


def add_state(model: type[R], label: str, cells: Callable[[Sequence[R]], Cells]) -> None:
    """`cells(records)` takes a fixed number of queries. Call this in `resources`."""
    _sources.setdefault(model, {})[label] = cells


def add_to(table: Table, resource: Resource) -> None:
    """They follow the record's name."""
    records = [record for record, _ in table.rows]
    sources = _sources.get(resource.model, {}) if records else {}
    for at, (label, source) in enumerate(sources.items(), 1):
        column, cells = Column("", label, "", False, None), source(records)
        table.columns.insert(at, column)
        for record, row in table.rows:
            row.insert(at, (column, cells[record.pk]))
