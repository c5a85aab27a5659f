"""Compares where trains said they were with what the circuits showed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from calculations.occupancy.movements import Movements
from calculations.occupancy.results import ARB, LOS, NRB, SECOND, Event, micros

# One train's reports from one circuit belong to one passage unless they are this far apart.
PASSAGE_GAP = 300 * SECOND


class Position(NamedTuple):
    time: int
    train: str
    circuit: int


def compare(moves: Movements, events: list[Event], positions: Iterable[Position]) -> list[Event]:
    """The events, confirmed or withdrawn by the reports, and those that only the reports show."""
    delay = micros(moves.thresholds.position_delay_s)
    by_circuit = defaultdict(list)
    for event in events:
        by_circuit[event.circuit].append(event)
    for train, circuit, times in _passages(positions, moves.timeline.start, moves.timeline.end):
        known = by_circuit[circuit]
        # A circuit that a train was in throughout was right to show it.
        known[:] = [
            each
            for each in known
            if each.kind != ARB
            or not times[0] - delay <= each.start <= (each.end or moves.timeline.end) <= times[-1] + delay
        ]
        unseen = [
            time
            for time in times
            if not moves.timeline.during(circuit, time - delay, time + delay + moves.drop)
            and not moves.outages.hides(time - delay, time + delay)
            and not moves.outages.lost_row(circuit, time, times[-1] + PASSAGE_GAP // 5, occupied=False)
        ]
        if not unseen:
            continue
        said = f"Train {train} reported a position in it while it showed vacant."
        start, end = unseen[0], unseen[-1]
        same = [
            e
            for e in known
            if e.kind != ARB and e.start <= times[-1] + delay and (e.end or end) >= times[0] - delay
        ]
        for event in same:
            event.high, event.suspects, event.reason = True, (), f"{event.reason} {said}"
        if not same:
            shown = moves.timeline.during(circuit, times[0] - delay, times[-1] + delay)
            # One report may be wrong, and a circuit with no row may not be logged.
            high = len(unseen) > 1 and moves.timeline.heard[circuit]
            known.append(Event(LOS if shown else NRB, circuit, start, end, high, said))
        # The train is accounted for, so the circuit behind did not lose it.
        for other in moves.network.neighbours(circuit):
            by_circuit[other][:] = [
                each
                for each in by_circuit[other]
                if not (
                    circuit in each.suspects
                    and times[0] - delay <= each.start <= times[-1] + PASSAGE_GAP // 5
                )
            ]
    return [event for each in by_circuit.values() for event in each]


def _passages(positions: Iterable[Position], start: int, end: int) -> Iterator[tuple[str, int, list[int]]]:
    reports = defaultdict(set)
    for time, train, circuit in positions:
        if start <= time <= end:
            reports[train, circuit].add(time)
    for (train, circuit), moments in reports.items():
        times: list[int] = []
        for time in sorted(moments):
            if times and time - times[-1] > PASSAGE_GAP:
                yield train, circuit, times
                times = []
            times.append(time)
        yield train, circuit, times
