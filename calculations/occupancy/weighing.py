"""Sets what following each train found against what the one-way traffic about it allows."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from calculations.occupancy.flow import Flow
from calculations.occupancy.network import SIDES
from calculations.occupancy.results import ARB, LOS, SECOND, Event, lasting
from calculations.occupancy.stories import Stories

# Two events are accounts of one fault if they are this close in time, and within two joints.
SAME_TIME, LONG = 10 * SECOND, 300 * SECOND
TWO_TRAINS = " Two trains running nose to tail would show the same."


def weigh(flow: Flow, followed: list[Event]) -> list[Event]:
    """Where both name the same circuit, the first account stands. Where they differ, the traffic's does."""
    screened = flow.pace.screened
    doubtful = [*screened.doubtful, *screened.odd, *screened.broken, *(each + 1 for each in screened.broken)]
    told = list(Stories(flow).tell(flow.breaches(doubtful)))
    by_circuit = defaultdict(list)
    for event in told:
        by_circuit[event.circuit].append(event)
    kept, repeated = [], set[int]()
    for event in followed:
        about = flow.network.around(event.circuit, 2) if by_circuit else []
        rivals = [each for circuit in about for each in by_circuit.get(circuit, ()) if _meet(each, event)]
        if same := [each for each in rivals if _agree(each, event) and event.end is not None]:
            repeated.update(map(id, same))
            kept.append(event)
        elif not rivals:
            kept += _unless_two_trains(flow, event)
        elif not any(each.high for each in rivals) and _stands(flow, event, rivals):
            repeated.update(map(id, rivals))
            kept.append(event)
    kept += [each for each in told if id(each) not in repeated]
    return kept + list(_unexplained_gaps(flow, screened.broken, kept))


def _meet(one: Event, other: Event) -> bool:
    """A long event may have others within it, so only its ends count against another circuit's."""
    whole = _agree(one, other)
    pairs = product(_periods(one, whole), _periods(other, whole))
    return any(a[0] <= b[1] + SAME_TIME and b[0] <= a[1] + SAME_TIME for a, b in pairs)


def _periods(event: Event, whole: bool) -> list[tuple[int, int]]:
    start, end = event.start, event.end or event.start
    return [(start, end)] if whole or end - start <= LONG else [(start, start), (end, end)]


def _agree(one: Event, other: Event) -> bool:
    return one.circuit == other.circuit and (one.kind == ARB) == (other.kind == ARB)


def _stands(flow: Flow, event: Event, rivals: list[Event]) -> bool:
    """Against doubtful accounts: one that suspects their circuits, or a sure one with no train near."""
    if event.end is None and event.kind == LOS:
        return all(each.kind != ARB for each in rivals) and event.high
    if all(each.circuit in event.suspects for each in rivals):
        return True
    return (
        event.high and not _is_crowded(flow, event) and all(each.circuit != event.circuit for each in rivals)
    )


def _is_crowded(flow: Flow, event: Event) -> bool:
    start, end = event.start - SAME_TIME, (event.end or event.start) + SAME_TIME
    return any(
        len(flow.timeline.during(each, start, end)) > 1 for each in flow.network.around(event.circuit, 2)[1:]
    )


def _unless_two_trains(flow: Flow, event: Event) -> list[Event]:
    """An event that breaches nothing may have taken two trains for one."""
    touched = flow.timeline.during(event.circuit, event.start, event.start)
    if not touched or (heading := flow.heading(first := touched[0])) is None or event.end is None:
        return [event]
    if event.kind == ARB:
        return _unless_one_stayed(flow, event, first, heading)
    is_gap = flow.timeline.next_of(first) and (flow.off[first], flow.on[first + 1]) == (
        event.start,
        event.end,
    )
    if not is_gap or not _could_be_two(flow, first, heading):
        return [event]
    trains = flow.trains_in(first, first + 1, SIDES, heading)
    if trains == 2:
        return []
    if event.high and (trains == 0 or _is_shortest(flow, event.circuit)):
        return [replace(event, high=False, reason=event.reason + TWO_TRAINS)]
    return [event]


def _unless_one_stayed(flow: Flow, event: Event, number: int, heading: int) -> list[Event]:
    """What stayed after a train had gone on may be a second that came in with it."""
    counts = []
    for each in flow.moves.beside(event.circuit, 1 - heading, flow.on[number], event.start):
        if flow.on[number] < event.start and flow.off[each] <= flow.off[number]:
            away = flow.network.far_side(event.circuit, flow.circuit[each])
            counts.append(flow.trains_in(each, each, [away], 1 - away))
        elif flow.on[number] < event.start:
            counts.append(0)
    if 2 in counts:
        return []
    return [replace(event, high=False, reason=event.reason + TWO_TRAINS) if 0 in counts else event]


def _could_be_two(flow: Flow, first: int, heading: int) -> bool:
    moves, circuit, off, on = flow.moves, flow.circuit[first], flow.off[first], flow.on[first + 1]
    return bool(moves.beside(circuit, heading, off, off) and moves.beside(circuit, 1 - heading, on, on))


def _is_shortest(flow: Flow, circuit: int) -> bool:
    """The gap between two trains shows only in a circuit shorter than it."""
    lengths = flow.network.lengths
    own = lengths[circuit]
    return own is not None and any(own < (lengths[each] or 0) for each in flow.network.neighbours(circuit))


def _unexplained_gaps(flow: Flow, broken: list[int], events: list[Event]) -> Iterator[Event]:
    """Two occupancies in a row that no other circuit shows as two trains."""
    explained = defaultdict(list)
    for each in events:
        explained[each.circuit].append(each)
    for first in broken:
        circuit, start, end = flow.circuit[first], flow.off[first], flow.on[first + 1]
        if not flow.moves.may_be_one_train(first):
            continue
        heading = flow.heading(first)
        if heading is None and (end - start > flow.reversal or flow.moves.outages.hides(start, end)):
            continue
        reason = (
            f"It showed vacant for {lasting(end - start)} while the circuits on both sides showed no gap."
        )
        gap = Event(LOS, circuit, start, end, False, reason + TWO_TRAINS)
        near = (each for other in flow.network.around(circuit, 1) for each in explained.get(other, ()))
        if any(_meet(each, gap) for each in near):
            continue
        ways = SIDES if heading is None else (heading,)
        if all(flow.trains_in(first, first + 1, SIDES, each) < 2 for each in ways):
            yield gap
