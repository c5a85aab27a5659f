"""The layout of a text file that is too large to load, for another engine to read it by."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from os import PathLike

from tabular import units
from tabular.columns import Column, Number
from tabular.delimited import cause_of, find_layout, records
from tabular.encodings import decode
from tabular.errors import TableError, refusal
from tabular.grids import Grid
from tabular.headers import Vocabulary
from tabular.limits import MB
from tabular.loading import JSON_START, check_text, first_bytes, is_workbook
from tabular.options import Options
from tabular.sheet import sheet_under

_SAMPLE_ROWS = 1000


@dataclass(frozen=True)
class Layout:
    """`header_row` counts from 1, and `encoding` is Python's name for that of the first megabyte.

    `positions` gives each field's index in `headers` and in the rows of `sample`. `factors` gives what to
    multiply a field by, where its header names another unit.
    """

    encoding: str
    delimiter: str
    header_row: int
    headers: list[str]
    positions: dict[str, int]
    factors: dict[str, float]
    sample: list[list[str]]
    warnings: list[str]


def sniff(
    path: str | PathLike[str], columns: Sequence[Column], options: Options | None = None, *, name: str = ""
) -> Layout | None:
    """None for a workbook, JSON or filled-in fields, which only `read_table` can read."""
    options, file = options or Options(), name or str(path)
    data = first_bytes(file, path, MB)
    if is_workbook(file, data) or options.fill or options.sheet_as:
        return None
    text, encoding, warnings = decode(file, data, options.encoding, whole=len(data) < MB)
    check_text(file, text)
    if JSON_START.match(text):
        return None
    vocabulary = Vocabulary.of(columns, options)
    delimiter, header = find_layout(text, vocabulary)
    rows: list[list[object]] = []
    try:
        for row in islice(records(text, delimiter), header + _SAMPLE_ROWS):
            rows.append(list(row))
    except csv.Error as error:
        raise refusal(file, cause_of(error), len(rows) + 1) from None
    sheet = sheet_under(file, Grid(rows), header, vocabulary)
    match = vocabulary.match(file, sheet.headers, sheet.header_row, sheet.rows)
    warnings = [f"{file}: {warning}" for warning in warnings + match.warnings]
    if match.problems:
        raise TableError(match.problems, warnings)
    factors = {
        column.name: units.factor(match.units[column.name], column.unit) or 1.0
        for column in columns
        if isinstance(column, Number) and match.units.get(column.name)
    }
    return Layout(
        encoding,
        delimiter,
        sheet.header_row or 1,
        sheet.headers,
        match.positions,
        factors,
        sheet.rows,
        warnings,
    )
