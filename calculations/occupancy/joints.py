"""Judges a gap between two circuits that is no longer than a relay's delay. A short car leaves one too."""

import numpy as np

from calculations.occupancy.losses import Losses
from calculations.occupancy.movements import Movements
from calculations.occupancy.pace import ENOUGH_PASSAGES, Seconds
from calculations.occupancy.results import SECOND, Integers
from calculations.occupancy.timeline import STILL

FEWEST_PEERS = 3
# By how much like trains overlap the joint more than this one did, for an event and for a sure one.
DOUBTFUL_S, SURE_S = 2, 4


def check_joint(losses: Losses, first: int) -> None:
    moves, screened = losses.moves, losses.moves.pace.screened
    heading = int(screened.headings[first])
    second = int(screened.takers[heading][first])
    if first in losses.gone or second in losses.found:
        return
    if moves.timeline.during(moves.circuit[first], moves.off[first] + 1, moves.on[second]):
        return
    if moves.outages.hides(moves.off[first], moves.on[second]):
        return
    short_by = _short_by(moves, first, second, heading)
    if short_by >= DOUBTFUL_S:
        losses.between(first, second, sure=short_by >= SURE_S)


def _short_by(moves: Movements, first: int, second: int, heading: int) -> float:
    """How much less this train overlapped the joint than one of its length should, in seconds."""
    usual = moves.pace.crossings(moves.circuit[first], heading)
    at = int(np.searchsorted(usual.numbers, first))
    overlap = (moves.off[first] - moves.on[second]) / SECOND
    further = _next_overlaps(moves, usual.numbers, heading)
    beside = [each for each in (usual.entry[at], further[at]) if not np.isnan(each)]
    if not beside:
        return 0
    # No slow relay gives a short car so long an overlap at the joints on both sides.
    if min(beside) * SECOND > moves.pickup:
        return float(min(beside) - moves.pickup / SECOND - overlap + DOUBTFUL_S)
    others = (usual.numbers != first) & ~np.isnan(usual.exit)
    no_longer = others & ~(usual.entry > usual.entry[at] + 0.5) & ~(further > further[at] + 0.5)
    if no_longer.sum() >= FEWEST_PEERS:
        return float(np.sort(usual.exit[no_longer])[no_longer.sum() // 10] - overlap)
    if others.sum() >= ENOUGH_PASSAGES:
        # It is among the shortest, so take off what it lacks at the other joints.
        lacks = np.fmax(usual.entry - usual.entry[at], further - further[at])
        return float(np.sort((usual.exit - np.nan_to_num(lacks))[others])[others.sum() // 4] - overlap)
    return DOUBTFUL_S if min(beside) * SECOND > moves.drop + SECOND else 0


def _next_overlaps(moves: Movements, numbers: Integers, heading: int) -> Seconds:
    """How long each of these trains overlapped the joint after the next."""
    screened, timeline = moves.pace.screened, moves.timeline
    following = screened.takers[heading][numbers]
    onward = screened.headings[following]
    third = np.where(onward == 0, screened.takers[0][following], screened.takers[1][following])
    known = (following >= 0) & (onward >= 0) & (third >= 0) & (timeline.offs[following] < STILL)
    return np.where(known, (timeline.offs[following] - timeline.ons[third]) / SECOND, np.nan)
