"""Judges a log, or one period of it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from calculations.occupancy import causes, positions, power, rooms
from calculations.occupancy.arrivals import from_nowhere
from calculations.occupancy.blind import Blind, Known, Period, set_aside_work
from calculations.occupancy.darkness import with_runs_gone_dark
from calculations.occupancy.flow import Flow
from calculations.occupancy.joints import check_joint
from calculations.occupancy.lengths import LeftBehind, left_behind, shrinkages
from calculations.occupancy.losses import MASKED, Losses
from calculations.occupancy.movements import Movements, Visit
from calculations.occupancy.network import Network
from calculations.occupancy.outages import Outages
from calculations.occupancy.pace import Pace
from calculations.occupancy.results import ARB, Event, Flags, Judgement, Note, Thresholds, Unjudged, micros
from calculations.occupancy.screen import AT_ONCE, EVERYTHING, Focus, screen
from calculations.occupancy.search import Search
from calculations.occupancy.stuck import Stuck
from calculations.occupancy.switching import Switching
from calculations.occupancy.timeline import STILL, Timeline
from calculations.occupancy.turns import Turn, check_turns, set_aside_turns
from calculations.occupancy.weighing import weigh

IN_WORK = "Work was declared on it."
MAY_BE_LATE = " The next room has had no row since, so its file may only be late."
NOTHING_KNOWN = Known()


def judge(
    timeline: Timeline,
    network: Network,
    thresholds: Thresholds,
    period: tuple[int, int] = (-STILL, STILL),
    reports: Sequence[positions.Position] = (),
    unreadable: Sequence[Unjudged] = (),
    known: Known = NOTHING_KNOWN,
    focus: Focus = EVERYTHING,
) -> Judgement:
    """Report what begins in the period. The timeline should reach `HORIZON` beyond it, where the log does."""
    start, end = period
    screened = screen(timeline, network, thresholds, focus)
    outages = Outages(timeline, network, thresholds, unreadable)
    moves = Movements(Pace(timeline, network, screened, micros(thresholds.drop_delay_s)), thresholds, outages)
    turns = set_aside_turns(moves)
    visits = [moves.visit(number) for number in screened.doubtful]
    flow = Flow(moves)
    shrunk = shrinkages(flow)
    events, unjudged, unheralded = _faults(flow, visits, turns, left_behind(flow, shrunk))
    arrivals = from_nowhere(moves, unheralded, events)
    events += arrivals.events

    unpowered = list(rooms.power_losses(moves, [*screened.doubtful, *screened.twinned]))
    silences = list(rooms.silences(moves, _with_power(moves, visits, unpowered), known.running))
    notes = [*unpowered, *(each.note for each in silences)]
    blind = _blind(moves, notes, known)
    surely_blind = _blind(moves, [*unpowered, *(each.note for each in silences if each.sure)], known)
    events = list(_not_hidden(events, blind, surely_blind))
    events += [each for note in unpowered for each in power.trains_lost(moves, note, known.awaited)]
    events = positions.compare(moves, events, reports)
    work = [each for each in known.work if each.end >= timeline.start and each.start <= timeline.end]
    passed = _passages(moves, visits, events, [*blind.periods, *work])
    passed[[*shrunk, *arrivals.left_by]] = False

    events, set_aside = set_aside_work(moves, events, work)
    events, vehicles = causes.vehicles(moves, events, passed)
    events = causes.worse_readings(moves, causes.bobbing(moves, events))
    unjudged += [*outages.spells, *outages.silences, *_unseen(moves, notes, work, known)]
    notes += [*set_aside, *vehicles, *causes.bonds(moves, events), *causes.bounces(moves, start, end)]

    passed &= (timeline.ons >= max(start, timeline.start)) & (timeline.ons < end)
    at_edge = timeline.spread(network.edges)
    clean = passed & ~at_edge
    return Judgement(
        sorted((each for each in events if start <= each.start < end), key=lambda e: (e.start, e.circuit)),
        sorted((each for each in unjudged if each.end >= start and each.start < end), key=lambda e: e.start),
        timeline.circuits[clean],
        timeline.ons[clean],
        timeline.circuits[passed & at_edge],
        sorted((each for each in notes if start <= each.start < end), key=lambda each: each.start),
    )


def _faults(
    flow: Flow, visits: list[Visit], turns: list[Turn], lost: Iterable[LeftBehind]
) -> tuple[list[Event], list[Unjudged], list[Visit]]:
    """Follow each train that the screen could not, and weigh the result against the traffic about it."""
    screened, losses = flow.pace.screened, Losses(flow.moves)
    for number in screened.broken:
        losses.check_break(number)
    Search(losses).follow(visits)
    for first, second in screened.early:
        check_joint(losses, first, second)
    check_turns(losses, turns, visits)
    stuck = Stuck(losses)
    for visit in visits:
        stuck.check(visit)
    events = weigh(flow, losses.events + stuck.events, lost)
    events = with_runs_gone_dark(flow.moves, visits, Switching(flow.moves, events).mended())
    return events, [*losses.unjudged, *stuck.unjudged()], stuck.unheralded


def _blind(moves: Movements, notes: list[Note], known: Known) -> Blind:
    blind = Blind(moves)
    for note in notes:
        blind.add(note.circuits, note.start, note.end or moves.timeline.end, quiet=note.kind == rooms.SILENT)
    for each in known.awaited:
        blind.await_rows(each)
    return blind


def _with_power(moves: Movements, visits: list[Visit], unpowered: list[Note]) -> list[Visit]:
    down = {
        each
        for note in unpowered
        for circuit in note.circuits
        for each in moves.timeline.during(circuit, note.start + AT_ONCE, note.end or moves.timeline.end)
    }
    return [each for each in visits if each.number not in down]


def _not_hidden(events: list[Event], blind: Blind, surely_blind: Blind) -> Iterator[Event]:
    """A train that was never seen again is not excused by a room that only may be silent."""
    for event in events:
        if not blind.hides(event):
            yield event
        elif event.kind != ARB and event.end is None and not surely_blind.hides(event):
            yield replace(event, high=False, reason=event.reason + MAY_BE_LATE)


def _unseen(moves: Movements, notes: list[Note], work: list[Period], known: Known) -> Iterator[Unjudged]:
    for note in notes:
        yield Unjudged(note.start, note.end or moves.timeline.end, note.reason, note.circuits[0])
    for circuits, start, end in known.awaited:
        if circuits and end < STILL:
            yield Unjudged(start, end, "Its logger did not record this period.", min(circuits))
    for each in work:
        yield Unjudged(each.start, each.end, IN_WORK, each.circuit)


def _passages(moves: Movements, visits: list[Visit], events: list[Event], blind: list[Period]) -> Flags:
    """The occupancies that were surely one train, seen to come and seen to go, with nothing against them."""
    timeline, screened = moves.timeline, moves.pace.screened
    passed = screened.through & ~timeline.flickered
    for visit in visits:
        passed[visit.number] = moves.was_seen_whole(visit) and not timeline.flickered[visit.number]
    passed[moves.pace.cleared_too_soon()] = False
    for first in screened.broken:
        if moves.may_be_one_train(first):
            passed[first : first + 2] = False
    doubted = [
        Period(circuit, event.start, event.end or event.start)
        for event in events
        for circuit in (event.circuit, *event.suspects)
    ]
    # A train that is still missing may be in any circuit that is suspected, however that last cleared.
    doubted += [
        Period(circuit, event.start - MASKED, event.start)
        for event in events
        if event.kind != ARB and event.end is None
        for circuit in event.suspects
    ]
    for each in (*doubted, *blind):
        touched = timeline.during(*each)
        passed[touched.start : touched.stop] = False
    if spells := moves.outages.spells:
        starts = np.array([*(spell.start for spell in spells), STILL + 1])
        passed &= starts[np.searchsorted([spell.end for spell in spells], timeline.ons)] > timeline.offs
    return passed
