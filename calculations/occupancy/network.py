"""Circuits by number, each with its neighbours on two sides."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

LEFT, RIGHT = SIDES = (0, 1)


@dataclass(frozen=True)
class Circuit:
    code: str
    left: Sequence[str] = ()
    right: Sequence[str] = ()
    length_ft: float | None = None
    # What loggers call it, if not by its code.
    alias: str = ""


class Network:
    """A link that only one of its circuits names holds both ways. Left and right may swap at any joint."""

    def __init__(self, circuits: Iterable[Circuit]) -> None:
        self.circuits = list(circuits)
        self.codes = [each.code for each in self.circuits]
        self.numbers = {code: number for number, code in enumerate(self.codes)}
        self.lengths = [each.length_ft or None for each in self.circuits]
        self.sides: list[tuple[list[int], list[int]]] = [([], []) for _ in self.codes]
        self._side_of: dict[tuple[int, int], int] = {}
        # Circuits with a way in or out that the network does not list, such as a siding.
        self.portals: set[int] = set()
        for number, circuit in enumerate(self.circuits):
            for side, names in zip(SIDES, (circuit.left, circuit.right), strict=True):
                for name in names:
                    if name in self.numbers:
                        self._link(number, side, self.numbers[name])
                    else:
                        self.portals.add(number)
        for (number, other), side in list(self._side_of.items()):
            self._link(other, 1 - side, number)

    def __len__(self) -> int:
        return len(self.codes)

    def _link(self, number: int, side: int, other: int) -> None:
        if number != other and (number, other) not in self._side_of:
            self._side_of[number, other] = side
            self.sides[number][side].append(other)

    def side_of(self, number: int, neighbour: int) -> int:
        return self._side_of[number, neighbour]

    def far_side(self, number: int, neighbour: int) -> int:
        """The neighbour's side that faces away from this circuit."""
        return 1 - self._side_of[neighbour, number]

    def neighbours(self, number: int) -> list[int]:
        return [*self.sides[number][LEFT], *self.sides[number][RIGHT]]

    def is_edge(self, number: int) -> bool:
        return not all(self.sides[number])

    def is_open(self, number: int) -> bool:
        """Whether a train can come or go here unseen."""
        return self.is_edge(number) or number in self.portals

    def around(self, number: int, steps: int) -> list[int]:
        """The circuit, and those within so many joints of it, nearest first."""
        found = {number: 0}
        for step in range(steps):
            rim = [each for each, distance in found.items() if distance == step]
            found |= {n: step + 1 for each in rim for n in self.neighbours(each) if n not in found}
        return list(found)

    def territories(self) -> list[list[int]]:
        """The parts between which no train can pass. Circuits with no neighbour make one part together."""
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
