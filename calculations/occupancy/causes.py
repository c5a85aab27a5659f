"""Makes one event of what has one cause: a vehicle, a bond, a bouncing contact, a circuit that bobs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calculations.occupancy.movements import Movements
from calculations.occupancy.results import ARB, LOS, SECOND, Event, Flags, Note, lasting

VEHICLE, BOND, BOUNCE = "vehicle", "bond", "bounce"
# One vehicle's losses follow each other within this time and this many joints.
VEHICLE_GAP, VEHICLE_JOINTS = 120 * SECOND, 3
FEWEST_CIRCUITS = 3
# Where it shunted well before and after, it takes this many circuits to blame the vehicle.
CERTAINLY_VEHICLE = 5
# A bob is a drop with no train that lasts at most this long. Those this close together are one event.
LONGEST_BOB, BOB_GAP = 60 * SECOND, 600 * SECOND
SURELY_BOBBING = 3


def vehicles(moves: Movements, events: list[Event], passed: Flags) -> tuple[list[Event], list[Note]]:
    """A vehicle's losses count as doubts against each circuit until that has shown a later train."""
    replaced: dict[int, list[Event]] = {}
    notes = []
    for trail in _trails(moves, events):
        losses = [each for each in trail if each.kind != ARB]
        circuits = tuple(dict.fromkeys(each.circuit for each in losses))
        # A loss that only an appearance points to may have been another vehicle's, long before.
        timed = [each for each in losses if each.kind != LOS or each.end != each.start]
        if min(len({each.circuit for each in timed}), len({each.start for each in timed})) < FEWEST_CIRCUITS:
            continue
        start, end = trail[0].start, max(each.end or each.start for each in trail)
        if len(circuits) < CERTAINLY_VEHICLE and _shunted_well_at_both_ends(moves, losses, passed):
            continue
        for event in trail:
            cleared = event.end is not None and _shows_a_later_train(moves, event.circuit, end, passed)
            reason = f"{event.reason} The same vehicle shunted badly on other circuits."
            replaced[id(event)] = [] if cleared else [replace(event, high=False, reason=reason)]
        ends = f"from {moves.network.codes[circuits[0]]} to {moves.network.codes[circuits[-1]]}"
        reason = f"One vehicle was lost {len(losses)} times on {len(circuits)} circuits: it shunts badly."
        notes.append(Note(VEHICLE, f"A vehicle running {ends}", circuits, start, end, reason))
    return [each for event in events for each in replaced.get(id(event), [event])], notes


def _trails(moves: Movements, events: list[Event]) -> list[list[Event]]:
    """Each loss with the events that follow it along the track."""
    trails: list[list[Event]] = []
    recent: list[list[Event]] = []
    for event in sorted(events, key=lambda each: each.start):
        recent = [each for each in recent if (each[-1].end or each[-1].start) + VEHICLE_GAP >= event.start]
        near = moves.network.around(event.circuit, VEHICLE_JOINTS) if recent else []
        trail = next((each for each in recent if each[-1].circuit in near), None)
        is_brief = event.end is not None and event.end - event.start <= LONGEST_BOB
        if trail and (event.kind != ARB or is_brief):
            trail.append(event)
        elif event.kind != ARB:
            trails.append([event])
            recent.append(trails[-1])
    return trails


def _shunted_well_at_both_ends(moves: Movements, losses: list[Event], passed: Flags) -> bool:
    bad = {each.circuit for each in losses}

    def seen_beside(event: Event, start: int, end: int) -> bool:
        beside = set(moves.network.around(event.circuit, VEHICLE_JOINTS)) - bad
        plain = (passed[each] for other in beside for each in moves.timeline.during(other, start, end))
        return sum(plain) >= 2

    first, last = losses[0].start, losses[-1].end or losses[-1].start
    return seen_beside(losses[0], first - VEHICLE_GAP, first) and seen_beside(
        losses[-1], last, last + VEHICLE_GAP
    )


def _shows_a_later_train(moves: Movements, circuit: int, after: int, passed: Flags) -> bool:
    later = moves.timeline.during(circuit, after, moves.timeline.end)
    return any(passed[each] and moves.on[each] > after for each in later)


def bonds(moves: Movements, events: list[Event]) -> Iterator[Note]:
    """Two adjoining circuits that fail in the same way at the same time. Neither can be trusted meanwhile."""
    by_circuit = defaultdict(list)
    for event in events:
        by_circuit[event.circuit, event.kind].append(event)
    for event in events:
        for other in moves.network.neighbours(event.circuit):
            alike = by_circuit.get((other, event.kind), ()) if other > event.circuit else ()
            if any(_together(each, event, moves.drop) for each in alike):
                pair = (event.circuit, other)
                reason = (
                    f"{moves.network.named(pair)} failed together ({event.kind.upper()}), "
                    "so suspect the bond or the joint between them."
                )
                subject = f"The bond between {moves.network.named(pair)}"
                yield Note(BOND, subject, pair, event.start, event.end, reason)


def _together(one: Event, other: Event, within: int) -> bool:
    return abs(one.start - other.start) <= within and abs((one.end or 0) - (other.end or 0)) <= within


def bounces(moves: Movements, start: int, end: int) -> Iterator[Note]:
    """One note for each circuit whose contact bounced in the period."""
    found = moves.timeline.bounces
    found = found.take(np.flatnonzero((found.time >= start) & (found.time < end)))
    circuits, firsts, counts = np.unique(found.circuit, return_index=True, return_counts=True)
    for circuit, first, count in zip(circuits.tolist(), firsts.tolist(), counts.tolist(), strict=True):
        times = "once" if count == 1 else f"{count:,} times"
        reason = f"Its contact bounced {times}, clearing too briefly for any signal to follow."
        period = int(found.time[first]), int(found.time[first + count - 1])
        yield Note(BOUNCE, moves.network.codes[circuit], (circuit,), *period, reason)


def bobbing(moves: Movements, events: list[Event]) -> list[Event]:
    """Count the drops with no train, and join those of one circuit that come close together."""
    joined: list[Event] = []
    latest: dict[int, Event] = {}
    for event in sorted(events, key=lambda each: each.start):
        if not _is_a_bob(moves, event):
            joined.append(event)
            continue
        spell = latest.get(event.circuit)
        if spell is None or event.start - (spell.end or 0) > BOB_GAP:
            latest[event.circuit] = replace(event, bobs=1)
            joined.append(latest[event.circuit])
            continue
        spell.bobs, spell.end = spell.bobs + 1, event.end
        often = spell.bobs >= SURELY_BOBBING and not moves.network.is_open(event.circuit)
        spell.high = spell.high or event.high or often
        spell.reason = f"It bobbed: it dropped and cleared {spell.bobs:,} times with no train."
    return joined


def _is_a_bob(moves: Movements, event: Event) -> bool:
    if event.kind != ARB or event.end is None or event.end - event.start > LONGEST_BOB:
        return False
    return any(
        moves.on[each] == event.start
        for each in moves.timeline.during(event.circuit, event.start, event.start)
    )


def worse_readings(moves: Movements, events: list[Event]) -> list[Event]:
    """A brief, doubtful ARB just after a train is as well explained by a loss of shunt, which counts."""
    return [_as_loss(moves, event) or event for event in events]


def _as_loss(moves: Movements, event: Event) -> Event | None:
    if event.kind != ARB or event.high or event.bobs > 1 or event.end is None:
        return None
    if event.end - event.start > 2 * moves.reversal:
        return None
    lately = moves.timeline.during(event.circuit, event.start - moves.reversal, event.start)
    cleared = [
        moves.off[each] for each in lately if moves.off[each] < event.start and moves.visit(each).sources
    ]
    if not cleared:
        return None
    reason = (
        f"It showed vacant for {lasting(event.start - cleared[-1])} just after a train, then occupied again. "
        "Either it lost the rear of that train, or it dropped with no train."
    )
    return Event(LOS, event.circuit, cleared[-1], event.start, False, reason)
