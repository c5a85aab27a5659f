"""Writes a result as a table, CSV or JSON."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TypeGuard

from tabular import text_table

FORMATS = ("table", "csv", "json")
Row = Mapping[str, object]


@dataclass
class Rows:
    """Rows with named columns, so that an empty result still has its heading."""

    columns: Sequence[str]
    rows: Sequence[Row]


Output = Rows | Row


def render(output: Output, form: str) -> str:
    if form == "json":
        data = [dict(row) for row in output.rows] if isinstance(output, Rows) else output
        return json.dumps(data, indent=2, allow_nan=False, default=date_text) + "\n"
    if isinstance(output, Rows):
        return _csv(output) if form == "csv" else _table(output)
    nested = {name: value for name, value in output.items() if _is_table(value)}
    flat = _flatten({name: value for name, value in output.items() if name not in nested})
    if form == "csv":
        return _csv(Rows(list(flat), [flat]))
    pairs = Rows(["field", "value"], [{"field": name, "value": value} for name, value in flat.items()])
    tables = [f"\n{name}\n{_table(Rows(list(rows[0]), rows))}" for name, rows in nested.items()]
    return "".join([_table(pairs), *tables])


def date_text(value: date) -> str:
    return value.isoformat()


def _is_table(value: object) -> TypeGuard[Sequence[Row]]:
    return isinstance(value, list | tuple) and bool(value) and isinstance(value[0], Mapping)


def _flatten(row: Row, prefix: str = "") -> dict[str, object]:
    flat: dict[str, object] = {}
    for name, value in row.items():
        flat |= _flatten(value, f"{prefix}{name}.") if isinstance(value, Mapping) else {prefix + name: value}
    return flat


def cell_text(value: object, digits: int) -> str:
    match value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case float():
            return f"{value:.{digits}g}"
        case date():
            return date_text(value)
        case list() | tuple():
            return "; ".join(cell_text(item, digits) for item in value)
    return str(value)


def _csv(table: Rows) -> str:
    return text_table(table.columns, table.rows, "csv")


def _table(table: Rows) -> str:
    columns = []
    for name in table.columns:
        values = [row.get(name) for row in table.rows]
        cells = [name, *(_printable(cell_text(value, 7)) for value in values)]
        width = max(map(len, cells))
        numeric = all(value is None or type(value) in (int, float) for value in values)
        columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
    return "".join("  ".join(line).rstrip() + "\n" for line in zip(*columns, strict=True))


def _printable(text: str) -> str:
    """A name from a file must not move the terminal's cursor."""
    return "".join(char if char.isprintable() else " " for char in text)
