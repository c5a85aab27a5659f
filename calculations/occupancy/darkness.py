"""Finds the trains that vanished from several circuits at once.

Each of those circuits seems to hand its train to the next, so judged one at a time they excuse each other.
But with every circuit beside them vacant, there is nowhere for the train to be, whichever way it ran.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from calculations.occupancy import hirail
from calculations.occupancy.losses import MASKED, MOST_SKIPPED_SURELY
from calculations.occupancy.movements import Movements, Role, Visit
from calculations.occupancy.results import ARB, HORIZON, LOS, Event, lasting, micros
from calculations.occupancy.screen import AT_ONCE
from calculations.occupancy.timeline import STILL


def with_runs_gone_dark(moves: Movements, visits: list[Visit], events: list[Event]) -> list[Event]:
    for run in _dark_runs(moves, visits):
        off = max(moves.off[each] for each in run)
        if soon := _soon_again(moves, run, off):
            events = [*events, *_blinks(moves, soon, events)]
        elif not _shows_again(moves, run, off):
            events = _with_a_train_gone(moves, run, off, events)
    return events


def _dark_runs(moves: Movements, visits: list[Visit]) -> Iterator[list[int]]:
    """The occupancies that a train brought and that ended together, with the last to begin first."""
    off, seen = moves.off, set[int]()
    tied = (
        visit.number
        for visit in visits
        if any(abs(off[each.number] - off[visit.number]) <= AT_ONCE for each in visit.touches)
    )
    for number in chain(tied, moves.pace.screened.blinking):
        if number not in seen and off[number] <= moves.timeline.end - moves.drop:
            seen.update(run := _ending_with(moves, number))
            if len(run) > 1 and _left_nothing(moves, run) and _held_a_train(moves, run):
                yield sorted(run, key=lambda each: (-moves.on[each], each))


def _ending_with(moves: Movements, number: int) -> list[int]:
    run, off = [number], moves.off[number]
    for each in run:
        for other in moves.network.neighbours(moves.circuit[each]):
            during = moves.timeline.during(other, off - AT_ONCE, off + AT_ONCE)
            run += [e for e in during if moves.off[e] <= off + AT_ONCE and e not in run]
    return run


def _soon_again(moves: Movements, run: list[int], off: int) -> list[int]:
    again = map(moves.timeline.next_of, run)
    return [each for each in again if each is not None and moves.on[each] - off <= moves.reversal]


def _left_nothing(moves: Movements, run: list[int]) -> bool:
    network, timeline = moves.network, moves.timeline
    circuits, off = {moves.circuit[each] for each in run}, max(moves.off[each] for each in run)
    beside = {other for each in circuits for other in network.neighbours(each)} - circuits
    if any(map(network.is_open, circuits)) or moves.outages.hides(off - AT_ONCE, off + moves.drop):
        return False
    if any(moves.outages.restated(moves.circuit[each], moves.off[each]) for each in run):
        return False
    # A train that shows again has moved on meanwhile, perhaps into the next circuit.
    until = min([off + moves.drop, *(moves.on[each] - AT_ONCE for each in _soon_again(moves, run, off))])
    return not any(
        not timeline.heard[each]
        or timeline.during(each, off, max(off, until))
        or moves.outages.missed_drop(each, off, off + MASKED)
        for each in beside
    )


def _held_a_train(moves: Movements, run: list[int]) -> bool:
    """Circuits that share a bond or a room drop together. A train drops them in turn, coming from beyond."""
    first, *later = sorted(run, key=lambda each: moves.on[each])
    came = any(e.role in (Role.IN, Role.EDGE) and e.number not in run for e in moves.visit(first).sources)
    return came and any(moves.on[each] > moves.on[first] + AT_ONCE for each in later)


def _blinks(moves: Movements, again: list[int], events: list[Event]) -> Iterator[Event]:
    for number in again:
        circuit, start, end = moves.circuit[number], moves.off[number - 1], moves.on[number]
        if not any(
            e.circuit == circuit and e.kind != ARB and e.start <= end and start <= (e.end or e.start)
            for e in events
        ):
            reason = (
                f"It showed vacant for {lasting(end - start)}, and no circuit beside it showed its train."
            )
            sure = end - start >= micros(moves.thresholds.least_loss_s)
            yield Event(LOS, circuit, start, end, sure, reason)


def _shows_again(moves: Movements, run: list[int], off: int) -> bool:
    """Whether something that no later train explains shows nearby. A long train's front may already have."""
    near = {e for each in run for e in moves.network.around(moves.circuit[each], MOST_SKIPPED_SURELY + 1)}
    later = (each for circuit in near for each in moves.timeline.during(circuit, off, off + HORIZON))
    return any(moves.on[each] > moves.on[run[0]] and moves.visit(each).appears for each in later)


def _with_a_train_gone(moves: Movements, run: list[int], off: int, events: list[Event]) -> list[Event]:
    """One event stands for all that was made of those circuits one at a time."""
    network, front = moves.network, run[0]
    circuits = [moves.circuit[each] for each in run]
    about = {other for each in circuits for other in network.around(each, 1)}
    ours = [
        each
        for each in events
        if (each.circuit in about and each.kind != ARB and abs(each.start - off) <= moves.drop)
        or (each.circuit in circuits and each.kind == ARB and off - AT_ONCE <= (each.end or STILL) <= off)
    ]
    told = [each for each in ours if each.kind != ARB]
    reason = (
        f"It cleared together with {network.named(circuits[1:])}, with no neighbor taking the train over, "
        "and the train was not seen again."
    )
    event = Event(LOS, circuits[0], moves.off[front], None, True, reason)
    near_the_edge = any(map(network.is_edge, about)) and moves.run_through_after(front)
    if sure := [each for each in told if each.high]:
        standing = sure
    elif near_the_edge or hirail.may_have_left(moves, front):
        standing = told or [replace(event, high=False, reason=f"{reason} A later train has run through.")]
    else:
        standing = [event]
    return [*(each for each in events if each not in ours), *(_suspecting(e, circuits) for e in standing)]


def _suspecting(event: Event, circuits: list[int]) -> Event:
    suspects = dict.fromkeys(each for each in (*event.suspects, *circuits) if each != event.circuit)
    return replace(event, suspects=tuple(suspects))
