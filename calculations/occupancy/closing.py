"""Finds the trains that seem to have left a circuit for a neighbor, but never showed there by themselves.

A train that closes up on the one ahead, or sets back, shows the same. So each event is of low confidence.
"""

from collections import defaultdict
from collections.abc import Iterator

from calculations.occupancy.census import Census
from calculations.occupancy.flow import ABOUT, TRACED, Flow
from calculations.occupancy.movements import Role
from calculations.occupancy.results import HORIZON, LOS, Event, lasting
from calculations.occupancy.screen import AT_ONCE
from calculations.occupancy.timeline import STILL

# Trains often close up where this many others did so nearby, within the hour.
OFTEN = 2
# Trains nose to tail are missed if this many circuits showed them apart, and then this many did not.
FEWEST_APART, FEWEST_BEYOND = 2, 3


def hidden_exits(flow: Flow) -> Iterator[Event]:
    """Only where trains keep apart: not where they run on sight, or turn back and couple."""
    hidden = {
        n: ahead for n in flow.pace.screened.doubtful if (ahead := _occupied_ahead(flow, n)) is not None
    }
    times = defaultdict(list)
    for number in hidden:
        times[flow.circuit[number]].append(flow.off[number])
    for number, ahead in hidden.items():
        circuit, off = flow.circuit[number], flow.off[number]
        nearby = (time for other in flow.network.around(circuit, TRACED) for time in times.get(other, ()))
        if sum(ABOUT < abs(time - off) <= HORIZON for time in nearby) >= OFTEN:
            continue
        if flow.pace.is_two_way(circuit) or _showed_beyond(flow, number, ahead):
            continue
        close = _came_nose_to_tail(flow, number)
        if close and not _should_have_parted(flow, number, ahead):
            continue
        reason = (
            f"It cleared while {flow.moves.code(ahead)} was already occupied, and no circuit beyond "
            "showed its train by itself. Either it lost the train, or that ran into the occupied circuit."
        )
        yield Event(LOS, circuit, off, None, False, reason, (flow.circuit[ahead],) if close else ())


def faded(flow: Flow) -> Iterator[Event]:
    """Trains whose only way out was back, over a circuit that had cleared. This needs no direction."""
    moves, on, off = flow.moves, flow.on, flow.off
    for number in flow.pace.screened.doubtful:
        visit, circuit = moves.visit(number), flow.circuit[number]
        if len(visit.exits) != 1 or visit.exits != visit.sources or flow.network.is_open(circuit):
            continue
        behind = visit.exits[0].number
        if not on[behind] + moves.drop < on[number] < off[behind] <= off[number]:
            continue
        if off[number] > flow.timeline.end - moves.drop or flow.pace.is_two_way(circuit):
            continue
        if not moves.outages.hides(on[behind], off[number] + moves.drop):
            reason = (
                f"It cleared with no circuit ahead taking the train over, and {moves.code(behind)} had "
                "already cleared. Or else the train set back, and this relay was slow."
            )
            yield Event(LOS, circuit, off[number], None, False, reason, (flow.circuit[behind],))


def came_back(flow: Flow) -> Iterator[Event]:
    """Trains that seem to have run wholly into an occupied circuit, set back out of it, and gone on again."""
    moves, on, off = flow.moves, flow.on, flow.off
    for again in flow.pace.screened.doubtful:
        visit, first = moves.visit(again), again - 1
        # A train that lay over two circuits shows again in both at once.
        twins = [
            e for e in visit.touches if e.role is not Role.IN and abs(on[e.number] - on[again]) <= AT_ONCE
        ]
        others = [each for each in visit.touches if each not in twins]
        there = [each for each in others if on[each.number] <= on[again] + moves.drop]
        if len(there) != 1 or on[holder := there[0].number] > flow.vacant_since(again):
            continue
        ahead, circuit = there[0].side, flow.circuit[again]
        behind = moves.beside(circuit, 1 - ahead, off[first] + AT_ONCE, on[again] + moves.drop)
        if flow.pace.is_two_way(circuit) or behind != [each.number for each in twins]:
            continue
        came = [e for e in moves.visit(first).touches if e.side != ahead and e.role is Role.IN]
        if len(came) < (1 if on[holder] < on[first] - moves.drop else 2):
            continue
        went_back = any(each.side != ahead and each.role is not Role.IN for each in others)
        if not (went_back or moves.outages.hides(off[first], on[again])):
            reason = (
                f"It showed vacant for {lasting(on[again] - off[first])} behind a train in "
                f"{moves.code(holder)}, then occupied with no train coming. Or else a train closed up on "
                "that one, and set back."
            )
            suspects = tuple(flow.circuit[each] for each in behind)
            yield Event(LOS, circuit, off[first], on[again], False, reason, suspects)


def _occupied_ahead(flow: Flow, number: int) -> int | None:
    """The next circuit's occupancy, if that began before this one and is all that could have taken it."""
    moves, circuit, on, off = flow.moves, flow.circuit[number], flow.on[number], flow.off[number]
    if off > flow.timeline.end - moves.drop or (heading := flow.heading(number)) is None:
        return None
    if flow.seen_to_go_on(number, heading):
        return None
    ahead = moves.beside(circuit, heading, off, off)
    came_in = any(flow.off[each] <= off + moves.drop for each in moves.beside(circuit, 1 - heading, on, off))
    return ahead[0] if came_in and ahead else None


def _came_nose_to_tail(flow: Flow, number: int, reach: int = 2) -> bool:
    """Whether one of the last circuits behind showed it as one with the train ahead."""
    if not reach or flow.vacant_since(number) == -STILL:
        return False
    behind = (each.number for each in flow.moves.visit(number).sources if each.role is Role.IN)
    return any(
        flow.on[each] <= flow.on[number - 1] or _came_nose_to_tail(flow, each, reach - 1) for each in behind
    )


def _should_have_parted(flow: Flow, number: int, ahead: int) -> bool:
    """Whether an earlier circuit showed the two apart as well, and there was track enough to do so again."""
    census = Census(flow, ahead, ahead, flow.network.far_side(flow.circuit[number], flow.circuit[ahead]))
    apart = sum(len(each.gaps) > 2 for each in census.behind)
    return apart >= FEWEST_APART and len(census.ahead) >= FEWEST_BEYOND


def _showed_beyond(flow: Flow, number: int, ahead: int) -> bool:
    had_a_train = flow.vacant_since(number) >= flow.on[ahead] - flow.moves.drop
    if had_a_train:
        return not flow.went_on_alone(number, ahead)
    return bool(flow.moves.onward(number, ahead, flow.on[number], flow.off[ahead]))
