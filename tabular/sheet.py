"""A file's cells under their headers, before any is given a type."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from tabular import trade
from tabular.cells import is_blank, spelled, tidy
from tabular.errors import Problem
from tabular.grids import Grid
from tabular.headers import Vocabulary
from tabular.meanings import Stacked, simplified, words_of

# How many rows above and below the likeliest header row may belong to the header.
_STACKS = ((1, 0), (0, 1), (2, 0), (1, 1), (0, 2))


@dataclass
class Sheet:
    """`numbers` gives each row's number in the file. `decimal` is the mark that the format itself implies.

    `above` holds the rows above the header, and `more` the other sheets that are read with this one. The sets
    hold row numbers; a banner is a row that is one merged cell.
    """

    file: str
    headers: list[str]
    header_row: int | None
    rows: list[list[Any]]
    numbers: list[int]
    decimal: str = ""
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    name: str = ""
    above: Sequence[Sequence[object]] = ()
    more: list["Sheet"] = field(default_factory=list)
    banners: set[int] = field(default_factory=set)
    hidden: set[int] = field(default_factory=set)
    struck: set[int] = field(default_factory=set)
    from_1904: bool = False
    red: set[int] = field(default_factory=set)
    comments: list[tuple[int, str]] = field(default_factory=list)


def sheet_under(file: str, grid: Grid, header: int, vocabulary: Vocabulary, name: str = "") -> Sheet:
    """The rows below the header, without empty ones and without repeats of the header."""
    top, bottom, headers = _header(grid, header, vocabulary)
    while headers and not headers[-1]:
        headers.pop()
    cells = grid.cells
    repeats = cells[top : bottom + 1] if len(headers) > 1 else []
    kept = [
        index
        for index in range(bottom + 1, len(cells))
        if not all(map(is_blank, cells[index])) and cells[index] not in repeats
    ]
    sheet = Sheet(file, headers, bottom + 1, [cells[index] for index in kept], [index + 1 for index in kept])
    sheet.name, sheet.above, sheet.from_1904 = name, cells[:top], grid.counts_from_1904
    sheet.hidden, sheet.struck = ({index + 1 for index in rows} for rows in (grid.hidden, grid.struck))
    sheet.red = {index + 1 for index in grid.red}
    sheet.comments = [(index + 1, text) for index, text in grid.comments]
    _fill_merges(sheet, grid)
    return sheet


def _header(grid: Grid, row: int, vocabulary: Vocabulary) -> tuple[int, int, list[str]]:
    """Its first and last row, and its text. Rows are joined where that makes more of them understood."""
    best = (row, row, [tidy(spelled(cell)) for cell in grid.cells[row]])
    score = (vocabulary.count_known(best[2]), 0)
    for above, below in _STACKS:
        top, bottom = row - above, row + below
        if (
            top < 0
            or bottom >= len(grid.cells)
            or not all(_may_head(grid, at) for at in range(top, bottom + 1))
        ):
            continue
        headers = _joined(grid, top, bottom)
        known = vocabulary.count_known(headers)
        if above and not below and _qualifies(headers, best[2]):
            best, score = (top, bottom, headers), (known, 1)
        elif (known, 0) > score:
            best, score = (top, bottom, headers), (known, 0)
    return best


def _may_head(grid: Grid, row: int) -> bool:
    """Not an empty row, nor one of labels such as "Circuit: 101T"."""
    texts = [tidy(spelled(cell)) for cell in grid.cells[row] if not is_blank(cell)]
    return bool(texts) and not any(":" in text for text in texts)


def _qualifies(joined: list[str], alone: list[str]) -> bool:
    """Whether the upper row tells columns apart, or says that one is not what its own header suggests."""
    named = [simplified(header) for header in alone if header]
    groups = {header.parts[0] for header in joined if isinstance(header, Stacked)}
    is_title = len(groups) == 1 and isinstance(next(filter(None, joined), ""), Stacked)
    if is_title or not groups:
        return False
    if len(set(named)) < len(named) and len(set(filter(None, joined))) > len(set(named)):
        return True
    return any(
        len(words := words_of(group)) <= 3 and trade.QUALIFIERS.intersection(words) for group in groups
    )


def _joined(grid: Grid, top: int, bottom: int) -> list[str]:
    width = max(len(row) for row in grid.cells[top : bottom + 1])
    rows = [
        [tidy(spelled(cell)) for cell in row] + [""] * (width - len(row))
        for row in grid.cells[top : bottom + 1]
    ]
    for index, row in enumerate(rows[:-1], top):
        spans = [merge for merge in grid.merges if merge.top == index]
        for merge in spans:
            for column in range(merge.left + 1, min(merge.right + 1, width)):
                row[column] = row[merge.left] if rows[-1][column] else ""
        # Without merges, as in CSV, a heading reaches to the next one.
        for column in range(1, width) if not spans else ():
            if not row[column] and rows[-1][column] and rows[-1][column - 1]:
                row[column] = row[column - 1]
    stacks = [list(filter(None, parts)) for parts in zip(*rows, strict=True)]
    return [Stacked(parts) if len(parts) > 1 else "".join(parts) for parts in stacks]


def _fill_merges(sheet: Sheet, grid: Grid) -> None:
    """A merged cell holds its value for every row and column that it covers."""
    if not grid.merges:
        return
    rows = {number: list(row) for number, row in zip(sheet.numbers, sheet.rows, strict=True)}
    for top, left, bottom, right in grid.merges:
        first = rows.get(top + 1)
        if first is None or left >= len(first):
            continue
        columns = [at for at in range(left, min(right + 1, len(sheet.headers))) if sheet.headers[at]]
        if len(columns) > 1 and sum(not is_blank(cell) for cell in first) == 1:
            sheet.banners.add(top + 1)
            continue
        for number in range(top + 1, min(bottom + 1, sheet.numbers[-1]) + 1):
            for column in columns if number in rows else ():
                rows[number][column] = first[left]
    sheet.rows = list(rows.values())
