"""A risk matrix as a value: its two axes, its levels, and who may accept each."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from django.conf import settings
from django.core.exceptions import ValidationError

from records.roles import Role, Roles

PARTS = ("severities", "probabilities", "levels", "cells")
RATING_FIELDS = ("severity", "probability", "target_severity", "target_probability")
DECIDERS: Roles = (Role.SAFETY, Role.MANAGER)
AUTHORITIES: dict[str, Roles] = {"manager": (Role.MANAGER,), "safety officer": DECIDERS}
CODE_LENGTH = 8
MOST_STEPS = 12


class Cell(NamedTuple):
    """A rating, with the id of the matrix that gives it its meaning. 0 is MIL-STD-882E."""

    matrix: int
    severity: str
    probability: str

    def __str__(self) -> str:
        return "|".join(map(str, self))

    @classmethod
    def parse(cls, key: str) -> "Cell":
        matrix, severity, probability = key.split("|")
        return cls(int(matrix), severity, probability)

    @property
    def code(self) -> str:
        """1C; with a slash where the halves would run together."""
        plain = self.severity.isdigit() != self.probability.isdigit()
        return ("" if plain else "/").join(filter(None, self[1:]))


@dataclass(frozen=True)
class Scale:
    """Each mapping runs from the worst. The axes give each code's label; `levels` gives the authority."""

    severities: dict[str, str]
    probabilities: dict[str, str]
    levels: dict[str, str]
    cells: dict[tuple[str, str], str]

    def level(self, severity: str, probability: str) -> str | None:
        return self.cells.get((severity, probability))

    def rank(self, level: str) -> int:
        return list(self.levels).index(level)

    def tone(self, level: str) -> str:
        rank = self.rank(level)
        if rank == 0:
            return "bad"
        in_the_worse_half = rank <= (len(self.levels) - 1) // 2
        return "warn" if in_the_worse_half else "good"

    def authority(self, level: str | None) -> Roles:
        return AUTHORITIES[self.levels[level]] if level else DECIDERS

    def axis(self, field: str) -> dict[str, str]:
        """The axis of a field such as `target_severity`."""
        return self.severities if field.endswith("severity") else self.probabilities

    def worst(self, *cells: Cell) -> Cell:
        """The worst severity among them, with the worst probability."""
        _, severities, probabilities = zip(*cells, strict=True)
        return Cell(
            cells[0].matrix,
            next((code for code in self.severities if code in severities), ""),
            next((code for code in self.probabilities if code in probabilities), ""),
        )


@lru_cache(256)
def parse_scale(severities: str, probabilities: str, levels: str, cells: str) -> Scale:
    """Raises ValidationError, under the name of the part at fault."""
    columns, rows = _axis("severities", severities), _axis("probabilities", probabilities)
    named = _levels(levels)
    spelling = {name.casefold(): name for name in named}
    grid = [[word.strip() for word in re.split(r"[,;\t]", line)] for line in _lines(cells)]
    if len(grid) != len(rows):
        raise _fault("cells", f"There are {len(rows)} probabilities, and {len(grid)} rows here.")
    table = {}
    for probability, words in zip(rows, grid, strict=True):
        if len(words) != len(columns):
            raise _fault("cells", f"Row {probability} has {len(words)} cells for {len(columns)} severities.")
        for severity, word in zip(columns, words, strict=True):
            if word.casefold() not in spelling:
                raise _fault("cells", f"“{word}”, in row {probability}, is not one of the levels.")
            table[severity, probability] = spelling[word.casefold()]
    scale = Scale(columns, rows, named, table)
    _check_order(scale)
    return scale


@cache
def shipped() -> dict[str, str]:
    return tomllib.loads((settings.FIXTURES / "matrices/mil-std-882e.toml").read_text("utf-8"))


@cache
def shipped_definitions() -> str:
    return (settings.FIXTURES / "matrices/mil-std-882e-definitions.txt").read_text("utf-8")


def parse_definitions(text: str, scale: Scale) -> dict[str, str]:
    labels, meanings = [*scale.severities.values(), *scale.probabilities.values()], {}
    for line in _lines(text):
        label, _, meaning = (" ".join(half.split()) for half in line.partition(":"))
        if label not in labels and line in _lines(shipped_definitions()):
            # A copy of the standard keeps its definitions, and may since have lost this step.
            continue
        if label not in labels or not meaning:
            raise _fault(
                "definitions", f"Begin “{line}” with one of these, then a colon: {', '.join(labels)}."
            )
        meanings[label] = meaning
    return meanings


def standard() -> Scale:
    return parse_scale(*(shipped()[part] for part in PARTS))


def risk_level(severity: str, probability: str) -> str | None:
    """By MIL-STD-882E. None until both halves of the rating are given."""
    return standard().level(severity, probability)


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def _fault(part: str, cause: str) -> ValidationError:
    return ValidationError({part: cause})


def _axis(part: str, text: str) -> dict[str, str]:
    labels = [" ".join(line.split()) for line in _lines(text)]
    axis = {label.split()[0]: label for label in labels}
    if not 2 <= len(labels) <= MOST_STEPS:
        raise _fault(part, f"Give from 2 to {MOST_STEPS}, one on each line.")
    if len({code.casefold() for code in axis}) < len(labels):
        raise _fault(part, "Two lines begin with the same code.")
    if bad := [code for code in axis if not re.fullmatch(f"[A-Za-z0-9]{{1,{CODE_LENGTH}}}", code)]:
        raise _fault(part, f"“{bad[0]}” is not a code. Begin with up to {CODE_LENGTH} letters or digits.")
    return axis


def _levels(text: str) -> dict[str, str]:
    levels: dict[str, str] = {}
    for line in _lines(text):
        name, _, authority = (" ".join(half.split()) for half in line.partition(":"))
        if not re.fullmatch(r"[^,;]{1,40}", name) or authority.lower() not in AUTHORITIES:
            raise _fault("levels", f"Write “{line}” as “High: manager” or “Low: safety officer”.")
        if name.casefold() in map(str.casefold, levels):
            raise _fault("levels", f"{name} is listed twice.")
        levels[name] = authority.lower()
    for (higher, above), (lower, below) in pairwise(levels.items()):
        if len(AUTHORITIES[above]) > len(AUTHORITIES[below]):
            raise _fault("levels", f"{lower} needs a higher authority than {higher}. List the worst first.")
    return levels


def _check_order(scale: Scale) -> None:
    """Catches an axis that was typed backwards, which would turn every rating upside down."""
    across = [((a, p), (b, p)) for a, b in pairwise(scale.severities) for p in scale.probabilities]
    down = [((s, a), (s, b)) for a, b in pairwise(scale.probabilities) for s in scale.severities]
    for worse, milder in across + down:
        if scale.rank(scale.cells[worse]) > scale.rank(scale.cells[milder]):
            raise _fault(
                "cells",
                f"{Cell(0, *worse).code} is {scale.cells[worse]}, yet the milder {Cell(0, *milder).code} is "
                f"{scale.cells[milder]}. Severities, probabilities and levels all run from the worst.",
            )
