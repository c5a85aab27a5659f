"""Tells whether two occupancies in a row on one circuit are one train's, broken by a loss of shunt."""

from calculations.occupancy.movements import Movements, Role, Touch
from calculations.occupancy.network import SIDES
from calculations.occupancy.results import lasting, micros
from calculations.occupancy.screen import LONGEST_HELD_LOSS_S


def judge_break(moves: Movements, first: int) -> tuple[bool, str] | None:
    """Whether the loss is certain, and the reason. None if the circuit was right to clear."""
    return _in_one_passage(moves, first) or _with_no_second_train(moves, first)


def _with_no_second_train(moves: Movements, first: int) -> tuple[bool, str] | None:
    """With one side vacant, only the train on the other could have left and come back."""
    circuit, start, end = moves.circuit[first], moves.off[first], moves.on[first + 1]
    if end - start > moves.reversal or moves.network.is_open(circuit):
        return None
    near = [
        each for side in SIDES for each in moves.beside(circuit, side, start - moves.drop, end + moves.drop)
    ]
    if len(near) != 1 or moves.on[near[0]] > start:
        return None
    # A circuit that drops just behind a train, and outlasts it, is stuck instead.
    outlasts = moves.off[near[0]] < moves.off[first + 1] - moves.pickup
    stands = moves.off[near[0]] > end + micros(LONGEST_HELD_LOSS_S) and moves.visit(first + 1).exits
    runs_on = moves.pace.screened.through[first + 1] and moves.on[first] > moves.on[near[0]]
    if outlasts and not (stands or runs_on):
        return None
    if not all(moves.timeline.heard[each] for each in moves.network.neighbours(circuit)):
        return None
    held = f"It showed vacant for {lasting(end - start)} beside a train in {moves.code(near[0])}"
    return True, f"{held}, with no other near. No train can draw back and return so quickly."


def _in_one_passage(moves: Movements, first: int) -> tuple[bool, str] | None:
    circuit, start, end = moves.circuit[first], moves.off[first], moves.on[first + 1]
    quick = end - start <= micros(moves.thresholds.reversal_s)
    gap = f"It showed vacant for {lasting(end - start)}"
    if moves.network.is_edge(circuit):
        near = (moves.beside(circuit, side, start - moves.drop, end + moves.drop) for side in SIDES)
        if quick and not any(near):
            return True, f"{gap}, too short a time for one train to leave and another to come."
        return None
    if end - start > micros(LONGEST_HELD_LOSS_S) and not all(
        moves.beside(circuit, s, end, end) for s in SIDES
    ):
        return None
    ours = _one_passage(moves, first)
    if not ours:
        return None
    holders = [
        each.number for each in ours if moves.on[each.number] <= start and moves.off[each.number] >= end
    ]
    if not all(_saw_one_train(moves, each.number, circuit) for each in ours):
        return None
    entered = any(moves.on[each] >= moves.on[first] - moves.drop for each in holders)
    if len(holders) == 2 and entered and moves.can_span(circuit):
        sides = " and ".join(map(moves.code, holders))
        return True, f"{gap} while one train occupied {sides}, on both sides of it."
    if len({each.side for each in moves.visit(first).sources if each.role is not Role.OUT}) > 1:
        return None  # A second train was waiting on the other side.
    if len(holders) == 1 and end - start <= micros(LONGEST_HELD_LOSS_S):
        verdict = "No train can draw back and return so quickly" if quick else "The train may have shunted"
        return quick, f"{gap} under a train that was also in {moves.code(holders[0])}. {verdict}."
    passing = any(moves.on[each.number] <= start and each.role is not Role.OUT for each in ours) and not any(
        moves.off[each.number] < end for each in ours if moves.on[each.number] > moves.on[first] + moves.drop
    )
    if quick and not holders and passing and moves.visit(first).sources:
        return True, f"{gap} with no neighbor taking the train over, then showed it again."
    return None


def _one_passage(moves: Movements, first: int) -> list[Touch]:
    """The neighbors' occupancies that go with the two, if there is at most one on each side."""
    on, off = moves.on, moves.off
    before, after = moves.visit(first), moves.visit(first + 1)
    if any(each.role is Role.IN and each not in before.sources for each in after.sources):
        return []
    if any(each.role is Role.OUT and each not in after.touches for each in before.exits):
        return []
    ours = [
        each
        for each in dict.fromkeys(before.touches + after.touches)
        if not (each.role is Role.OUT and on[each.number] < on[first] - moves.drop)  # The train ahead.
        and not (
            each.role is Role.IN and on[each.number] > on[first + 1] and off[each.number] > off[first + 1]
        )
    ]
    return ours if len({each.side for each in ours}) == len(ours) else []


def _saw_one_train(moves: Movements, number: int, beside: int) -> bool:
    """A neighbor that is stuck, or that two trains share, does not show that they are one."""
    on, off = moves.on[number], min(moves.off[number], moves.timeline.end)
    far = moves.network.far_side(beside, moves.circuit[number])
    touches = moves.touches(number, far)
    came = [e for e in touches if e.role is not Role.OUT and moves.off[e.number] <= off + moves.pickup]
    went = [e for e in touches if e.role is not Role.IN and moves.on[e.number] >= on - moves.drop]
    return max(len(came), len(went)) < 2 and on >= moves.timeline.start and not moves.outages.hides(on, off)
