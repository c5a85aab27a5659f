"""Reads CSV and TSV."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import cast

from tabular.cells import SPREADSHEET_ERROR, is_blank, restored
from tabular.errors import Problem, refusal
from tabular.grids import Grid
from tabular.headers import ROWS_SEARCHED, Vocabulary
from tabular.limits import Limits
from tabular.sheet import Sheet, sheet_under

_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*[\r\n]', re.IGNORECASE)
_SAMPLE_CHARACTERS = 200_000


def records(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    stream = io.StringIO(text, newline="")
    return csv.reader(stream, delimiter=delimiter, skipinitialspace=delimiter != " ", strict=strict)


def find_layout(text: str, vocabulary: Vocabulary) -> tuple[str, int]:
    """The delimiter under which the best header appears, and that header's index among the records."""
    declared = _DECLARED.match(text)
    layouts = []
    for delimiter in declared[1] if declared else ",;\t|":
        try:
            rows = list(islice(records(text[:_SAMPLE_CHARACTERS], delimiter), ROWS_SEARCHED))
        except csv.Error:
            rows = []
        if declared and rows:
            rows[0] = []
        header, (known, filled) = vocabulary.find_header(rows)
        # Under the wrong delimiter, a line of prose can split into more cells than any header has.
        alike = sum(len(row) == len(rows[header]) > 1 for row in rows)
        layouts.append(((known, alike, filled), delimiter, header))
    return max(layouts, key=lambda layout: layout[0])[1:]


def read_delimited(file: str, text: str, vocabulary: Vocabulary, limits: Limits) -> Sheet:
    delimiter, header = find_layout(text, vocabulary)
    grid = _grid(file, text, delimiter, limits, header)
    if "'" in text or SPREADSHEET_ERROR.search(text):
        grid = [
            [restored(cell) if cell.startswith(("'", "#", "Err:")) else cell for cell in row] for row in grid
        ]
    sheet = sheet_under(file, Grid(cast(list[list[object]], grid)), header, vocabulary)
    # Where commas part the cells, the program that wrote them used a decimal point.
    sheet.decimal = "point" if delimiter == "," else ""
    _check_widths(sheet, delimiter, last_is_open=not text.endswith(("\n", "\r")))
    return sheet


def _grid(file: str, text: str, delimiter: str, limits: Limits, header: int) -> list[list[str]]:
    grid: list[list[str]] = []
    # The strict reader would refuse a space after a closing quote, which is harmless.
    if '" ' in text:
        text = _without_padding(text, delimiter)
    try:
        for row in islice(records(text, delimiter, strict=True), limits.rows + header + 2):
            grid.append(row)
            if len(row) > limits.columns:
                break
    except csv.Error as error:
        raise refusal(file, cause_of(error), len(grid) + 1) from None
    limits.check_shape(file, len(grid) - header, max(map(len, grid), default=0))
    return grid


def cause_of(error: csv.Error) -> str:
    if "field limit" in str(error):
        return f"A cell has more than {csv.field_size_limit():,} characters, or a quote is never closed."
    return 'A quote (") is not closed, or has text after it. Inside a quoted cell, write it twice.'


def _without_padding(text: str, delimiter: str) -> str:
    edge = re.escape(delimiter) + r"\r\n"
    return re.sub(rf'(?<![^{edge}]) *+("(?:[^"]++|"")*+") *+', r"\1", text)


def _check_widths(sheet: Sheet, delimiter: str, last_is_open: bool) -> None:
    """A row of the wrong width may have its values under the wrong headers."""
    width, short = len(sheet.headers), []
    for number, row in zip(sheet.numbers, sheet.rows, strict=True):
        if len(row) == width:
            continue
        count = f"{len(row)} of the header's {width} cells"
        if extra := [cell for cell in row[width:] if not is_blank(cell)]:
            cause = (
                f"The row has more cells than the header's {width}. Quote any value that holds {delimiter!r}."
            )
            sheet.problems.append(Problem(sheet.file, cause, number, value=extra[0]))
        elif len(row) == 1:
            sheet.problems.append(Problem(sheet.file, f"The row has only {count}.", number, value=row[0]))
        elif len(row) < width and last_is_open and number == sheet.numbers[-1]:
            sheet.problems.append(Problem(sheet.file, f"The file seems cut off after {count}.", number))
        elif len(row) < width:
            short.append(number)
        row.extend([""] * (width - len(row)))
    if short:
        sheet.warnings.append(
            f"Rows with fewer cells than the header were read as ending in empty ones: {len(short):,}, "
            f"starting at row {short[0]}."
        )
