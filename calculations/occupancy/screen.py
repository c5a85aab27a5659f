"""Sets aside, all at once, the occupancies that are plainly a train passing or turning back."""

from dataclasses import dataclass

import numpy as np

from calculations.occupancy.network import LEFT, RIGHT, SIDES, Network
from calculations.occupancy.results import HORIZON, Flags, Integers, Thresholds, micros
from calculations.occupancy.timeline import STILL, Timeline

# A circuit that is vacant for longer than this, while a neighbour holds the train, saw shunting.
LONGEST_HELD_LOSS_S = 120
# Trains always overlap a joint if, of at least this many, at most this share barely did.
OVERLAPS_COMPARED, SLIGHT_SHARE = 10, 0.05


@dataclass
class Screened:
    """`through` marks the plain passages. The rest are numbers of occupancies to look at one by one."""

    through: Flags
    doubtful: list[int]
    # Each is followed on its circuit by another that may be the same train's.
    broken: list[int]
    # Each ended just before the next circuit's began, at a joint that trains always overlap.
    early: list[int]


@dataclass
class _Side:
    """Whether a neighbour's occupancy leads into each, follows on from it, or lasts through all of it."""

    brings: Flags
    takes: Flags
    holds: Flags
    overlaps: Flags
    late: Flags
    slight: Flags
    # The first of the neighbour's occupancies to touch it did not touch the one before it.
    fresh: Flags


class _Search:
    """Gives every circuit its own stretch of one time axis, so that one search serves them all."""

    def __init__(self, timeline: Timeline, thresholds: Thresholds) -> None:
        self.drop, self.pickup = micros(thresholds.drop_delay_s), micros(thresholds.pickup_delay_s)
        self.stretch = timeline.end - timeline.long_ago + 3 * HORIZON
        self.circuits = timeline.circuits.astype(np.int64)
        origins = self.circuits * self.stretch - timeline.long_ago
        self.on = np.append(timeline.ons + origins, [STILL, STILL])
        self.off = np.append(np.minimum(timeline.offs, timeline.end + HORIZON) + origins, [STILL, STILL])

    def side(self, network: Network, side: int) -> _Side:
        lists = [sides[side] for sides in network.sides]
        counts = np.array([len(each) for each in lists])
        edge = (counts == 0)[self.circuits]
        # A circuit with no neighbour here is sent to look beyond the last circuit, where it finds nothing.
        steps = np.array([(each[0] if each else len(lists)) - at for at, each in enumerate(lists)])
        found = self._beside(slice(0, len(self.circuits)), steps)
        for slot in range(1, counts.max()):
            steps = np.array([each[slot] - at if each[slot:] else 0 for at, each in enumerate(lists)])
            chosen = np.flatnonzero((counts > slot)[self.circuits])
            for name, flags in vars(self._beside(chosen, steps)).items():
                getattr(found, name)[chosen] |= flags
        found.brings |= edge
        found.takes |= edge
        return found

    def _beside(self, chosen: slice | Integers, steps: Integers) -> _Side:
        shift = (steps * self.stretch)[self.circuits[chosen]]
        on, off = self.on[chosen] + shift, self.off[chosen] + shift
        other = np.searchsorted(self.off, on - self.drop)
        begins, ends = self.on[other] - on, self.off[other] - off
        there = begins <= self.drop
        brings, holds = there & (ends <= self.pickup), there & (ends >= -self.pickup)
        overlaps = brings & (ends + off - on > self.drop)
        fresh = other != np.roll(other, 1)
        # The train ahead may still be there.
        other += begins < -self.drop
        begins = self.on[other] - off
        takes = (begins <= self.drop) & (self.off[other] - off >= -self.pickup)
        return _Side(
            brings, takes, holds, overlaps, takes & (begins > 0), takes & (begins >= -self.drop), fresh
        )


def screen(timeline: Timeline, network: Network, thresholds: Thresholds) -> Screened:
    search = _Search(timeline, thresholds)
    sides = [search.side(network, side) for side in SIDES]
    left, right = sides[LEFT], sides[RIGHT]
    through = (left.brings & right.takes) | (right.brings & left.takes)
    early = through & ((left.overlaps & right.late) | (right.overlaps & left.late))
    slight = (left.brings & right.slight) | (right.brings & left.slight)
    passages, unsure = (
        np.bincount(search.circuits[each], minlength=len(network)) for each in (through, slight)
    )
    early &= ((passages > OVERLAPS_COMPARED) & (unsure - 1 <= passages * SLIGHT_SHARE))[search.circuits]
    gaps = search.on[1:-1] - search.off[:-2]
    same = np.append(search.circuits[1:] == search.circuits[:-1], False)[: len(gaps)]
    held = ~through & (left.holds | right.holds)
    held_gap = (held | np.roll(held, -1)) & (gaps <= micros(LONGEST_HELD_LOSS_S))
    spanned = held & (left.takes | right.takes)
    broken = same & ((gaps <= micros(thresholds.reversal_s)) | held_gap | (spanned & (gaps <= HORIZON)))
    follows = left.fresh & right.fresh
    for side in sides:
        follows |= side.fresh & side.brings & np.roll(side.brings, 1)
    broken &= ~(through & np.roll(through & follows, -1))
    # With no neighbour at all, an occupancy is no evidence of a passage.
    joined = np.array([any(sides) for sides in network.sides])[search.circuits]
    return Screened(
        through & joined & (timeline.offs < STILL),
        *(np.flatnonzero(flags).tolist() for flags in (~through, broken & joined, early)),
    )
