"""Circuits by number, each with its neighbors on two sides."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calculations.occupancy.results import Integers

LEFT, RIGHT = SIDES = (0, 1)
SIDE_NAMES = ("left", "right")


@dataclass(frozen=True)
class Circuit:
    code: str
    left: Sequence[str] = ()
    right: Sequence[str] = ()
    length_ft: float | None = None
    # What loggers call it, if not by its code.
    alias: str = ""
    # "left" or "right", where the track ends at that side.
    buffer_stop: str = ""
    room: str = ""


class Network:
    """A link that only one of its circuits names holds both ways. Left and right may swap at any joint."""

    def __init__(self, circuits: Iterable[Circuit]) -> None:
        self.circuits = list(circuits)
        self.codes = [each.code for each in self.circuits]
        self.numbers = {code: number for number, code in enumerate(self.codes)}
        self.lengths = [each.length_ft or None for each in self.circuits]
        self.sides: list[tuple[list[int], list[int]]] = [([], []) for _ in self.codes]
        self._side_of: list[dict[int, int]] = [{} for _ in self.codes]
        # Circuits with a way in or out that the network does not list, such as a siding.
        self.portals: set[int] = set()
        named = []
        for number, circuit in enumerate(self.circuits):
            for side, names in zip(SIDES, (circuit.left, circuit.right), strict=True):
                for name in names:
                    if name in self.numbers:
                        named.append((number, side, self.numbers[name]))
                    else:
                        self.portals.add(number)
        for number, side, other in named:
            self._link(number, side, other)
        for number, side, other in named:
            self._link(other, 1 - side, number)
        self.edges = [
            not all(beside or self.ends_at(number, side) for side, beside in enumerate(sides))
            for number, sides in enumerate(self.sides)
        ]
        # Circuits that share a side of a neighbor with another.
        self.branches = {each for sides in self.sides for beside in sides if beside[1:] for each in beside}
        self.rooms: dict[str, list[int]] = {}
        for number, circuit in enumerate(self.circuits):
            if circuit.room:
                self.rooms.setdefault(circuit.room, []).append(number)
        self._along: dict[tuple[int, int, int], list[tuple[int, int]]] = {}
        self._around: dict[tuple[int, int], list[int]] = {}

    @classmethod
    def in_order(cls, circuits: Iterable[Circuit]) -> "Network":
        """By code throughout, so that no tie depends on the order in which they were listed."""
        ordered = sorted(circuits, key=lambda each: each.code)
        return cls(replace(each, left=sorted(each.left), right=sorted(each.right)) for each in ordered)

    def __len__(self) -> int:
        return len(self.codes)

    @cached_property
    def table(self) -> list[Integers]:
        """For each side, a row of first neighbors, a row of second ones, and so on. `len` means none."""
        tables = []
        for side in SIDES:
            beside = [sides[side] for sides in self.sides]
            slots = range(max([1, *map(len, beside)]))
            tables.append(np.array([[e[slot] if e[slot:] else len(self) for e in beside] for slot in slots]))
        return tables

    def _link(self, number: int, side: int, other: int) -> None:
        if number != other and other not in self._side_of[number]:
            self._side_of[number][other] = side
            self.sides[number][side].append(other)

    def side_of(self, number: int, neighbour: int) -> int:
        return self._side_of[number][neighbour]

    def far_side(self, number: int, neighbour: int) -> int:
        """The neighbor's side that faces away from this circuit."""
        return 1 - self._side_of[neighbour][number]

    def neighbours(self, number: int) -> list[int]:
        return [*self.sides[number][LEFT], *self.sides[number][RIGHT]]

    def is_edge(self, number: int) -> bool:
        """Whether the territory ends at it, other than at a buffer stop."""
        return self.edges[number]

    def ends_at(self, number: int, side: int) -> bool:
        """Whether a buffer stop closes this side."""
        return not self.sides[number][side] and self.circuits[number].buffer_stop == SIDE_NAMES[side]

    def is_dead_end(self, number: int) -> bool:
        return self.ends_at(number, LEFT) or self.ends_at(number, RIGHT)

    def is_open(self, number: int) -> bool:
        """Whether a train can come or go here unseen."""
        return self.edges[number] or number in self.portals

    def along(self, number: int, heading: int, steps: int = 1) -> list[tuple[int, int]]:
        """The circuits within so many joints ahead and behind, each with its own side for this heading."""
        if (number, heading, steps) not in self._along:
            found = [(number, heading)]
            for side in SIDES:
                rim = [(number, side)]
                for _ in range(steps):
                    rim = [
                        (e, self.far_side(here, e)) for here, facing in rim for e in self.sides[here][facing]
                    ]
                    found += [(here, facing if side == heading else 1 - facing) for here, facing in rim]
            self._along[number, heading, steps] = found
        return self._along[number, heading, steps]

    def around(self, number: int, steps: int) -> list[int]:
        """The circuit, and those within so many joints of it, nearest first."""
        if (number, steps) in self._around:
            return self._around[number, steps]
        found = {number: 0}
        for step in range(steps):
            rim = [each for each, distance in found.items() if distance == step]
            found |= {n: step + 1 for each in rim for n in self.neighbours(each) if n not in found}
        return self._around.setdefault((number, steps), list(found))

    def territories(self) -> list[list[int]]:
        """The parts between which no train can pass. Circuits with no neighbor make one part together."""
        seen: set[int] = set()
        parts, alone = [], []
        for first in range(len(self)):
            if first in seen:
                continue
            seen.add(first)
            part = [first]
            for number in part:
                fresh = [other for other in self.neighbours(number) if other not in seen]
                seen.update(fresh)
                part += fresh
            if len(part) > 1:
                parts.append(sorted(part))
            else:
                alone.append(first)
        return [*parts, alone] if alone else parts

    def named(self, numbers: Iterable[int], word: str = "and") -> str:
        *others, last = [self.codes[number] for number in numbers]
        return f"{', '.join(others)} {word} {last}" if others else last
