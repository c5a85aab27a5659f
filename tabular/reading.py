"""Gives each cell of a sheet its column's type, and collects every problem on the way."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from tabular import units
from tabular.cells import Failed, is_blank, spelled, tidy
from tabular.columns import Column, Conventions, DateOrTime, Number
from tabular.dates import date_order
from tabular.errors import Problem, TableError
from tabular.headers import Match, Vocabulary
from tabular.loading import Source, load_sheet
from tabular.numbers import decimal_mark
from tabular.options import Options
from tabular.sheet import Sheet
from tabular.table import Row, Table

_TOTAL = re.compile(r"(grand )?(totals?|sum):?", re.IGNORECASE)
_FIGURE = re.compile(r"[-+0-9.,% ]*")


def read_table(
    source: Source, columns: Sequence[Column], options: Options | None = None, *, name: str = ""
) -> Table:
    """Read a path, bytes or a binary stream, or raise a TableError with all that is wrong in it."""
    options = options or Options()
    table = parse_sheet(load_sheet(source, columns, options, name), columns, options)
    table.check()
    return table


def parse_sheet(sheet: Sheet, columns: Sequence[Column], options: Options) -> Table:
    """Problems with the headers are raised. Rows with a bad cell are left out, and noted in `problems`."""
    table = Table(sheet.file, {}, [], problems=list(sheet.problems))
    if not sheet.rows:
        table.warn(None, "It has no rows.")
        if sheet.header_row is None:
            return table
    match = Vocabulary(columns, options.mapping).match(sheet.file, sheet.headers, sheet.header_row)
    for warning in sheet.warnings + match.warnings + _nameless(sheet):
        table.warn(None, warning)
    if match.problems:
        raise TableError(match.problems, table.warnings)
    present = [column for column in columns if column.name in match.positions]
    table.headers = {column.name: sheet.headers[match.positions[column.name]] for column in present}

    body = slice(_take_units_row(sheet, present, match), -1 if _ends_in_total(sheet, table) else None)
    rows, numbers = sheet.rows[body], sheet.numbers[body]
    cells = {name: [row[position] for row in rows] for name, position in match.positions.items()}
    decimal = options.decimal or _agreed(decimal_mark(_texts(cells, present, Number)), sheet.decimal)
    order = options.date_order or date_order(_texts(cells, present, DateOrTime))
    values = []
    for column in present:
        conventions = Conventions(decimal, order, match.units[column.name])
        values.append(_parse_column(table, column, cells[column.name], numbers, conventions))
        if isinstance(column, Number) and column.unit and not conventions.unit:
            _warn_of_assumed_unit(table, column)
        for note in sorted(conventions.notes):
            table.warn(None, f"Column {table.headers[column.name]}: {note}")

    names, bad = list(table.headers), {problem.row for problem in table.problems}
    table.rows = [
        Row(number, zip(names, row, strict=True))
        for number, *row in zip(numbers, *values, strict=True)
        if number not in bad
    ]
    return table


def _parse_column(
    table: Table, column: Column, cells: list[Any], numbers: list[int], conventions: Conventions
) -> list[Any]:
    values = []
    seen: dict[str, Any] = {}
    for number, cell in zip(numbers, cells, strict=True):
        # Only text is remembered: 1, 1.0 and True are one key, and nested JSON is none.
        is_text = type(cell) is str
        if is_text and cell in seen:
            values.append(seen[cell])
            continue
        try:
            value = _parse_cell(column, tidy(cell) if is_text else cell, conventions)
            if is_text:
                seen[cell] = value
        except ValueError as error:
            value = None
            table.problems.append(
                Problem(table.file, str(error), number, table.headers[column.name], spelled(cell))
            )
        values.append(value)
    return values


def _parse_cell(column: Column, cell: Any, conventions: Conventions) -> Any:
    if cell is None or cell == "":
        if column.required and not column.blank:
            raise ValueError("A value is required.")
        return column.empty
    if isinstance(cell, Failed):
        raise ValueError("It is a spreadsheet error. Mend or recalculate the formula, and save again.")
    return column.parse(cell, conventions)


def _agreed(shown: str, implied: str) -> str:
    """One stray "1,5" in a comma-separated file must not turn its 4.125 into 4125."""
    return "" if shown and implied and shown != implied else shown or implied


def _texts(cells: dict[str, list[Any]], columns: list[Column], kind: type[Column]) -> Iterator[str]:
    for column in columns:
        if isinstance(column, kind):
            yield from {cell for cell in cells[column.name] if type(cell) is str}


def _take_units_row(sheet: Sheet, columns: list[Column], match: Match) -> int:
    """1 if the first row holds only dashes and the units of the numbers below, which then apply; else 0."""
    if not sheet.rows:
        return 0
    found = {}
    first = sheet.rows[0]
    # A lone dash could be a record's name, unless the row lacks something that a record needs.
    lacking = any(c.required and not c.blank and first[match.positions[c.name]] == "" for c in columns)
    if all(cell in ("", "-") for cell in first) and first.count("-") > (0 if lacking else 1):
        return 1
    for column in columns:
        text = tidy(spelled(sheet.rows[0][match.positions[column.name]]))
        if not text.strip("-"):
            continue
        if isinstance(column, Number) and units.factor(text, column.unit or column.name.rpartition("_")[2]):
            if units.factor(text, match.units[column.name] or text) != 1:
                return 0
            found[column.name] = text if column.unit else ""
        else:
            return 0
    match.units.update(found)
    return 1 if found else 0


def _ends_in_total(sheet: Sheet, table: Table) -> bool:
    if len(sheet.rows) < 2 or sheet.header_row is None:
        return False
    label, *figures = [tidy(spelled(cell)) for cell in sheet.rows[-1] if not is_blank(cell)]
    if not (_TOTAL.fullmatch(label) and figures and all(map(_FIGURE.fullmatch, figures))):
        return False
    table.warn(Row(sheet.numbers[-1]), "It is a row of totals, and was left out.")
    return True


def _nameless(sheet: Sheet) -> list[str]:
    return [
        f"Column {position + 1} has values but no header, and was left out."
        for position, header in enumerate(sheet.headers)
        if not header and not all(is_blank(row[position]) for row in sheet.rows)
    ]


def _warn_of_assumed_unit(table: Table, column: Number) -> None:
    header = table.headers[column.name]
    if header.casefold() != column.name.casefold():
        table.warn(None, f"Column {header} names no unit, so its bare numbers were read as {column.unit}.")
