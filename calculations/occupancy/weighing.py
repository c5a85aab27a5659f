"""Sets what following each train found against what the one-way traffic about it allows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, product

from calculations.occupancy import extras
from calculations.occupancy.closing import came_back, faded, hidden_exits
from calculations.occupancy.extras import TWO_TRAINS
from calculations.occupancy.flow import Flow
from calculations.occupancy.lengths import LeftBehind
from calculations.occupancy.losses import MASKED
from calculations.occupancy.network import SIDES
from calculations.occupancy.results import ARB, LOS, SECOND, Event
from calculations.occupancy.stories import Stories

# Two events are accounts of one fault if they are this close in time, and within two joints.
SAME_TIME, LONG = 10 * SECOND, 300 * SECOND


def weigh(flow: Flow, followed: list[Event], left_behind: Iterable[LeftBehind]) -> list[Event]:
    """Where both name the same circuit, the first account stands. Where they differ, the traffic's does."""
    screened = flow.pace.screened
    told = list(Stories(flow).tell(flow.breaches([*screened.doubtful, *screened.odd, *flow.pace.hasty()])))
    by_circuit = defaultdict(list)
    for event in told:
        by_circuit[event.circuit].append(event)
    kept, repeated = [], set[int]()
    for event in followed:
        about = flow.network.around(event.circuit, 2) if by_circuit else []
        rivals = [each for circuit in about for each in by_circuit.get(circuit, ()) if _meet(each, event)]
        rivals = [each for each in rivals if not (_ends_before(each, event) or _ends_before(event, each))]
        if same := [each for each in rivals if _agree(each, event) and event.end is not None]:
            repeated.update(map(id, same))
            kept.append(event)
        elif not rivals:
            kept += _unless_two_trains(flow, event)
        elif _stands(flow, event, rivals):
            repeated.update(map(id, rivals))
            kept.append(event)
    kept += [each for each in told if id(each) not in repeated]
    kept += list(_uncounted(flow, kept))
    for lost in came_back(flow):
        # The drop that ended it may have been taken for one with no train. The worse reading counts.
        others = [e for e in kept if e.high or (e.kind, e.circuit, e.start) != (ARB, lost.circuit, lost.end)]
        kept = kept if _is_a_known_loss(flow, lost, others) else [*others, lost]
    kept += [
        each for each in chain(hidden_exits(flow), faded(flow)) if not _is_a_known_loss(flow, each, kept)
    ]
    for each in left_behind:
        kept = _with_a_train_left_behind(flow, each, kept)
    return kept


def _with_a_train_left_behind(flow: Flow, left: LeftBehind, events: list[Event]) -> list[Event]:
    """It is what kept the circuit occupied, and the train ahead going on did not end its loss."""
    lost, about = left.event, flow.network.around(left.event.circuit, 1)
    near = [e for e in events if e.circuit in about and flow.on[left.number] < e.start <= lost.start + MASKED]
    if any(each.kind == LOS and each.end is None for each in near):
        return events
    if unended := [each for each in near if each.kind == LOS and each.end == each.start]:
        return [replace(each, end=None) if each is unended[0] else each for each in events]
    stuck = [e for e in near if (e.kind, e.circuit, e.end) == (ARB, lost.circuit, lost.start)]
    others = [each for each in events if each not in stuck]
    if not (left.is_plain or stuck) or _is_a_known_loss(flow, lost, others):
        return events
    return [*others, lost]


def _is_a_known_loss(flow: Flow, event: Event, events: list[Event]) -> bool:
    about = flow.network.around(event.circuit, 2)
    near = (
        each
        for each in events
        if each.circuit in about and (each.kind != ARB or each.circuit == event.circuit)
    )
    return any(_meet(each, event) or _share_an_occupancy(flow, each, event) for each in near)


def _meet(one: Event, other: Event) -> bool:
    """A long event may have others within it, so only its ends count against another circuit's."""
    whole = _agree(one, other)
    pairs = product(_periods(one, whole), _periods(other, whole))
    return any(a[0] <= b[1] + SAME_TIME and b[0] <= a[1] + SAME_TIME for a, b in pairs)


def _ends_before(earlier: Event, event: Event) -> bool:
    """Whether the train was found again in the circuit, before that lost it for good."""
    for_good = event.kind == LOS and event.end is None
    return for_good and _agree(earlier, event) and earlier.end is not None and earlier.end < event.start


def _periods(event: Event, whole: bool) -> list[tuple[int, int]]:
    start, end = event.start, event.end or event.start
    return [(start, end)] if whole or end - start <= LONG else [(start, start), (end, end)]


def _agree(one: Event, other: Event) -> bool:
    return one.circuit == other.circuit and (one.kind == ARB) == (other.kind == ARB)


def _stands(flow: Flow, event: Event, rivals: list[Event]) -> bool:
    """Whether what following the train found holds against the traffic's accounts of it."""
    elsewhere = all(each.circuit != event.circuit for each in rivals)
    doubtful = not any(each.high for each in rivals)
    if elsewhere and event.end is not None and flow.pace.is_two_way(event.circuit):
        # They suppose that no train turned back.
        return event.high or doubtful or all(each.circuit in event.suspects for each in rivals)
    if not doubtful:
        return False
    if event.end is None and event.kind == LOS:
        return all(each.kind != ARB for each in rivals) and event.high and not _went_on(flow, event, rivals)
    if all(each.circuit in event.suspects for each in rivals):
        return True
    if event.kind == LOS and all(event.circuit in each.suspects for each in rivals):
        return True
    if event.kind == ARB and all(each.kind == LOS for each in rivals) and _left_nothing(flow, event):
        return True
    return event.high and elsewhere and not _is_crowded(flow, event)


def _went_on(flow: Flow, lost: Event, rivals: list[Event]) -> bool:
    """Whether the traffic shows the train beyond another circuit, and a later one has run through."""
    found = any(each.end is not None and each.circuit != lost.circuit for each in rivals)
    last = flow.timeline.during(lost.circuit, lost.start, lost.start)
    return found and any(map(flow.moves.run_through_after, last))


def _left_nothing(flow: Flow, stuck: Event) -> bool:
    """Had the circuit lost a train when it cleared, the next to come would have left it as two."""
    for number in flow.timeline.during(stuck.circuit, stuck.start, stuck.start)[:1]:
        following, heading = flow.timeline.next_of(number), flow.heading(number)
        if following is not None and heading is not None and flow.moves.visit(following).sources:
            return flow.trains_in(following, following, [heading], heading) == 1
    return False


def _is_crowded(flow: Flow, event: Event) -> bool:
    start, end = event.start - SAME_TIME, (event.end or event.start) + SAME_TIME
    return any(
        len(flow.timeline.during(each, start, end)) > 1 for each in flow.network.around(event.circuit, 2)[1:]
    )


def _unless_two_trains(flow: Flow, event: Event) -> list[Event]:
    """An event that breaches nothing may have taken two trains for one."""
    touched = flow.timeline.during(event.circuit, event.start, event.start)
    if not touched or event.end is None:
        return [event]
    if (heading := flow.heading(first := touched[0])) is None:
        return [_unless_a_queue(flow, event, first)]
    if event.kind == ARB:
        return _unless_one_stayed(flow, event, first, heading)
    if not _is_gap(flow, event, first) or not _could_be_two(flow, first, heading):
        return [event]
    trains = flow.trains_in(first, first + 1, SIDES, heading)
    if trains == 2:
        return []
    if event.high and (
        trains == 0 or _is_shortest(flow, event.circuit) or _seems_short(flow, first, heading)
    ):
        return [replace(event, high=False, reason=event.reason + TWO_TRAINS)]
    return [event]


def _is_gap(flow: Flow, event: Event, first: int) -> bool:
    following = flow.timeline.next_of(first)
    return following is not None and (flow.off[first], flow.on[following]) == (event.start, event.end)


def _unless_a_queue(flow: Flow, event: Event, first: int) -> Event:
    """Trains that stand in a queue make no plain passage, so nothing nearby shows which way they run."""
    if not (event.high and _is_gap(flow, event, first) and flow.moves.may_be_one_train(first)):
        return event
    one_way = _is_shortest(flow, event.circuit) and any(
        flow.pace.runs_one_way(event.circuit, side) for side in SIDES
    )
    return replace(event, high=False, reason=event.reason + TWO_TRAINS) if one_way else event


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
    doubted = 0 in counts or (event.high and extras.may_have_left_later(flow, number, heading))
    return [replace(event, high=False, reason=event.reason + TWO_TRAINS) if doubted else event]


def _could_be_two(flow: Flow, first: int, heading: int) -> bool:
    moves, circuit, off, on = flow.moves, flow.circuit[first], flow.off[first], flow.on[first + 1]
    return bool(moves.beside(circuit, heading, off, off) and moves.beside(circuit, 1 - heading, on, on))


def _is_shortest(flow: Flow, circuit: int) -> bool:
    """The gap between two trains shows only in a circuit shorter than it."""
    lengths = flow.network.lengths
    own = lengths[circuit]
    return own is not None and any(own < (lengths[each] or 0) for each in flow.network.neighbours(circuit))


def _seems_short(flow: Flow, number: int, heading: int) -> bool:
    """With no lengths, whether the train's front crossed it in less time than the circuit behind."""
    moves, circuit, on = flow.moves, flow.circuit[number], flow.on[number]
    behind = moves.beside(circuit, 1 - heading, on, on)
    ahead = moves.beside(circuit, heading, flow.off[number], flow.off[number])
    if not (behind and ahead) or all(flow.network.lengths[flow.circuit[e]] for e in (number, behind[0])):
        return False
    return bool(0 < flow.on[ahead[0]] - on < on - flow.on[behind[0]] - moves.drop)


def _share_an_occupancy(flow: Flow, one: Event, other: Event) -> bool:
    ours, theirs = (flow.timeline.during(e.circuit, e.start, e.end or e.start) for e in (one, other))
    return not set(ours).isdisjoint(theirs)


def _uncounted(flow: Flow, events: list[Event]) -> Iterator[Event]:
    """What takes a train that no other circuit shows, unless an event close by accounts for it."""
    screened, explained = flow.pace.screened, defaultdict(list)
    for each in events:
        explained[each.circuit].append(each)
    gaps = (extras.lone_gap(flow, each) for each in screened.broken)
    stays = (extras.lone_stay(flow, each) for each in screened.doubtful)
    for event in filter(None, chain(stays, gaps)):
        about = flow.network.around(event.circuit, 1)
        near = [each for other in about for each in explained.get(other, ())]
        if event.kind == ARB:  # A doubtful loss that suspects this very circuit does not account for it.
            near = [each for each in near if each.high or each.suspects != (event.circuit,)]
        if not any(_meet(each, event) or _share_an_occupancy(flow, each, event) for each in near):
            explained[event.circuit].append(event)
            yield event
