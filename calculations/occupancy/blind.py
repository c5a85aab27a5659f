"""Periods in which some circuits' states say nothing of the circuits themselves."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from calculations.occupancy.movements import Movements
from calculations.occupancy.results import ARB, SECOND, Event, Note, micros

# A train in declared work is one of the railway's if it came from outside the limits within this time.
ARRIVING = 180 * SECOND


class Period(NamedTuple):
    circuit: int
    start: int
    end: int


class Stretch(NamedTuple):
    """A period of one logger's circuits."""

    circuits: frozenset[int]
    start: int
    end: int


@dataclass(frozen=True)
class Known:
    """Apart from the rows: declared work, when loggers ran, and what they have yet to report."""

    work: Sequence[Period] = ()
    running: Sequence[Stretch] = ()
    awaited: Sequence[Stretch] = ()


class Blind:
    """`quiet` circuits may have shown trains that the log lacks, which puts their neighbors in doubt."""

    def __init__(self, moves: Movements) -> None:
        self.moves = moves
        self.periods: list[Period] = []
        self._own: dict[int, list[tuple[int, int, bool]]] = defaultdict(list)

    def add(self, circuits: Iterable[int], start: int, end: int, *, quiet: bool) -> None:
        for circuit in circuits:
            if start < self.moves.timeline.end:
                self.periods.append(Period(circuit, start, end))
            self._own[circuit].append((start - self.moves.drop, end + self.moves.pickup, quiet))

    def await_rows(self, stretch: Stretch) -> None:
        """Unless they have come another way, as in a file."""
        timeline, end = self.moves.timeline, stretch.end
        if stretch.start < timeline.times[-1]:
            end = min(end, timeline.next_row(stretch.circuits, stretch.start))
        self.add(stretch.circuits, stretch.start, min(end, timeline.end), quiet=True)

    def hides(self, event: Event) -> bool:
        """Only the start counts: a train that was lost before the period stays lost."""
        if self._covers(event.circuit, event.start):
            return True
        proved = min(event.start + micros(self.moves.thresholds.stuck_s), self.moves.timeline.end)
        if event.kind == ARB and event.end is None and self._covers(event.circuit, proved, only_quiet=True):
            return True
        beside = self.moves.network.neighbours(event.circuit) if event.kind == ARB else event.suspects
        return any(self._covers(each, event.start, only_quiet=True) for each in beside)

    def _covers(self, circuit: int, moment: int, only_quiet: bool = False) -> bool:
        periods = self._own.get(circuit, ())
        return any(start <= moment <= end and (quiet or not only_quiet) for start, end, quiet in periods)


def set_aside_work(
    moves: Movements, events: list[Event], work: list[Period]
) -> tuple[list[Event], list[Note]]:
    """Test shunts and hi-rail moves raise nothing. A train that is lost while it runs through does."""
    kept, aside = [], defaultdict(list)
    for event in events:
        during = [each for each in work if each.start <= event.start <= each.end]
        limits = {each.circuit for each in during}
        window = next((each for each in during if each.circuit == event.circuit), None)
        if window is None:
            kept.append(event)
        elif event.kind == ARB and (event.end or moves.timeline.end) > window.end + moves.pickup + ARRIVING:
            reason = f"{event.reason} It began in declared work, and outlasted it."
            kept.append(replace(event, reason=reason))
        elif event.kind != ARB and _came_from_outside(moves, event, limits):
            reason = f"{event.reason} Work was declared here, but this train came from outside its limits."
            kept.append(replace(event, high=False, reason=reason))
        else:
            aside[window.start, window.end].append(event)
    return kept, list(_work_notes(moves, aside))


def _came_from_outside(moves: Movements, event: Event, limits: set[int]) -> bool:
    outside = {other for each in limits for other in moves.network.neighbours(each)} - limits
    near = outside.intersection(moves.network.around(event.circuit, len(limits)))
    return any(moves.timeline.during(each, event.start - ARRIVING, event.start) for each in near)


def _work_notes(moves: Movements, aside: dict[tuple[int, int], list[Event]]) -> Iterator[Note]:
    for events in aside.values():
        circuits = tuple(sorted({each.circuit for each in events}))
        start, end = min(each.start for each in events), max(each.end or each.start for each in events)
        reason = f"Work was declared, so these events were set aside: {len(events):,}."
        yield Note("work", moves.network.named(circuits), circuits, start, end, reason)
