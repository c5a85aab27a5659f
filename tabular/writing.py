"""Writes tables that are safe to open in a spreadsheet, and that read back unchanged."""

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any

from tabular.cells import defused, printable, spelled
from tabular.errors import refusal

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
}
Rows = Iterable[Mapping[str, Any]]
_XLSX_ROWS, _XLSX_CHARACTERS = 1_048_575, 32_767
_XLSX_FIRST_DAY = date(1900, 3, 1)


def write_table(out: IO[bytes], names: Sequence[str], rows: Rows, format: str) -> None:
    """Write these fields of each row as "csv", "xlsx", "json" or a plain text "table"."""
    if format == "xlsx":
        write_workbook(out, {"Sheet1": (names, rows)}, instead="Use CSV.")
    else:
        out.write(text_table(names, rows, format).encode())


def text_table(names: Sequence[str], rows: Rows, format: str = "table") -> str:
    """As "csv", "json" or an aligned "table" for people, which alone rounds numbers."""
    values = ([_plain(row.get(name)) for name in names] for row in rows)
    return {"csv": _csv, "json": _json, "table": _aligned}[format](names, values)


def _plain(value: Any) -> Any:
    """Text, a finite number, a boolean, a date or None."""
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | date) else spelled(value)


def _csv(names: Sequence[str], rows: Iterable[list[Any]]) -> str:
    lines: list[str] = []
    buffer = io.StringIO()
    # Only with CRLF as its line end does the writer quote a lone carriage return.
    writer = csv.writer(buffer)
    for row in (names, *rows):
        writer.writerow([defused(value) if isinstance(value, str) else spelled(value) for value in row])
        lines.append(buffer.getvalue()[:-2])
        buffer.seek(0)
        buffer.truncate()
    return "\n".join(lines) + "\n"


def _json(names: Sequence[str], rows: Iterable[list[Any]]) -> str:
    encode = json.JSONEncoder(ensure_ascii=False, default=spelled).encode
    objects = ",\n".join("  " + encode(dict(zip(names, row, strict=True))) for row in rows)
    return f"[\n{objects}\n]\n" if objects else "[]\n"


def _aligned(names: Sequence[str], rows: Iterable[list[Any]]) -> str:
    columns = []
    for name, *values in zip(names, *rows, strict=True):
        numeric = all(value is None or type(value) in (int, float) for value in values)
        places = max((_places(value) for value in values if type(value) is float), default=0)
        texts = [
            f"{value:.{places}f}" if type(value) is float else printable(spelled(value)) for value in values
        ]
        width = max(map(len, [name, *texts]))
        columns.append(
            [text.rjust(width) if numeric else text.ljust(width) for text in (name, "-" * width, *texts)]
        )
    return "".join("  ".join(line).rstrip() + "\n" for line in zip(*columns, strict=True))


def _places(number: float) -> int:
    return len(f"{number:.3f}".rstrip("0").partition(".")[2])


def write_workbook(
    out: IO[bytes], sheets: Mapping[str, tuple[Sequence[str], Rows]], instead: str = "Choose another format."
) -> None:
    """An XLSX file with each sheet's fields and rows, by its title. `instead` is the advice if too large."""
    from xlsxwriter import Workbook

    with Workbook(out, {"in_memory": True}) as book:
        styles = [*map(book.add_format, ({"num_format": "@"}, {"num_format": "yyyy-mm-dd"}, {"bold": True}))]
        for title, (names, rows) in sheets.items():
            _write_sheet(book.add_worksheet(title), names, rows, instead, *styles)


def _write_sheet(
    sheet: Any, names: Sequence[str], rows: Rows, instead: str, text: Any, day: Any, bold: Any
) -> None:
    sheet.freeze_panes(1, 0)
    for column, name in enumerate(names):
        sheet.set_column(column, column, max(len(name) + 2, 14))
        sheet.write_string(0, column, name, bold)
    for number, row in enumerate(rows, 1):
        if number > _XLSX_ROWS:
            raise refusal("XLSX", f"A sheet holds at most {_XLSX_ROWS:,} rows. {instead}")
        for column, name in enumerate(names):
            value = _plain(row.get(name))
            if isinstance(value, bool):
                sheet.write_boolean(number, column, value)
            elif isinstance(value, int | float):
                sheet.write_number(number, column, _Exact(value))
            elif isinstance(value, date) and not isinstance(value, datetime) and value >= _XLSX_FIRST_DAY:
                sheet.write_datetime(number, column, value, day)
            elif value:
                # Times go as text too, since a cell cannot hold an offset.
                if len(spelled(value)) > _XLSX_CHARACTERS:
                    raise refusal("XLSX", f"The {name} is longer than a cell can hold. {instead}", number + 1)
                sheet.write_string(number, column, _as_string(spelled(value)), text)


def _as_string(text: str) -> str:
    """XlsxWriter passes on text between <r> and </r> as markup. A closing space stops it."""
    return text + " " if text.startswith("<r>") and text.endswith("</r>") else text


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, and some floats need 17 to come back the same."""

    def __format__(self, specification: str) -> str:
        return spelled(float(self))
