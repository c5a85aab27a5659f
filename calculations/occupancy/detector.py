"""Judges a log, or one period of it."""

from collections.abc import Sequence

import numpy as np

from calculations.occupancy import positions
from calculations.occupancy.losses import Losses
from calculations.occupancy.movements import Movements
from calculations.occupancy.network import Network
from calculations.occupancy.outages import Outages
from calculations.occupancy.results import Event, Flags, Judgement, Thresholds, Unjudged
from calculations.occupancy.screen import screen
from calculations.occupancy.search import Search
from calculations.occupancy.stuck import Stuck
from calculations.occupancy.timeline import STILL, Timeline


def judge(
    timeline: Timeline,
    network: Network,
    thresholds: Thresholds,
    period: tuple[int, int] = (-STILL, STILL),
    reports: Sequence[positions.Position] = (),
    unreadable: Sequence[Unjudged] = (),
) -> Judgement:
    """Report what begins in the period. The timeline should reach `HORIZON` beyond it, where the log does."""
    outages = Outages(timeline, network, thresholds, unreadable)
    moves = Movements(timeline, network, thresholds, outages)
    screened = screen(timeline, network, thresholds)
    losses = Losses(moves)
    for number in screened.broken:
        losses.check_break(number)
    visits = [moves.visit(number) for number in screened.doubtful]
    Search(losses).follow(visits)
    for number in screened.early:
        losses.check_joint(number)
    stuck = Stuck(losses)
    for visit in visits:
        stuck.check(visit)
    events = positions.compare(moves, losses.events + stuck.events, reports)

    clean = screened.through
    for visit in visits:
        clean[visit.number] = bool(visit.sources and visit.exits) and timeline.off[visit.number] < STILL
    _rule_out(clean, moves, events)
    start, end = period
    clean &= (timeline.ons >= max(start, timeline.start)) & (timeline.ons < end)
    unjudged = [*outages.spells, *outages.silences, *losses.unjudged, *stuck.unjudged()]
    return Judgement(
        sorted((each for each in events if start <= each.start < end), key=lambda e: (e.start, e.circuit)),
        sorted((each for each in unjudged if each.end >= start and each.start < end), key=lambda e: e.start),
        timeline.circuits[clean],
        timeline.ons[clean],
    )


def _rule_out(clean: Flags, moves: Movements, events: list[Event]) -> None:
    """A passage is not clean if its circuit is blamed or suspected, or if an outage hides part of it."""
    timeline = moves.timeline
    for event in events:
        for circuit in (event.circuit, *event.suspects):
            touched = timeline.during(circuit, event.start, event.end or event.start)
            clean[touched.start : touched.stop] = False
    if spells := moves.outages.spells:
        starts = np.array([*(spell.start for spell in spells), STILL + 1])
        clean &= starts[np.searchsorted([spell.end for spell in spells], timeline.ons)] > timeline.offs
