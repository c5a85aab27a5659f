"""Turns a table's rows into a calculation's inputs, so that its refusals name the row."""

from collections.abc import Callable
from typing import TypeVar

from calculations.checks import BadInput
from tabular import Table

Record = TypeVar("Record")


def records_of(table: Table, build: Callable[..., Record]) -> list[Record]:
    """`build` takes a row's filled cells as keyword arguments."""
    records = []
    for row in table:
        try:
            records.append(build(**{name: value for name, value in row.items() if value not in (None, "")}))
        except BadInput as error:
            table.refuse(row, error.field, str(error))
    table.check()
    return records
