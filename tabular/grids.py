"""A workbook's sheet as it was saved, before its table is found."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Merge(NamedTuple):
    """The first and last row and column of merged cells, from zero."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    """The sets hold the indexes of rows that are so marked. Each comment comes with its row's index."""

    cells: list[list[object]]
    merges: list[Merge] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    struck: set[int] = field(default_factory=set)
    counts_from_1904: bool = False
    red: set[int] = field(default_factory=set)
    comments: list[tuple[int, str]] = field(default_factory=list)
