"""Finds a table's header row, and the column that each header means."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from tabular import units
from tabular.cells import is_blank, spelled, tidy
from tabular.columns import Column, Number
from tabular.errors import Problem, shortened

ROWS_SEARCHED = 60
_BRACKETED = re.compile(r"([^(\[]*)[(\[]([^)\]]*)[)\]]")


@dataclass
class Match:
    """Where each field is among the headers, and the unit that its header names."""

    positions: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def simplified(header: str) -> str:
    """The same for `Length (ft)`, `LENGTH_FT` and `lengthFt`."""
    header = unicodedata.normalize("NFKC", header).casefold().replace("%", "pct").replace("‰", "permille")
    return "".join(filter(str.isalnum, header))


class Vocabulary:
    """The headers that mean each column. Its own name comes first, then other units, then aliases."""

    def __init__(self, columns: Sequence[Column], mapping: Mapping[str, str]) -> None:
        self.columns = {column.name: column for column in columns}
        self.mapping = mapping
        self._meanings: dict[str, tuple[int, str, str]] = {}
        for column in columns:
            for rank, name in enumerate([column.name, *column.aliases]):
                for unit, header in _spellings(column, name):
                    meaning = (2 * min(rank, 1) + (header != name), column.name, unit)
                    key = simplified(header)
                    if key not in self._meanings or meaning[0] < self._meanings[key][0]:
                        self._meanings[key] = meaning

    def find_header(self, rows: Sequence[Sequence[Any]]) -> tuple[int, tuple[int, int]]:
        """The index of the likeliest header row, with how many of its cells are known and how many filled."""
        texts = [[spelled(cell) for cell in row if not is_blank(cell)] for row in rows[:ROWS_SEARCHED]]
        widest = max(map(len, texts), default=0)
        mapped = {simplified(header) for header in self.mapping.values()}
        scores = []
        for row in texts:
            known = sum(1 for text in row if self._meaning(text) or simplified(text) in mapped)
            # One known word in a narrow row is a caption, such as "Line, Red".
            scores.append((known if known > 1 or len(row) == widest else 0, len(row)))
        best = max(scores, default=(0, 0))
        return scores.index(best) if scores else 0, best

    def match(self, file: str, headers: Sequence[str], row: int | None) -> Match:
        match = Match()
        causes = self._map(headers, match)
        for name, claims in self._claims(headers, match).items():
            (rank, position, unit), *others = sorted(claims)
            if others and others[0][0] == rank:
                causes.append(
                    f'Columns {position + 1} ("{headers[position]}") and {others[0][1] + 1} '
                    f'("{headers[others[0][1]]}") both mean {name}. Remove one, or choose with --map.'
                )
            match.positions[name], match.units[name] = position, unit
        for name, position in match.positions.items():
            column, unit = self.columns[name], match.units[name]
            if unit and isinstance(column, Number) and units.factor(unit, column.unit) is None:
                causes.append(f'Column "{headers[position]}": "{unit}" cannot be converted to {column.unit}.')
        for name, column in self.columns.items():
            if column.required and name not in match.positions and not self.mapping.get(name):
                causes.append(
                    f"The column {name} is missing. Add it, or name it with --map {name}=COLUMN. "
                    f"The file has: {_listed(headers)}."
                )
        match.problems = [Problem(file, cause, row) for cause in causes]
        used = set(match.positions.values())
        if unknown := [header for position, header in enumerate(headers) if header and position not in used]:
            match.warnings.append(
                f"Columns not understood, and left out: {', '.join(map(shortened, unknown))}."
            )
        return match

    def _map(self, headers: Sequence[str], match: Match) -> list[str]:
        causes = []
        for name, wanted in self.mapping.items():
            if name not in self.columns:
                causes.append(f'--map names "{name}", which is not a field. Use: {", ".join(self.columns)}.')
            elif wanted:
                found = [i for i, header in enumerate(headers) if header == tidy(wanted)] or [
                    i
                    for i, header in enumerate(headers)
                    if header and simplified(header) == simplified(wanted)
                ]
                if len(found) == 1:
                    match.positions[name] = found[0]
                    match.units[name] = _unit_in(headers[found[0]], self.columns[name])
                else:
                    count = "more than one column" if found else "no column"
                    causes.append(
                        f'--map {name}: there is {count} "{wanted}". The file has: {_listed(headers)}.'
                    )
        return causes

    def _claims(self, headers: Sequence[str], mapped: Match) -> dict[str, list[tuple[int, int, str]]]:
        claims: dict[str, list[tuple[int, int, str]]] = {}
        for position, header in enumerate(headers):
            meaning = self._meaning(header)
            if meaning and meaning[1] not in self.mapping and position not in mapped.positions.values():
                rank, name, unit = meaning
                claims.setdefault(name, []).append((rank, position, unit))
        return claims

    def _meaning(self, header: str) -> tuple[int, str, str] | None:
        meaning = self._meanings.get(simplified(header))
        bracketed = _BRACKETED.fullmatch(header.strip())
        if not meaning and bracketed and (stem := self._meanings.get(simplified(bracketed[1]))):
            column = self.columns[stem[1]]
            if isinstance(column, Number) and column.unit:
                return 4, column.name, bracketed[2]
        return meaning


def _spellings(column: Column, name: str) -> list[tuple[str, str]]:
    """Pairs of a unit and a header: `length_ft` is also `length`, `length m` and `length in metres`."""
    if not isinstance(column, Number) or not column.unit:
        return [("", name)]
    stem, _, last = name.rpartition("_")
    if not stem or units.factor(last, column.unit) != 1:
        stem, last = name, ""
    named = [unit for unit in units.spellings(column.unit) if simplified(unit)]
    return [
        (last, name),
        ("", stem),
        *((unit, f"{stem}{word}{unit}") for unit in named for word in (" ", " in ")),
    ]


def _unit_in(header: str, column: Column) -> str:
    """The unit that ends a header which the user mapped by hand."""
    if not isinstance(column, Number) or not column.unit:
        return ""
    if (bracketed := _BRACKETED.fullmatch(header)) and units.is_unit(bracketed[2]):
        return bracketed[2]
    words = re.split(r"[\s_,]+|(?<=[a-z])(?=[A-Z])", header)
    return words[-1] if len(words) > 1 and units.factor(words[-1], column.unit) else ""


def _listed(headers: Sequence[str]) -> str:
    return shortened(", ".join(filter(None, headers)), 300)
