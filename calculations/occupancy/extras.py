"""Finds the states that are possible only with one train more than any other circuit shows.

Two trains can run nose to tail all the way, so each is of low confidence.
"""

from collections.abc import Iterator
from typing import NamedTuple

from calculations.occupancy.census import Census, Span
from calculations.occupancy.flow import Flow
from calculations.occupancy.network import SIDES
from calculations.occupancy.results import ARB, LOS, Event, lasting
from calculations.occupancy.stuck import UNCOUPLING

TWO_TRAINS = " Two trains running nose to tail would show the same."
FEWEST_WITNESSES = 4


class Stay(NamedTuple):
    """The latest that a train `left` the circuit and had `gone` from the next, and the soonest `coming`."""

    left: int
    gone: int
    coming: int


def lone_gap(flow: Flow, first: int) -> Event | None:
    """A vacancy between two occupancies, which is no gap between the trains that the other circuits show."""
    on, off = flow.on, flow.off
    if not _takes_another_train(flow, first):
        return None
    reason = (
        f"It showed vacant for {lasting(on[first + 1] - off[first])}, "
        "and the circuits behind it showed no such gap between trains."
    )
    return Event(LOS, flow.circuit[first], off[first], on[first + 1], False, reason + TWO_TRAINS)


def _takes_another_train(flow: Flow, first: int) -> bool:
    moves, on, off = flow.moves, flow.on, flow.off
    start, end = off[first], on[first + 1]
    if not moves.may_be_one_train(first):
        return False
    heading = flow.heading(first)
    if heading is None:
        if moves.outages.hides(start, end):
            return False
        if flow.pace.is_two_way(flow.circuit[first]) and _is_a_hole(flow, first):
            return True
        if end - start > flow.reversal:
            return False
        return all(flow.trains_in(first, first + 1, SIDES, each) < 2 for each in SIDES)
    census = Census(flow, first, first + 1, heading)
    joined = [(on[first], off[first + 1])]
    if not census.needs_more(joined, ahead=0):
        return end - start <= flow.reversal and flow.trains_in(first, first + 1, SIDES, heading) < 2
    if census.needs_more(joined, behind=1):
        return True
    # A circuit ahead shows a gap that may be this one. But it had had long enough, or room enough, to show.
    return len(census.behind) >= FEWEST_WITNESSES or _is_longest(flow, flow.circuit[first])


def _is_longest(flow: Flow, circuit: int) -> bool:
    lengths = flow.network.lengths
    return all((lengths[circuit] or 0) > (lengths[each] or 0) for each in flow.network.neighbours(circuit))


def _is_a_hole(flow: Flow, first: int) -> bool:
    """Whether one train lay across the circuit, and there was no time to divide it and couple it again."""
    start, end = flow.off[first], flow.on[first + 1]
    holders = [each for side in SIDES for each in flow.moves.beside(flow.circuit[first], side, start, end)]
    entered = sum(flow.on[each] > flow.on[first] for each in holders)
    return entered == 1 and end - start < UNCOUPLING


def lone_stay(flow: Flow, number: int) -> Event | None:
    """An occupancy that lasts from one train to the next, when all that came in have been counted out."""
    circuit, on, off = flow.circuit[number], flow.on[number], flow.off[number]
    heading = flow.heading(number)
    if heading is None or not flow.pace.runs_one_way(circuit, heading):
        return None
    if not (stays := list(_stays(flow, number, heading))):
        return None
    census = Census(flow, number, number, heading)
    # It may have stuck behind one train, or behind each.
    for chosen in (*([each] for each in stays), stays):
        spans = _without(on, off, chosen)
        if census.needs_more(spans, ahead=1) or census.needs_more(spans, behind=1):
            _, gone, coming = chosen[0]
            reason = f"It stayed occupied for {lasting(coming - gone)} after its trains had gone."
            return Event(ARB, circuit, gone, flow.timeline.end_of(number), False, reason + TWO_TRAINS)
    return None


def may_have_left_later(flow: Flow, number: int, heading: int) -> bool:
    """Whether the circuits ahead show enough trains for one to have stayed here and left later."""
    on, off = flow.on[number], flow.off[number]
    stays = list(_stays(flow, number, heading))
    return bool(stays) and not Census(flow, number, number, heading).needs_more(
        _without(on, off, stays), behind=1
    )


def _without(on: int, off: int, stays: list[Stay]) -> list[Span]:
    return list(
        zip([on, *(each.coming for each in stays)], [*(each.left for each in stays), off], strict=True)
    )


def _stays(flow: Flow, number: int, heading: int) -> Iterator[Stay]:
    moves, circuit, least = flow.moves, flow.circuit[number], flow.pace.least
    on, off = flow.on[number], min(flow.off[number], flow.timeline.end)
    behind = moves.beside(circuit, 1 - heading, on, off)
    for each in sorted(moves.beside(circuit, heading, on, off), key=flow.off.__getitem__):
        gone, ahead = flow.off[each], flow.circuit[each]
        following = min((e for e in behind if flow.off[e] > gone), key=flow.on.__getitem__, default=None)
        if following is None or flow.on[following] <= on:
            continue
        other = flow.circuit[following]
        coming = flow.on[following] + max(0, least(other, flow.network.side_of(other, circuit))[0])
        if coming - gone > moves.pickup and not moves.beside(circuit, heading, gone + 1, coming):
            yield Stay(gone - max(0, least(ahead, flow.network.far_side(circuit, ahead))[1]), gone, coming)
