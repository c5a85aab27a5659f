"""A line's circuits as a train meets them, in each direction."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from calculations.braking.grades import LONGEST_FT, STEEPEST_PCT
from calculations.braking.model import TOP_SPEED_MPH
from calculations.checks import BadInput, within

LEFT, RIGHT = "left", "right"
DIRECTIONS = (RIGHT, LEFT)
OPPOSITE = {LEFT: RIGHT, RIGHT: LEFT}


@dataclass(frozen=True, slots=True)
class Circuit:
    """`grade_pct` is uphill to the right. A length or grade of None is not known."""

    name: str
    length_ft: float | None = None
    grade_pct: float | None = None
    left: Sequence[str] = ()
    right: Sequence[str] = ()
    track: str = ""
    buffer_stop: str = ""

    def __post_init__(self) -> None:
        if self.length_ft is not None:
            within("length_ft", self.length_ft, 0.01, LONGEST_FT, "ft")
        if self.grade_pct is not None:
            within("grade_pct", self.grade_pct, -STEEPEST_PCT, STEEPEST_PCT, "%")
        if self.buffer_stop not in ("", LEFT, RIGHT):
            raise BadInput("buffer_stop must be left or right, or blank.", "buffer_stop")
        for side in DIRECTIONS:
            if self.name in self.on(side):
                raise BadInput(f"{self.name} cannot be its own neighbor.", side)

    def on(self, side: str) -> Sequence[str]:
        return self.left if side == LEFT else self.right

    @property
    def lacks(self) -> str:
        if self.length_ft is None and self.grade_pct is None:
            return f"{self.name} has no length or grade"
        if self.length_ft is None:
            return f"{self.name} has no length"
        return f"{self.name} has no grade" if self.grade_pct is None else ""


@dataclass(frozen=True)
class SpeedLimit:
    """With no circuit it holds for the whole line. A limit of 0 says that no move is signaled that way."""

    circuit: str
    limit_mph: float
    direction: str = "both"
    freight_mph: float | None = None

    def __post_init__(self) -> None:
        within("limit_mph", self.limit_mph, 0, TOP_SPEED_MPH, "mph")
        within("freight_mph", self.freight_mph or 0, 0, TOP_SPEED_MPH, "mph")
        if self.direction not in ("both", *DIRECTIONS):
            raise BadInput("direction must be left, right or both.", "direction")

    @property
    def speeds(self) -> tuple[float, float]:
        return self.limit_mph, self.limit_mph if self.freight_mph is None else self.freight_mph

    @property
    def directions(self) -> Sequence[str]:
        return DIRECTIONS if self.direction == "both" else (self.direction,)


@dataclass(slots=True, eq=False)
class Place:
    """One circuit in one direction of travel. Where the circuit `lacks` a figure, that figure is 0."""

    name: str
    direction: str
    length_ft: float
    grade_pct: float
    lacks: str
    # For passenger trains, and for freight.
    limit_mph: tuple[float, float]
    behind: list["Place"] = field(default_factory=list, repr=False)


class Network:
    """A joint counts if either circuit names the other, so that a half-typed link hides no route."""

    def __init__(self, circuits: Iterable[Circuit], limits: Sequence[SpeedLimit] = ()) -> None:
        self.circuits: dict[str, Circuit] = {}
        for circuit in circuits:
            if self.circuits.setdefault(circuit.name, circuit) is not circuit:
                raise BadInput(f"The circuit {circuit.name} is listed twice.", "circuit")
        self.line_limit_mph = dict.fromkeys(DIRECTIONS, (math.inf, math.inf))
        for limit in limits:
            for direction in () if limit.circuit else limit.directions:
                self.line_limit_mph[direction] = lower(self.line_limit_mph[direction], limit.speeds)
        self.places = {
            (name, direction): self._place(circuit, direction)
            for name, circuit in self.circuits.items()
            for direction in DIRECTIONS
        }
        for limit in limits:
            if limit.circuit:
                self._restrict(limit)
        for circuit in self.circuits.values():
            for side in DIRECTIONS:
                for other in circuit.on(side):
                    if other in self.circuits:
                        self._join(circuit, side, self.circuits[other])

    def _place(self, circuit: Circuit, direction: str) -> Place:
        rising = circuit.grade_pct or 0.0
        grade = rising if direction == RIGHT else 0.0 - rising
        limit = self.line_limit_mph[direction]
        return Place(circuit.name, direction, circuit.length_ft or 0.0, grade, circuit.lacks, limit)

    def _restrict(self, limit: SpeedLimit) -> None:
        if limit.circuit not in self.circuits:
            raise BadInput(f"A speed limit names {limit.circuit}, which is not a circuit.", "circuit")
        for direction in limit.directions:
            place = self.places[limit.circuit, direction]
            place.limit_mph = lower(place.limit_mph, limit.speeds)

    def _join(self, circuit: Circuit, side: str, other: Circuit) -> None:
        # On a wye or a turning loop, two circuits meet right end to right end.
        head_on = circuit.name in other.on(side) and circuit.name not in other.on(OPPOSITE[side])
        onward = OPPOSITE[side] if head_on else side
        for first, second in (
            ((circuit.name, side), (other.name, onward)),
            ((other.name, OPPOSITE[onward]), (circuit.name, OPPOSITE[side])),
        ):
            if self.places[first] not in self.places[second].behind:
                self.places[second].behind.append(self.places[first])

    def open_ends(self) -> list[tuple[Circuit, str]]:
        """Each circuit and side with neither a neighbor nor a buffer stop: trains may come from beyond."""
        ends = []
        for (name, direction), place in self.places.items():
            circuit, side = self.circuits[name], OPPOSITE[direction]
            names_a_stranger = any(other not in self.circuits for other in circuit.on(side))
            if names_a_stranger or not (place.behind or circuit.buffer_stop == side):
                ends.append((circuit, side))
        return ends

    def breaks(self) -> list[str]:
        """A track that is open more than once on each side has probably lost a link or a circuit."""
        ends = [(c, side) for c, side in self.open_ends() if not self.places[c.name, OPPOSITE[side]].behind]
        counts = Counter((circuit.track, side) for circuit, side in ends)
        found = []
        for track in dict.fromkeys(track for track, _ in counts if track):
            if counts[track, LEFT] > 1 and counts[track, RIGHT] > 1:
                loose = [f"{side} of {circuit.name}" for circuit, side in ends if circuit.track == track]
                found.append(
                    f"Track {track} is in pieces: nothing lies {', '.join(loose[:8])}. "
                    "Link the circuits, or mark the buffer stops."
                )
        return found


def lower(one: tuple[float, float], other: tuple[float, float]) -> tuple[float, float]:
    return min(one[0], other[0]), min(one[1], other[1])
