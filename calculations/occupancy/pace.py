"""How long trains take over each circuit, from the plain passages of the log and from the lengths."""

from dataclasses import dataclass
from functools import cached_property
from math import isnan

import numpy as np
from numpy.typing import NDArray

from calculations.occupancy.network import LEFT, RIGHT, Network
from calculations.occupancy.results import SECOND, Flags, Integers
from calculations.occupancy.screen import TOP_SPEED_FPS, Screened, only
from calculations.occupancy.timeline import STILL, Timeline

Seconds = NDArray[np.float64]
ENOUGH_PASSAGES = 10
# A train may be this much quicker than the quickest usual one, and a logger's scan may take off this much.
QUICKER, SCAN_S = 0.75, 1.5
# The quickest of this many passages is nearer to the quickest that there can be.
MANY_PASSAGES, QUICKER_THAN_MANY = 100, 0.9
# With too few passages to go by, a train may be this much faster than any that was timed nearby.
FASTER = 1.6
# A train's own speed is read over this many joints each way.
OWN_JOINTS = 3
# 3 mph a second, in feet.
ACCELERATION = 4.4
# A front that takes this long over a circuit may have stood in it.
STOP_S = 40
# Of the passages since the first with a gap, this share with gaps shows that the circuit has gone bad.
GONE_BAD = 0.1
# Traffic is one way if no more than this share of it runs against.
SELDOM = 0.05
# Longer times count as this, so that one sort can order the times of every circuit.
LONGEST_TIMED_S = 2**14


@dataclass(frozen=True)
class Crossings:
    """Plain passages over one circuit in one direction. What the edge of the territory hides is NaN.

    `front` and `rear` are the times that the train's two ends took to cross it. `entry` and `exit` are how
    long it overlapped each joint. `before` and `after` are its times over the circuits on either side.
    """

    numbers: Integers
    front: Seconds
    rear: Seconds
    entry: Seconds
    exit: Seconds
    before: Seconds
    after: Seconds

    def __len__(self) -> int:
        return len(self.numbers)

    def only(self, chosen: Flags) -> "Crossings":
        return Crossings(*(each[chosen] for each in vars(self).values()))

    def healthy(self) -> "Crossings":
        """Those that overlapped both joints. Once a circuit has gone bad, only those from before."""
        gapped = (self.entry < 0) | (self.exit < 0)
        first = int(np.argmax(gapped)) if gapped.any() else len(self)
        if gapped.sum() > 2 and gapped[first:].mean() >= GONE_BAD and first >= ENOUGH_PASSAGES:
            return self.only(np.arange(len(self)) < first)
        return self.only(~gapped)


class Pace:
    def __init__(self, timeline: Timeline, network: Network, screened: Screened, slack: int) -> None:
        self.timeline, self.network, self.screened, self._slack = timeline, network, screened, slack
        self._crossings: dict[tuple[int, int], Crossings] = {}
        self._ways = timeline.spread(np.arange(len(network)) * 3 + 1) + screened.headings
        counts = np.bincount(self._ways, minlength=3 * len(network))
        against = counts.reshape(-1, 3)[:, [0, 2, 1]].ravel()
        self._counts: list[int] = counts.tolist()
        one_way = ((counts >= ENOUGH_PASSAGES) & (against <= counts * SELDOM)).reshape(-1, 3)
        circuits, headings = np.nonzero(one_way[:, 1:])
        self._one_way = set(zip(circuits.tolist(), headings.tolist(), strict=True))
        self._quicker = np.where(counts >= MANY_PASSAGES, QUICKER_THAN_MANY, QUICKER)
        self._lengths = np.array([each or np.nan for each in network.lengths])
        self._least: dict[int, tuple[int, int]] = {}
        self._two_way: dict[int, bool] = {}
        self._early: dict[tuple[int, int], float] = {}

    def crossings(self, circuit: int, heading: int) -> Crossings:
        if (circuit, heading) not in self._crossings:
            self._crossings[circuit, heading] = self._measure(circuit, heading)
        return self._crossings[circuit, heading]

    def _measure(self, circuit: int, heading: int) -> Crossings:
        numbers = self.passages(circuit, heading)
        behind, ahead = self._partners
        (on, off), (on_before, off_before), (on_after, off_after) = (
            (self._seconds[0][each], self._seconds[1][each])
            for each in (numbers, behind[numbers], ahead[numbers])
        )
        return Crossings(
            numbers,
            on_after - on,
            off - off_before,
            off_before - on,
            off - on_after,
            on - on_before,
            off_after - off,
        )

    def passages(self, circuit: int, heading: int) -> Integers:
        first, last = self.timeline.first[circuit : circuit + 2]
        return (self.screened.headings[first:last] == heading).nonzero()[0] + first

    @cached_property
    def _seconds(self) -> tuple[Seconds, Seconds]:
        """When each occupancy began and ended, if the log shows both. One more at the end is for none."""
        ons, offs, start = self.timeline.ons, self.timeline.offs, self.timeline.start
        on, off = seconds = np.empty((2, len(ons) + 1))
        np.multiply(ons - start, 1 / SECOND, out=on[:-1])
        np.multiply(offs - start, 1 / SECOND, out=off[:-1])
        seconds[:, -1] = seconds[:, np.flatnonzero((offs >= STILL) | (ons < start))] = np.nan
        return on, off

    @cached_property
    def _partners(self) -> tuple[Integers, Integers]:
        """For each plain passage, the occupancy behind it and the one ahead; or -1."""
        screened = self.screened
        rightward, leftward = screened.headings == RIGHT, screened.headings == LEFT
        behind = np.maximum(
            only(screened.bringers[LEFT], rightward), only(screened.bringers[RIGHT], leftward)
        )
        ahead = np.maximum(only(screened.takers[RIGHT], rightward), only(screened.takers[LEFT], leftward))
        return behind.astype(np.intp), ahead.astype(np.intp)

    def overlaps(self, numbers: Integers) -> Seconds:
        """How long each of these trains overlapped the joint behind, the one ahead, and the next."""
        (on, off), (behind, ahead) = self._seconds, self._partners
        following = ahead[numbers]
        lefts = off[np.array([behind[numbers], numbers, following])]
        return lefts - on[np.array([numbers, following, ahead[following]])]

    def knows(self, circuit: int, heading: int) -> bool:
        return self._counts[_way(circuit, heading)] >= ENOUGH_PASSAGES

    def runs_one_way(self, circuit: int, heading: int) -> bool:
        """Whether trains hardly ever run the other way here, so that setting back is unlikely.

        The neighbors count too, since a relay's delay can hide the direction over a short circuit.
        """
        if not self.knows(circuit, heading):
            return False
        return not self._one_way.isdisjoint(self.network.along(circuit, heading))

    def is_two_way(self, circuit: int) -> bool:
        """Whether trains often run each way here."""
        if circuit not in self._two_way:
            self._two_way[circuit] = self._is_two_way(circuit)
        return self._two_way[circuit]

    def _is_two_way(self, circuit: int) -> bool:
        if self._shows_both_ways(circuit) or self.network.is_dead_end(circuit):
            return True
        # Relays' delays hide the direction over a short circuit, or show only one of the two.
        unread, *read = self._counts[_way(circuit, -1) : _way(circuit, RIGHT) + 1]
        return 2 * unread > sum(read) and any(map(self._shows_both_ways, self.network.around(circuit, 2)))

    def _shows_both_ways(self, circuit: int) -> bool:
        if not (self.knows(circuit, LEFT) and self.knows(circuit, RIGHT)):
            return False
        return not (self.runs_one_way(circuit, LEFT) or self.runs_one_way(circuit, RIGHT))

    def least(self, circuit: int, heading: int) -> tuple[int, int]:
        """The least times that the log could show for a train's front, and its rear, to cross the circuit."""
        way = _way(circuit, heading)
        if (least := self._least.get(way)) is None:
            fronts, rears = self._least_timed
            least = self._least[way] = (
                self._least_of(circuit, fronts[way]),
                self._least_of(circuit, rears[way]),
            )
        return least

    def _least_of(self, circuit: int, timed: float) -> int:
        if not isnan(timed):
            return round(timed)
        length = self.network.lengths[circuit] or 0
        return round(length / self._top_speed(circuit) * SECOND) - self._slack

    @cached_property
    def _least_timed(self) -> list[list[float]]:
        """For fronts and for rears, the least microseconds of each way. NaN if too few were timed."""
        return [((np.minimum(e, self._quicker * e) - SCAN_S) * SECOND).tolist() for e in self._quickest]

    @cached_property
    def _runs(self) -> tuple[Seconds, Seconds]:
        """How long each plain passage's front, and its rear, took to cross the circuit."""
        (on, off), (behind, ahead) = self._seconds, self._partners
        return on.take(ahead) - on[:-1], off[:-1] - off.take(behind)

    @cached_property
    def _quickest(self) -> list[Seconds]:
        """For fronts and for rears, the quickest usual time of each way. NaN if too few were timed."""
        return [_quickest_usual(self._ways, each, np.array(self._counts)) for each in self._runs]

    @cached_property
    def _briefest(self) -> list[float]:
        """For each circuit, the least time of any front that was more than a relay's delay."""
        fronts, first = self._runs[0], np.array(self.timeline.first)
        briefest = np.minimum.reduceat(
            np.append(np.where(fronts * SECOND > self._slack, fronts, np.inf), np.inf), first[:-1]
        )
        return list(np.where(np.diff(first) > 0, briefest, np.inf).tolist())

    def hasty(self) -> list[int]:
        """Plain passages next to a crossing that may have been quicker than `least` allows."""
        (behind, ahead), (fronts, rears) = self._partners, self._too_quick
        return [*ahead[fronts].tolist(), *behind[rears].tolist()]

    def shortened(self, slack_s: float) -> list[int]:
        """Plain passages whose train seems longer at the last three joints than at three further on.

        Each length is the time over the joint, at whichever speed about there tells most against this.
        """
        (on, off), (behind, ahead) = self._seconds, (np.append(each, -1) for each in self._partners)
        speeds = np.append(self.timeline.spread(self._lengths) / np.maximum(self._runs[0], 1), np.nan)
        overlaps, before, after = off.take(behind) - on, speeds.take(behind), speeds.take(ahead)
        least = (overlaps - slack_s) * np.fmin(speeds, np.fmin(before, after))
        most = overlaps * np.fmax(speeds, np.fmax(before, after))
        found = np.flatnonzero(least > most.take(ahead.take(ahead)))
        last, second = behind[found], ahead[ahead[found]]
        came = np.fmin.reduce(least[np.array([found, last, behind[last]])])
        went = np.fmax.reduce(most[np.array([second, ahead[second], ahead[ahead[second]]])])
        return list(found[came > went].tolist())

    def shortened_at_stops(self, slack_s: float, longer: float) -> list[int]:
        """Plain passages with a stop, whose train seems this much longer before it than once it is away."""
        (on, off), (behind, ahead), fronts = self._seconds, self._partners, self._runs[0]
        lengths, stops = self._lengths, np.flatnonzero(fronts > STOP_S)

        def length(numbers: Integers, slack_s: float, choose: np.ufunc) -> Seconds:
            speeds = (
                lengths[self.timeline.circuits[each]] / np.maximum(fronts[each], 1)
                for each in (numbers, behind[numbers])
            )
            return np.where(
                numbers < 0, np.nan, (off[behind[numbers]] - on[numbers] - slack_s) * choose(*speeds)
            )

        before, after = behind[stops], ahead[ahead[ahead[stops]]]
        came = np.minimum(*(length(each, slack_s, np.minimum) for each in (before, behind[before])))
        went = np.maximum(*(length(each, 0, np.maximum) for each in (after, ahead[after])))
        return list(stops[came > longer * went].tolist())

    def cleared_too_soon(self) -> Integers:
        """Passages that ended too soon after the one behind, and those behind them."""
        rears = self._too_quick[1]
        return np.append(rears, self._partners[0][rears])

    @cached_property
    def _too_quick(self) -> tuple[Integers, Integers]:
        """The plain passages whose front, and those whose rear, may have crossed too quickly."""
        fronts, rears = ((self._quicker * each - SCAN_S).take(self._ways) for each in self._quickest)
        # A train that is never seen again shows only in a clear, so those are timed even among few passages.
        untimed = np.flatnonzero(np.isnan(rears) & ~np.isnan(self._runs[1]))
        rears[untimed] = self._least_by_length(untimed)
        for number, least in self._by_own_speed.items():
            rears[number] = np.fmax(rears[number], least)
        return np.flatnonzero(self._runs[0] < fronts), np.flatnonzero(self._runs[1] < rears)

    def least_rear(self, number: int, heading: int) -> int:
        """As `least`, but longer where the speed of its own train shows that it cleared early."""
        least = self.least(self.timeline.circuit[number], heading)[1]
        own = self._by_own_speed.get(number)
        return least if own is None else max(least, round(own * SECOND))

    @cached_property
    def _by_own_speed(self) -> dict[int, float]:
        """The least time for each rear that outran its own train. The day's faster trains are no excuse."""
        (fronts, rears), slack = self._runs, self._slack / SECOND
        lengths, numbers = self._lengths, np.flatnonzero(rears < fronts / FASTER - slack)

        def speeds(chosen: Integers, times: Seconds) -> Seconds:
            timed = lengths[self.timeline.circuits[chosen]] / np.maximum(times[chosen], 1)
            return np.where(chosen < 0, np.nan, timed)

        def least_at(top: Seconds) -> Seconds:
            feet = lengths[self.timeline.circuits[numbers]]
            fastest: Seconds = np.maximum(FASTER * top, np.sqrt(top**2 + 2 * ACCELERATION * feet))
            return feet / fastest - slack

        # Most are trains that start from a stop, whose rears are as quick over the next circuit.
        top = np.maximum(*(speeds(partners[numbers], rears) for partners in self._partners))
        soon = rears[numbers] < least_at(top)
        numbers, top = numbers[soon], top[soon]
        for partners in self._partners:
            along = numbers
            for _ in range(OWN_JOINTS + 1):
                top = np.fmax(top, speeds(along, fronts))
                along = np.where(along < 0, -1, partners[along])
        least = least_at(top)
        soon = rears[numbers] < least
        numbers, least = numbers[soon], least[soon]
        least -= [self._usually_early(each) for each in numbers.tolist()]
        soon = rears[numbers] < least
        return dict(zip(numbers[soon].tolist(), least[soon].tolist(), strict=True))

    def _usually_early(self, number: int) -> float:
        """By how much more than the slack a slow relay behind shortens the other trains' rears here."""
        way = self.timeline.circuit[number], self.screened.headings.item(number)
        if way not in self._early or not self.knows(*way):
            others, (fronts, rears) = self.passages(*way), self._runs
            others = others[others != number]
            early = fronts[others] - rears[others]
            early = np.sort(early[~np.isnan(early)])
            self._early[way] = early.item(len(early) // 2) if len(early) else 0
        return max(0, self._early[way] + SCAN_S - self._slack / SECOND)

    def _least_by_length(self, numbers: Integers) -> Seconds:
        """No less than `least` gives where few trains were timed: only the two neighbors set the speed."""
        if not len(numbers):
            return np.zeros(0)
        circuits, lengths = self.timeline.circuits, np.array([each or 0 for each in self.network.lengths])
        speeds = lengths / np.array(self._briefest)
        nearby = np.maximum(
            *(np.where(e[numbers] < 0, 0, speeds[circuits[e[numbers]]]) for e in self._partners)
        )
        top = np.where(nearby > 0, np.minimum(TOP_SPEED_FPS, FASTER * nearby), TOP_SPEED_FPS)
        least: Seconds = lengths[circuits[numbers]] / top - self._slack / SECOND
        return least

    def _top_speed(self, circuit: int) -> float:
        speeds = [
            length / self._briefest[other]
            for other in self.network.around(circuit, 3)[1:]
            if (length := self.network.lengths[other]) and self._briefest[other] < np.inf
        ]
        return min(TOP_SPEED_FPS, FASTER * max(speeds, default=TOP_SPEED_FPS))


def _way(circuit: int, heading: int) -> int:
    """A number for a circuit and a heading, which may be -1."""
    return 3 * circuit + heading + 1


def _quickest_usual(ways: Integers, times: Seconds, passages: Integers) -> Seconds:
    """The very quickest may be a fault, so one is passed over, and one more in each hundred."""
    count, apart = len(passages), 4 * LONGEST_TIMED_S
    sizes = passages - np.bincount(ways[np.isnan(times)], minlength=count)
    # Deal them into more piles than are passed over. None slower than every pile's quickest need be sorted.
    piles = 2 + int(sizes.max(initial=0)) // 100
    tops = np.full((piles, count), np.inf)
    for pile in range(piles):
        np.fmin.at(tops[pile], ways[pile::piles], times[pile::piles])
    quick = np.flatnonzero(times <= tops.max(axis=0).take(ways))
    ways, kept = ways[quick], np.bincount(ways[quick], minlength=count)
    ordered = np.sort(ways * apart + np.clip(times[quick], -LONGEST_TIMED_S, LONGEST_TIMED_S))
    enough = np.flatnonzero(sizes >= ENOUGH_PASSAGES)
    chosen = (np.cumsum(kept) - kept + 1 + sizes // 100)[enough]
    quickest = np.full(count, np.nan)
    quickest[enough] = ordered[chosen] - enough * apart
    return quickest
