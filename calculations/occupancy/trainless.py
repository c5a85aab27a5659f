"""Picks out the occupancies that no train can have made, so that the gaps between them are no losses."""

from collections import Counter, defaultdict

from calculations.occupancy.flow import JOINTS, Breach, Flow
from calculations.occupancy.losses import MASKED
from calculations.occupancy.results import HORIZON


def trainless(flow: Flow, breaches: list[Breach]) -> set[int]:
    """Those that no train entered or left, while no train that was lost nearby is still missing."""
    alone = {number for number, count in Counter(each.number for each in breaches).items() if count == 2}
    vanished = defaultdict(list)
    for each in breaches:
        if not each.drop and each.number not in alone and not _had_gone_on(flow, each):
            vanished[flow.circuit[each.number]].append(each.time)
    found, before = set(), dict[int, int]()
    for number in sorted(alone):
        circuit, on = flow.circuit[number], flow.on[number]
        is_first = number == flow.timeline.first[circuit]
        # The circuit's last occupancy that had a train, or -1.
        last = before[number] = -1 if is_first else before.get(number - 1, number - 1)
        since = on - HORIZON if last < 0 else max(on - HORIZON, flow.on[last])
        near = (time for other in flow.network.around(circuit, JOINTS) for time in vanished.get(other, ()))
        if any(since <= time <= flow.off[number] for time in near):
            continue
        if not _train_beside(flow, number, since, alone):
            found.add(number)
    return found


def _train_beside(flow: Flow, number: int, since: int, alone: set[int]) -> bool:
    """Whether one touched it or had just vanished by it. That holds where the way of traffic is not known."""
    on, off = flow.on[number], flow.off[number]
    near = (
        each
        for circuit in flow.network.around(flow.circuit[number], 1)
        for each in flow.timeline.during(circuit, max(since, on - MASKED), off)
        if each not in alone
    )
    return any(flow.off[each] >= on or flow.moves.visit(each).vanishes for each in near)


def _had_gone_on(flow: Flow, clear: Breach) -> bool:
    """Whether the last train to come in was seen two circuits further on, so that only the clear was late."""
    moves, number = flow.moves, clear.number
    circuit, on = flow.circuit[number], flow.on[number]
    came = [flow.on[each] for each in moves.beside(circuit, 1 - clear.heading, on, clear.time)]
    return any(
        flow.on[each] >= max(came, default=on)
        and flow.seen_to_go_on(each, flow.network.far_side(circuit, flow.circuit[each]))
        for each in moves.beside(circuit, clear.heading, on, clear.time)
    )
