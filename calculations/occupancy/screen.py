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
        self.count = len(network)
        self.stretch = timeline.end - timeline.long_ago + 3 * HORIZON
        self.circuits = timeline.circuits.astype(np.int64)
        lengths = np.array([each or 0 for each in network.lengths])
        self.quickest = (lengths / TOP_SPEED_FPS * SECOND - self.drop).astype(np.int64)[self.circuits]
        origins = self.circuits * self.stretch - timeline.long_ago
        self.on = np.append(timeline.ons + origins, [STILL, STILL])
        self.off = np.append(np.minimum(timeline.offs, timeline.end + HORIZON) + origins, [STILL, STILL])

    def side(self, network: Network, side: int) -> _Side:
        lists = [sides[side] for sides in network.sides]
        counts = np.array([len(each) for each in lists])
        open_end = [not each and not network.ends_at(at, side) for at, each in enumerate(lists)]
        edge = np.array(open_end)[self.circuits]
        # A circuit with no neighbor here is sent to look beyond the last circuit, where it finds nothing.
        steps = np.array([(each[0] if each else len(lists)) - at for at, each in enumerate(lists)])
        found = self._beside(slice(0, len(self.circuits)), steps)
        for slot in range(1, counts.max()):
            steps = np.array([each[slot] - at if each[slot:] else 0 for at, each in enumerate(lists)])
            chosen = np.flatnonzero((counts > slot)[self.circuits])
            for name, flags in vars(self._beside(chosen, steps)).items():
                own = getattr(found, name)
                own[chosen] = np.maximum(own[chosen], flags)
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
        # One that began later may only have a slow relay, unless another follows it while this one lasts.
        later = np.flatnonzero(there & ~holds & (begins > 0))
        brings[later[self.on[other[later] + 1] < off[later]]] = False
        overlaps = brings & (ends + off - on > self.drop)
        left_early = brings & (ends + off - on < 0)
        fresh = other != np.roll(other, 1)
        twinned, bringer = np.abs(begins) <= AT_ONCE, np.where(brings, other, -1)
        # The train ahead may still be there.
        other += begins < -self.drop
        entered = self.on[other]
        takes = (entered - off <= self.drop) & (self.off[other] - off >= -self.pickup)
        late, hurried = takes & (entered > off), takes & (entered - on < self.quickest[chosen])
        taker = np.where(takes, other, -1)
        inside = (entered > on) & (self.off[other] - off < -self.pickup)
        return _Side(
            brings, takes, holds, overlaps, late, hurried, twinned, bringer, taker, fresh, inside, left_early
        )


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
    broken = same & ((gaps <= micros(thresholds.reversal_s)) | held_gap | (spanned & (gaps <= HORIZON)))
    follows = left.fresh & right.fresh
    for side in sides:
        follows |= side.fresh & side.brings & np.roll(side.brings, 1)
    broken &= ~(through & np.roll(through & follows, -1))
    # With no neighbor at all, an occupancy is no evidence of a passage.
    joined = np.array([any(sides) for sides in network.sides])[search.circuits]
    turned = same & (gaps <= 2 * micros(thresholds.reversal_s)) & (headings + np.roll(headings, -1) == 1)
    odd = (rightward & right.hurried) | (leftward & left.hurried) | turned | np.roll(turned, 1)
    twinned = np.array(network.edges)[search.circuits] & (left.twinned | right.twinned)
    marked = (~through, broken & joined, odd & through, twinned)
    wanted = focus.marks(timeline)
    doubtful, gapped, unlike, with_twin = (np.flatnonzero(flags & wanted).tolist() for flags in marked)
    return Screened(
        through & joined & (timeline.offs < STILL),
        doubtful,
        gapped,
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
    passages = np.bincount(search.circuits[running], minlength=search.count)
    gaps = np.bincount(search.circuits[gapped], minlength=search.count)
    usual = (gaps > FEW_GAPS) & (gaps > GAP_SHARE * passages)
    gapped = gapped[behind.overlaps[gapped] | ~usual[search.circuits[gapped]]]
    # What a train turned in, or shared with another, is no plain passage, so its gap is seen from beyond.
    after = np.flatnonzero(running & behind.left_early)
    after = after[headings[behind.bringer[after]] < 0]
    firsts, seconds = np.append(gapped, behind.bringer[after]), np.append(ahead.taker[gapped], after)
    return list(zip(firsts.tolist(), seconds.tolist(), strict=True))
