"""Reports a train that appears mid-line with no loss to account for it, such as part of a divided one.

It was somewhere before. But a hi-rail vehicle that is set on the track shows the same, so confidence is low.
"""

from typing import NamedTuple

from calculations.occupancy.losses import MASKED, MOST_SKIPPED_SURELY
from calculations.occupancy.movements import Movements, Visit
from calculations.occupancy.results import ARB, HORIZON, LOS, Event


class Arrivals(NamedTuple):
    """`left_by` are the last occupancies there, any of which may have ended with such a train still in it."""

    events: list[Event]
    left_by: list[int]


def from_nowhere(moves: Movements, visits: list[Visit], events: list[Event]) -> Arrivals:
    found, losses = Arrivals([], []), [each for each in events if each.kind != ARB]
    trainless = {(each.circuit, each.start) for each in events if each.kind == ARB}
    for visit in visits:
        number = visit.number
        if not _should_have_shown(moves, number):
            continue
        event, left_by = _arrival(moves, visit)
        found.left_by.extend(left_by)
        explained = _is_explained(moves, number, losses + found.events)
        if not explained and (moves.circuit[number], moves.on[number]) not in trainless:
            found.events.append(event)
    return found


def _should_have_shown(moves: Movements, number: int) -> bool:
    circuit, on, timeline = moves.circuit[number], moves.on[number], moves.timeline
    if on - MASKED < timeline.start or moves.outages.hides(on - MASKED, on):
        return False
    if any(moves.on[each.number] < on - moves.drop for each in moves.visit(number).touches):
        return False  # It may have left cars that stand there.
    heard = all(timeline.heard[each] for each in moves.network.neighbours(circuit))
    return heard and not moves.network.is_open(circuit)


def _is_explained(moves: Movements, number: int, losses: list[Event]) -> bool:
    near, on = moves.network.around(moves.circuit[number], MOST_SKIPPED_SURELY), moves.on[number]
    return any(
        each.start - moves.pickup <= on <= (each.end or each.start + HORIZON) + moves.pickup
        for each in losses
        if each.circuit in near
    )


def _arrival(moves: Movements, visit: Visit) -> tuple[Event, list[int]]:
    """The blame goes to whichever cleared last: the circuit, or one on the side that it came from."""
    circuit, on = moves.circuit[visit.number], moves.on[visit.number]
    went = {each.side for each in visit.exits}
    behind = moves.network.sides[circuit][1 - went.pop()] if len(went) == 1 else []
    places = (circuit, *behind)
    earlier = ([e for e in moves.timeline.during(p, on - HORIZON, on) if moves.off[e] < on] for p in places)
    left_by = [each[-1] for each in earlier if each]
    blamed = moves.circuit[max(left_by, key=moves.off.__getitem__)] if left_by else circuit
    reason = (
        f"A train appeared in {moves.code(visit.number)} with none coming, and moved off. It had been "
        "unseen until then, as cars left by an earlier train may be. Or else it was a hi-rail vehicle."
    )
    suspects = tuple(each for each in places if each != blamed)
    return Event(LOS, blamed, on, on, False, reason, suspects), left_by
