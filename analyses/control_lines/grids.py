"""The grid that designers keep: a row for each shunt, a column for each circuit, and a code in each cell."""

import re
from collections.abc import Sequence
from dataclasses import replace

from calculations.control_lines import Chart
from tabular import Number, Text
from tabular.cells import spelled, tidy
from tabular.headers import simplified
from tabular.sheet import Sheet

SHUNT = Text(
    "shunt",
    required=True,
    aliases=["shunt in", "shunted", "shunted circuit", "occupied", "occupied circuit", "shunt / train"],
    help="The occupied circuit.",
)
TRAIN = Text(
    "train",
    required=True,
    aliases=["train in", "train circuit", "following circuit", "train / shunt"],
    help="A circuit behind it.",
)
CODE = Number(
    "code_ppm",
    required=True,
    least=0,
    aliases=["code", "code rate", "code rate ppm", "cab code", "ppm"],
    help="The code sent there.",
)
COLUMNS = (SHUNT, TRAIN, CODE)
_MEANINGS = {simplified(name): each.name for each in COLUMNS for name in (each.name, *each.aliases)}
_NOT_CIRCUITS = ("line", "track", "direction", "note", "notes", "remarks", "source", "drawing")
_NO_CODE = re.compile(r"[-–—.·]*")
_OCCUPIED = re.compile(r"x+|s|occ\.?|occupied|shunt(ed)?|[■█●*]+|0(\.0)?", re.IGNORECASE)


def as_list(sheet: Sheet) -> Sheet:
    """A grid as a list of rows. Its corner says whether its rows are shunts or trains. A list stays."""
    keys = [simplified(header) for header in sheet.headers]
    known = [index for index, key in enumerate(keys) if key in _MEANINGS]
    circuits = [i for i, key in enumerate(keys) if key and i not in known and key not in _NOT_CIRCUITS]
    if len(known) != 1 or _MEANINGS[keys[known[0]]] == CODE.name or not _holds_codes(sheet, circuits):
        return sheet
    (corner,) = known
    down = _MEANINGS[keys[corner]]
    across = TRAIN.name if down == SHUNT.name else SHUNT.name
    kept = [index for index, key in enumerate(keys) if key == "line"]
    rows, numbers = [], []
    for number, cells in zip(sheet.numbers, sheet.rows, strict=True):
        for index in (index for index in range(len(cells)) if index >= len(keys) or not keys[index]):
            # A code under no header is kept, so that its row is refused rather than lost.
            if not _NO_CODE.fullmatch(_text(cells[index])):
                rows.append([cells[corner], "", cells[index], *(cells[i] for i in kept)])
                numbers.append(number)
        for index in circuits:
            text, circuit = _text(cells[index]), sheet.headers[index]
            is_the_shunt = circuit == _text(cells[corner]) and _OCCUPIED.fullmatch(text)
            if not (is_the_shunt or _NO_CODE.fullmatch(text)):
                rows.append([cells[corner], circuit, cells[index], *(cells[i] for i in kept)])
                numbers.append(number)
    headers = [down, across, CODE.name, *(sheet.headers[index] for index in kept)]
    return replace(sheet, headers=headers, rows=rows, numbers=numbers)


def _text(cell: object) -> str:
    return tidy(spelled(cell))


def _holds_codes(sheet: Sheet, columns: Sequence[int]) -> bool:
    """A list with headers of its own has a column of names, so no more than half of it is numbers."""
    cells = [_text(row[index]) for row in sheet.rows for index in columns]
    filled = [cell for cell in cells if not _NO_CODE.fullmatch(cell)]
    codes = [cell for cell in filled if cell.replace(".", "", 1).isdecimal() or _OCCUPIED.fullmatch(cell)]
    return 2 * len(codes) > len(filled)


def as_grid(chart: Chart, order: Sequence[str]) -> tuple[list[str], list[dict[str, object]]]:
    """The headers and rows of the grid that `as_list` reads, with the circuits in this order."""
    used = dict.fromkeys([*chart, *(train for line in chart.values() for train in line)])
    circuits = list(dict.fromkeys([*(name for name in order if name in used), *used]))
    rows: list[dict[str, object]] = [
        {"shunt": shunt, shunt: "X", **chart[shunt]} for shunt in circuits if shunt in chart
    ]
    return ["shunt", *circuits], rows
