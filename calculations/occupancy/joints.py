"""Judges a gap between two circuits that is no longer than a relay's delay. A short car leaves one too."""

from math import isnan

import numpy as np

from calculations.occupancy.losses import Losses
from calculations.occupancy.movements import Movements
from calculations.occupancy.pace import ENOUGH_PASSAGES, Seconds
from calculations.occupancy.results import SECOND, Flags

FEWEST_PEERS = 3
# Among this many passages, a train is unlikely to be the only short one.
ALONE_AMONG = 60
# Half of a logger's scan.
ALIKE_S = 0.5
# By how much like trains overlap the joint more than this one did, for an event and for a sure one.
DOUBTFUL_S, SURE_S = 2, 4


def check_joint(losses: Losses, first: int, second: int) -> None:
    """One of the two is a plain passage."""
    moves = losses.moves
    if first in losses.gone or second in losses.found:
        return
    if moves.timeline.during(moves.circuit[first], moves.off[first] + 1, moves.on[second]):
        return
    if moves.outages.hides(moves.off[first], moves.on[second]):
        return
    if _may_be_two_trains(moves, first, second):
        return
    here, beside, at = _overlaps(moves, first, second)
    short_by = _short_by(moves, here, beside, at)
    if short_by >= DOUBTFUL_S or _is_unheard_of(moves, here, beside, at):
        losses.between(first, second, sure=short_by >= SURE_S)


def _may_be_two_trains(moves: Movements, first: int, second: int) -> bool:
    """Whether a train could have left the first or come into the second by another branch, or end."""
    one, other, off, on = moves.circuit[first], moves.circuit[second], moves.off[first], moves.on[second]
    heading, back = moves.network.side_of(one, other), moves.network.side_of(other, one)
    if moves.beside(one, heading, off, off) or moves.beside(other, back, on, on):
        return True
    if moves.pace.runs_one_way(one, heading):
        return False
    behind = moves.onward(second, first, off + moves.drop, off + moves.drop)
    ahead = moves.onward(first, second, on - moves.drop, on - moves.drop)
    # Cars that stand there throughout did not both give up one train and take in another within seconds.
    return bool(behind and ahead)


def _others(overlaps: Seconds, at: int) -> Flags:
    timed = ~np.isnan(overlaps)
    timed[at] = False
    return timed


def _is_unheard_of(moves: Movements, here: Seconds, beside: Seconds, at: int) -> bool:
    """Whether the gap is longer than a bounce, and trains as short seldom left any, or no others did."""
    if len(here) <= ENOUGH_PASSAGES:
        return False
    peers = _others(here, at) & ~(beside - beside[:, at, None] > 2 * ALIKE_S).any(axis=0)
    gaps = np.count_nonzero(here[peers] < 0)
    seldom = np.count_nonzero(peers) >= ENOUGH_PASSAGES * (gaps + 1)
    alone = len(here) >= ALONE_AMONG and not (here[_others(here, at)] < max(0, here[at] + DOUBTFUL_S)).any()
    return bool((seldom or alone) and -here[at] >= moves.thresholds.least_loss_s)


def _overlaps(moves: Movements, first: int, second: int) -> tuple[Seconds, Seconds, int]:
    """How long the plain passages overlapped this joint, and two others; and which of them is this train."""
    headings = moves.pace.screened.headings
    own = first if headings[first] >= 0 else second
    numbers = moves.pace.passages(moves.circuit[own], int(headings[own]))
    overlaps = moves.pace.overlaps(numbers)
    here, beside = (overlaps[1], overlaps[::2]) if own == first else (overlaps[0], overlaps[1:])
    return here, beside, int(numbers.searchsorted(own))


def _short_by(moves: Movements, here: Seconds, beside: Seconds, at: int) -> float:
    """How much less this train overlapped the joint than one of its length should, in seconds."""
    overlap, own = float(here[at]), beside[:, at]
    least = float(np.fmin(*own))
    if isnan(least):
        return 0
    # No slow relay gives a short car so long an overlap at both of the other joints.
    if least * SECOND > moves.pickup:
        return least - moves.pickup / SECOND - overlap + DOUBTFUL_S
    peers = _others(here, at)
    longer_by = beside - own[:, None]
    no_longer = peers & ~(longer_by > ALIKE_S).any(axis=0)
    alike = no_longer & ~(longer_by < -2 * ALIKE_S - own[:, None] / 4).any(axis=0)
    for chosen, fewest in ((alike, ENOUGH_PASSAGES), (no_longer, FEWEST_PEERS)):
        if len(overlaps := here[chosen].tolist()) >= fewest:
            return float(sorted(overlaps)[len(overlaps) // 10] - overlap)
    if peers.sum() >= ENOUGH_PASSAGES:
        # It is among the shortest, so take off what it lacks at the other joints.
        lacks = np.fmax(*longer_by)
        lacks[np.isnan(lacks)] = 0
        return float(np.sort((here - lacks)[peers])[peers.sum() // 4] - overlap)
    return DOUBTFUL_S if least * SECOND > moves.drop + SECOND else 0
