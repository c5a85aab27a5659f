"""Finds where less went on than came in: a train that was lost close behind one that kept moving.

The two may never have shown apart. But a train keeps its length, which is how far its front has run by the
time its rear leaves a joint. Two trains that close up look shorter too, so each event is of low confidence.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from calculations.occupancy.flow import TRACED, Flow
from calculations.occupancy.results import LOS, SECOND, Event
from calculations.occupancy.timeline import STILL

# A stop or a slow relay spoils the length at one joint, so this many are measured each way, and two at least.
JOINTS_MEASURED = 3
# The scan and the relays may add this much to a train's time over a joint.
SLACK_S = 2.0
# For an event, what came must be this much longer than what went on, and by a car and the gap before it.
LONGER, LEAST_FT = 1.15, 110
# A rear that brakes as it leaves a circuit can make the train seem this much longer.
BRAKING = 1.5


@dataclass(slots=True)
class Crossing:
    """When the front of one or more trains came into a circuit, and when their rear left it."""

    entered: int
    left: int
    feet: float


class Shrinkage(NamedTuple):
    """The least length that `came`, the most that `went` on, and the length as it was `leaving`."""

    came: float
    leaving: float
    went: float
    ahead: int

    @property
    def is_plain(self) -> bool:
        return self.came > max(LONGER * self.went, self.went + LEAST_FT)

    @property
    def left_whole(self) -> bool:
        return self.came / LONGER <= self.leaving <= self.came * BRAKING


class LeftBehind(NamedTuple):
    """Unless it `is_plain`, the event stands only where something else is amiss with the occupancy."""

    number: int
    event: Event
    is_plain: bool


def shrinkages(flow: Flow) -> dict[int, Shrinkage]:
    """The occupancies that less seems to have left than entered. None of them is a clean passage."""
    waiting, found = _suspects(flow), {}
    while waiting:
        if each := _shrinkage(flow, number := waiting.pop()):
            found[number] = each
            waiting |= {each.ahead}.difference(found)
    for number in flow.pace.shortened_at_stops(SLACK_S, LONGER):
        about = (number, *_ahead(flow, number, flow.pace.screened.headings.item(number))[:2])
        known = any(found[each].is_plain for each in about if each in found)
        if not known and (each := _across_a_stop(flow, number)) and (each.is_plain or number not in found):
            found[number] = each
    return found


def left_behind(flow: Flow, found: dict[int, Shrinkage]) -> Iterator[LeftBehind]:
    """Circuits in a row may each fit. The one to blame is the first that the whole length did not leave."""
    for first in sorted(found.keys() - {each.ahead for each in found.values()}):
        row = [first]
        while found[row[-1]].ahead in found and len(row) < TRACED:
            row.append(found[row[-1]].ahead)
        number = next((each for each in row if not found[each].left_whole), row[-1])
        came, _, went, _ = found[number]
        reason = (
            f"About {round(came, -1):,.0f} ft of train came into it, and only {round(went, -1):,.0f} ft went "
            "on. Either it lost some cars or a second train close behind the first, or two trains closed up."
        )
        suspects = tuple(flow.circuit[each] for each in row if each != number)
        event = Event(LOS, flow.circuit[number], flow.off[number], None, False, reason, suspects)
        yield LeftBehind(number, event, any(found[each].is_plain for each in row))


def _suspects(flow: Flow) -> set[int]:
    """Beside the plain passages: what no train left, and what held one train as another came in."""
    found = set(flow.pace.shortened(SLACK_S))
    for number in flow.pace.screened.doubtful:
        visit, on = flow.moves.visit(number), flow.on[number]
        if visit.vanishes:
            found.add(number)
        elif visit.sources and all(flow.on[each.number] < on for each in visit.exits):
            found.update(each.number for each in visit.exits if each not in visit.sources)
    return found


def _shrinkage(flow: Flow, number: int) -> Shrinkage | None:
    heading = flow.pace.screened.headings.item(number)
    if heading < 0 and (_may_be_cars(flow, number) or (heading := flow.heading(number)) is None):
        return None
    if flow.off[number] == STILL or not flow.network.lengths[flow.circuit[number]]:
        return None
    if len(behind := list(_behind(flow, number, heading))) < 2:
        return None
    if len(ahead := _ahead(flow, number, heading)) < 3:
        return None
    way, at = [*behind[::-1], *(_crossing(flow, e, e) for e in (number, *ahead))], len(behind)
    came = min(_length(way, joint, min, SLACK_S) for joint in range(1, at + 1))
    went = 0.0
    for joint in range(at + 2, len(way))[:JOINTS_MEASURED]:
        if (went := max(went, _length(way, joint, max))) >= came:
            return None
    if not went or flow.trains_in(number, number, [heading], heading) == 2:
        return None
    return Shrinkage(came, _length(way, at + 1, min, SLACK_S), went, ahead[0])


def _across_a_stop(flow: Flow, number: int) -> Shrinkage | None:
    """Only the joints that the train crossed wholly before it stopped, and after, give its length."""
    heading = flow.pace.screened.headings.item(number)
    behind, ahead = list(_behind(flow, number, heading, TRACED // 2)), _ahead(flow, number, heading)
    way, at = [*behind[::-1], *(_crossing(flow, e, e) for e in (number, *ahead))], len(behind)
    before = [joint for joint in range(1, at) if way[joint - 1].left <= way[at].entered][-JOINTS_MEASURED:]
    after = range(at + 2, len(way))[:JOINTS_MEASURED]
    if len(before) < 2 or len(after) < JOINTS_MEASURED or flow.pace.is_two_way(flow.circuit[number]):
        return None
    came = min(_length(way[: at + 1], joint, min, SLACK_S) for joint in before)
    went = max(_length(way, joint, max) for joint in after)
    if went >= came or flow.trains_in(number, number, [heading], heading) == 2:
        return None
    return Shrinkage(came, went, went, ahead[0])


def _may_be_cars(flow: Flow, number: int) -> bool:
    """Where trains turn, part of one may be left and later drawn off."""
    return flow.pace.is_two_way(flow.circuit[number]) and not flow.moves.visit(number).vanishes


def _length(
    way: list[Crossing], joint: int, choose: Callable[[list[float]], float], slack_s: float = 0
) -> float:
    """How far the front had run from the start of `way[joint]` when the rear left there.

    Within a circuit, `choose` takes its speed from among those over that circuit and the two beside it.
    """
    left, at = way[joint - 1].left - slack_s * SECOND, joint
    while at + 1 < len(way) and way[at + 1].entered <= left:
        at += 1
    about = way[max(min(at - 1, len(way) - 3), 0) : at + 3]
    speed = choose([one.feet / max(other.entered - one.entered, SECOND) for one, other in pairwise(about)])
    within = speed * (left - way[at].entered)
    return sum(each.feet for each in way[joint:at]) + (min(within, way[at].feet) if way[at + 1 :] else within)


def _crossing(flow: Flow, front: int, rear: int) -> Crossing:
    return Crossing(flow.on[front], flow.off[rear], flow.network.lengths[flow.circuit[front]] or 0)


def _ahead(flow: Flow, number: int, heading: int) -> list[int]:
    """The occupancies that its front began, while each is the only one and its rear is still measured."""
    moves, on, off, circuit = flow.moves, flow.on, flow.off, flow.circuit
    way: list[int] = []
    while len(way) <= JOINTS_MEASURED + 1 or (
        len(way) < TRACED and on[way[-2]] <= off[way[JOINTS_MEASURED - 1]]
    ):
        touching = moves.beside(circuit[number], heading, on[number], off[number] + moves.drop)
        ours = [each for each in touching if on[each] >= on[number] - moves.drop]
        if len(ours) != 1 or not flow.network.lengths[circuit[ours[0]]]:
            break
        number, heading = ours[0], flow.network.far_side(circuit[number], circuit[ours[0]])
        way.append(number)
    return way


def _behind(flow: Flow, number: int, heading: int, reach: int = JOINTS_MEASURED) -> Iterator[Crossing]:
    """The circuits that its trains came over, for as long as no others used them."""
    moves, on, off, network = flow.moves, flow.on, flow.off, flow.network
    front, rear, side = number, number, 1 - heading
    for _ in range(reach):
        here = flow.circuit[front]
        feeding = moves.beside(here, side, on[front] - moves.drop, off[rear])
        feeding = [e for e in feeding if e == feeding[0] or off[e] <= off[rear] + moves.drop]
        if not feeding or on[feeding[0]] > on[front]:
            return
        other, start, end = flow.circuit[feeding[0]], on[feeding[0]], off[feeding[-1]]
        fed = moves.beside(other, network.side_of(other, here), start, end)
        if any(not front <= e <= rear and on[e] >= start - moves.drop for e in fed):
            return
        if other != flow.circuit[feeding[-1]] or not network.lengths[other] or end == STILL:
            return
        front, rear, side = feeding[0], feeding[-1], network.far_side(here, other)
        yield _crossing(flow, front, rear)
