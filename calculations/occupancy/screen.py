"""Sets aside, all at once, the occupancies that are plainly a train passing or turning back."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from calculations.occupancy.network import LEFT, RIGHT, SIDES, Network
from calculations.occupancy.results import HORIZON, SECOND, Flags, Integers, Thresholds, micros
from calculations.occupancy.timeline import STILL, Timeline

# A circuit that is vacant for longer than this, while a neighbor holds the train, saw shunting.
LONGEST_HELD_LOSS_S = 120
# Short cars leave a gap at a joint where more than this many trains, and this share of them, do.
FEW_GAPS, GAP_SHARE = 3, 0.03
# 125 mph.
TOP_SPEED_FPS = 183
# A room's circuits drop within this time of each other when it loses power.
AT_ONCE = SECOND


@dataclass
class Screened:
    """`through` marks the plain passages. The rest are numbers of occupancies to look at one by one."""

    through: Flags
    doubtful: list[int]
    # Each is followed on its circuit by another that may be the same train's.
    broken: list[int]
    # Each is followed on its circuit by another, sooner than a train could leave and come back.
    blinking: list[int]
    # The first of each pair ended just before the second began, and its train may be too long for that.
    early: list[tuple[int, int]]
    # Each looks like a passage, but one too quick, or against the one just before it.
    odd: list[int]
    # Each is at the edge, and dropped at the same moment as its neighbor.
    twinned: list[int]
    # The side toward which each plain passage ran, or -1.
    headings: Integers
    # For each side, the neighbor's occupancy that brought each one's train, and that took it; or -1.
    bringers: list[Integers]
    takers: list[Integers]


@dataclass(frozen=True)
class Focus:
    """Only the occupancies of these circuits, and those that last until `since`, are looked at one by one."""

    circuits: Collection[int] | None = None
    since: int = -STILL

    def marks(self, timeline: Timeline) -> Flags:
        recent = timeline.offs >= self.since
        return recent if self.circuits is None else recent & np.isin(timeline.circuits, list(self.circuits))


EVERYTHING = Focus()


@dataclass
class _Side:
    """Whether a neighbor's occupancy leads into each, follows on from it, or lasts through all of it."""

    brings: Flags
    takes: Flags
    holds: Flags
    overlaps: Flags
    late: Flags
    hurried: Flags
    twinned: Flags
    bringer: Integers
    taker: Integers
    # The first of the neighbor's occupancies to touch it did not touch the one before it.
    fresh: Flags
    # One of them began and ended within it.
    inside: Flags
    # The one that brought its train had ended before it began.
    left_early: Flags


class _Search:
    """Gives every circuit its own stretch of one time axis, so that one search serves them all."""

    def __init__(self, timeline: Timeline, network: Network, thresholds: Thresholds) -> None:
        self.drop, self.pickup = micros(thresholds.drop_delay_s), micros(thresholds.pickup_delay_s)
        self.timeline, self.count, self.circuits = timeline, len(network), timeline.circuits
        self.stretch = timeline.end - timeline.long_ago + 3 * HORIZON
        lengths = np.array([each or 0 for each in network.lengths])
        self.quickest = timeline.spread((lengths / TOP_SPEED_FPS * SECOND - self.drop).astype(np.int64))
        origins = timeline.spread(np.arange(self.count) * self.stretch - timeline.long_ago)
        self.on, self.off = np.full((2, len(timeline) + 2), STILL)
        np.add(timeline.ons, origins, out=self.on[:-2])
        np.add(np.minimum(timeline.offs, timeline.end + HORIZON), origins, out=self.off[:-2])

    def side(self, network: Network, side: int) -> _Side:
        beside = network.table[side]
        # A circuit with no neighbor here is sent to look beyond the last circuit, where it finds nothing.
        shifts = (beside - np.arange(self.count)) * self.stretch
        found = self._beside(slice(0, len(self.circuits)), self.timeline.spread(shifts[0]))
        for others, shift in zip(beside[1:], shifts[1:], strict=True):
            chosen = np.flatnonzero(self.timeline.spread(others < self.count))
            for name, flags in vars(self._beside(chosen, shift[self.circuits[chosen]])).items():
                own = getattr(found, name)
                own[chosen] = np.maximum(own[chosen], flags)
        open_end = beside[0] == self.count
        open_end[[e for e in np.flatnonzero(open_end).tolist() if network.ends_at(e, side)]] = False
        edge = self.timeline.spread(open_end)
        found.brings |= edge
        found.takes |= edge
        return found

    def _beside(self, chosen: slice | Integers, shift: Integers) -> _Side:
        on, off = self.on[chosen] + shift, self.off[chosen] + shift
        other = np.searchsorted(self.off, on - self.drop)
        begins, left = self.on.take(other) - on, self.off.take(other)
        ends = left - off
        there = begins <= self.drop
        brings, holds = there & (ends <= self.pickup), there & (ends >= -self.pickup)
        # One that began later may only have a slow relay, unless another follows it while this one lasts.
        later = np.flatnonzero(there & ~holds & (begins > 0))
        brings[later[self.on[other[later] + 1] < off[later]]] = False
        overlaps, left_early = brings & (left - on > self.drop), brings & (left < on)
        fresh = other != np.roll(other, 1)
        twinned, bringer = (begins >= -AT_ONCE) & (begins <= AT_ONCE), only(other, brings)
        # The train ahead may still be there.
        other += begins < -self.drop
        entered, outlasts = self.on.take(other), self.off.take(other) - off >= -self.pickup
        takes = (entered - off <= self.drop) & outlasts
        late, hurried = takes & (entered > off), takes & (entered - on < self.quickest[chosen])
        taker = only(other, takes)
        inside = (entered > on) & ~outlasts
        return _Side(
            brings, takes, holds, overlaps, late, hurried, twinned, bringer, taker, fresh, inside, left_early
        )


def only(numbers: Integers, chosen: Flags) -> Integers:
    """The others become -1. This is several times quicker than `np.where`."""
    kept = np.add(numbers, 1, dtype=np.int32)
    kept *= chosen
    kept -= 1
    return kept


def screen(
    timeline: Timeline, network: Network, thresholds: Thresholds, focus: Focus = EVERYTHING
) -> Screened:
    search = _Search(timeline, network, thresholds)
    sides = [search.side(network, side) for side in SIDES]
    left, right = sides[LEFT], sides[RIGHT]
    rightward, leftward = left.brings & right.takes & ~right.inside, right.brings & left.takes & ~left.inside
    through = rightward | leftward
    rightward, leftward = rightward & ~leftward, leftward & ~rightward
    headings = 2 * rightward.view(np.int8) + leftward.view(np.int8) - 1
    early = [*_early(search, headings, RIGHT, right, left), *_early(search, headings, LEFT, left, right)]
    gaps = search.on[1:-1] - search.off[:-2]
    same = np.append(search.circuits[1:] == search.circuits[:-1], False)[: len(gaps)]
    held = ~through & (left.holds | right.holds)
    held_gap = (held | np.roll(held, -1)) & (gaps <= micros(LONGEST_HELD_LOSS_S))
    spanned = held & (left.takes | right.takes)
    brief = same & (gaps <= micros(thresholds.reversal_s))
    broken = brief | (same & (held_gap | (spanned & (gaps <= HORIZON))))
    follows = left.fresh & right.fresh
    for side in sides:
        follows |= side.fresh & side.brings & np.roll(side.brings, 1)
    broken &= ~(through & np.roll(through & follows, -1))
    # With no neighbor at all, an occupancy is no evidence of a passage.
    joined = timeline.spread(np.minimum(network.table[LEFT][0], network.table[RIGHT][0]) < len(network))
    turned = same & (gaps <= 2 * micros(thresholds.reversal_s)) & (headings + np.roll(headings, -1) == 1)
    odd = (rightward & right.hurried) | (leftward & left.hurried) | turned | np.roll(turned, 1)
    twinned = timeline.spread(network.edges) & (left.twinned | right.twinned)
    marked = (~through, broken & joined, brief, odd & through, twinned)
    wanted = focus.marks(timeline)
    doubtful, gapped, blinking, unlike, with_twin = (np.flatnonzero(e & wanted).tolist() for e in marked)
    return Screened(
        through & joined & (timeline.offs < STILL),
        doubtful,
        gapped,
        blinking,
        sorted(pair for pair in early if wanted[pair[0]]),
        unlike,
        with_twin,
        headings,
        [side.bringer for side in sides],
        [side.taker for side in sides],
    )


def _early(
    search: _Search, headings: Integers, heading: int, ahead: _Side, behind: _Side
) -> list[tuple[int, int]]:
    """Gaps at a joint, but not those of short cars where short cars often leave one."""
    running = headings == heading
    gapped = np.flatnonzero(running & ahead.late)
    passages = np.diff(np.searchsorted(np.flatnonzero(running), search.timeline.first))
    gaps = np.bincount(search.circuits[gapped], minlength=search.count)
    usual = (gaps > FEW_GAPS) & (gaps > GAP_SHARE * passages)
    gapped = gapped[behind.overlaps[gapped] | ~usual[search.circuits[gapped]]]
    # What a train turned in, or shared with another, is no plain passage, so its gap is seen from beyond.
    after = np.flatnonzero(running & behind.left_early)
    after = after[headings[behind.bringer[after]] < 0]
    firsts, seconds = np.append(gapped, behind.bringer[after]), np.append(ahead.taker[gapped], after)
    return list(zip(firsts.tolist(), seconds.tolist(), strict=True))
