"""A file's cells under their headers, before any is given a type."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from tabular.cells import is_blank, spelled, tidy
from tabular.errors import Problem


@dataclass
class Sheet:
    """`numbers` gives each row's number in the file. `decimal` is the mark that the format itself implies."""

    file: str
    headers: list[str]
    header_row: int | None
    rows: list[list[Any]]
    numbers: list[int]
    decimal: str = ""
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def sheet_under(file: str, grid: Sequence[list[Any]], header: int) -> Sheet:
    """The rows below the header, without empty ones and without repeats of the header."""
    top = grid[header]
    headers = [tidy(spelled(cell)) for cell in top]
    while headers and not headers[-1]:
        headers.pop()
    kept = [
        index
        for index in range(header + 1, len(grid))
        if not all(map(is_blank, grid[index])) and (len(headers) < 2 or grid[index] != top)
    ]
    return Sheet(file, headers, header + 1, [grid[index] for index in kept], [index + 1 for index in kept])
