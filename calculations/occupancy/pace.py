"""How long trains take over each circuit, from the plain passages of the log and from the lengths."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calculations.occupancy.network import LEFT, RIGHT, Network
from calculations.occupancy.results import HOUR, SECOND, Flags, Integers
from calculations.occupancy.screen import TOP_SPEED_FPS, Screened
from calculations.occupancy.timeline import STILL, Timeline

Seconds = NDArray[np.float64]
ENOUGH_PASSAGES = 10
# A train may be this much quicker than the quickest usual one, and a logger's scan may take off this much.
QUICKER, SCAN_S = 0.75, 1.5
# With too few passages to go by, a train may be this much faster than any that was timed nearby.
FASTER = 1.6
# Of the passages since the first with a gap, this share with gaps shows that the circuit has gone bad.
GONE_BAD = 0.1
# Traffic is one way if no more than this share of it runs against.
SELDOM = 0.05
# Longer times count as this, so that one sort can order the times of every circuit.
LONGEST_TIMED = 24 * HOUR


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
        self._ways = timeline.circuits.astype(np.int64) * 3 + screened.headings + 1
        counts = np.bincount(self._ways, minlength=3 * len(network))
        against = counts.reshape(-1, 3)[:, [0, 2, 1]].ravel()
        self._counts: list[int] = counts.tolist()
        self._one_way: list[bool] = ((counts >= ENOUGH_PASSAGES) & (against <= counts * SELDOM)).tolist()
        self._least: dict[tuple[int, int], tuple[int, int]] = {}

    def crossings(self, circuit: int, heading: int) -> Crossings:
        if (circuit, heading) not in self._crossings:
            self._crossings[circuit, heading] = self._measure(circuit, heading)
        return self._crossings[circuit, heading]

    def _measure(self, circuit: int, heading: int) -> Crossings:
        timeline, screened = self.timeline, self.screened
        first, last = timeline.first[circuit : circuit + 2]
        numbers = first + np.flatnonzero(screened.headings[first:last] == heading)

        def times(each: Integers) -> tuple[Seconds, Seconds]:
            known = (each >= 0) & (timeline.offs[each] < STILL) & (timeline.ons[each] >= timeline.start)
            scale = np.where(known, 1 / SECOND, np.nan)
            return (timeline.ons[each] - timeline.start) * scale, (
                timeline.offs[each] - timeline.start
            ) * scale

        on, off = times(numbers)
        on_before, off_before = times(screened.bringers[1 - heading][numbers])
        on_after, off_after = times(screened.takers[heading][numbers])
        return Crossings(
            numbers,
            on_after - on,
            off - off_before,
            off_before - on,
            off - on_after,
            on - on_before,
            off_after - off,
        )

    def knows(self, circuit: int, heading: int) -> bool:
        return self._counts[_way(circuit, heading)] >= ENOUGH_PASSAGES

    def runs_one_way(self, circuit: int, heading: int) -> bool:
        """Whether trains hardly ever run the other way here, so that setting back is unlikely.

        The neighbors count too, since a relay's delay can hide the direction over a short circuit.
        """
        if not self.knows(circuit, heading):
            return False
        return any(self._one_way[_way(*each)] for each in self.network.along(circuit, heading))

    def is_two_way(self, circuit: int) -> bool:
        """Whether trains often run each way here."""
        if not (self.knows(circuit, LEFT) and self.knows(circuit, RIGHT)):
            return self.network.is_dead_end(circuit)
        return not (self.runs_one_way(circuit, LEFT) or self.runs_one_way(circuit, RIGHT))

    def least(self, circuit: int, heading: int) -> tuple[int, int]:
        """The least times that the log could show for a train's front, and its rear, to cross the circuit."""
        if (circuit, heading) not in self._least:
            front, rear = (self._least_of(circuit, each[_way(circuit, heading)]) for each in self._quickest)
            self._least[circuit, heading] = (front, rear)
        return self._least[circuit, heading]

    def _least_of(self, circuit: int, quick: int) -> int:
        if quick < STILL:
            return round(min(quick, QUICKER * quick) - SCAN_S * SECOND)
        length = self.network.lengths[circuit] or 0
        return round(length / self._top_speed(circuit) * SECOND) - self._slack

    @cached_property
    def _runs(self) -> tuple[tuple[Integers, Integers], tuple[Integers, Integers]]:
        """The way and the time of each timed crossing by a train's front, and then by its rear."""
        timeline, screened = self.timeline, self.screened
        ons, offs, rightward = timeline.ons, timeline.offs, screened.headings == RIGHT
        # The last is for the neighbor that there is not.
        whole = np.append((offs < STILL) & (ons >= timeline.start), False)
        plain = whole[:-1] & (screened.headings >= 0)
        ahead = np.where(rightward, screened.takers[RIGHT], screened.takers[LEFT])
        behind = np.where(rightward, screened.bringers[LEFT], screened.bringers[RIGHT])
        fronts, rears = plain & whole[ahead], plain & whole[behind]
        return (self._ways[fronts], (ons[ahead] - ons)[fronts]), (
            self._ways[rears],
            (offs - offs[behind])[rears],
        )

    @cached_property
    def _quickest(self) -> list[list[int]]:
        """For fronts and for rears, the quickest usual time of each way. `STILL` if too few were timed."""
        return [_quickest_usual(ways, times, len(self._counts)) for ways, times in self._runs]

    @cached_property
    def _briefest(self) -> list[int]:
        """For each circuit, the least time of any front that was more than a relay's delay."""
        ways, times = self._runs[0]
        briefest, timed = np.full(len(self.network), STILL), times > self._slack
        np.minimum.at(briefest, ways[timed] // 3, times[timed])
        return list(briefest.tolist())

    def _top_speed(self, circuit: int) -> float:
        speeds = [
            length * SECOND / self._briefest[other]
            for other in self.network.around(circuit, 3)[1:]
            if (length := self.network.lengths[other]) and self._briefest[other] < STILL
        ]
        return min(TOP_SPEED_FPS, FASTER * max(speeds, default=TOP_SPEED_FPS))


def _way(circuit: int, heading: int) -> int:
    """A number for a circuit and a heading, which may be -1."""
    return 3 * circuit + heading + 1


def _quickest_usual(ways: Integers, times: Integers, count: int) -> list[int]:
    """The very quickest may be a fault, so one is passed over, and one more in each hundred."""
    sizes = np.bincount(ways, minlength=count)
    ordered = np.sort(ways * 2 * LONGEST_TIMED + np.clip(times, 1 - LONGEST_TIMED, LONGEST_TIMED - 1))
    enough = np.flatnonzero(sizes >= ENOUGH_PASSAGES)
    chosen = (np.cumsum(sizes) - sizes + 1 + sizes // 100)[enough]
    quickest = np.full(count, STILL)
    quickest[enough] = ordered[chosen] - enough * 2 * LONGEST_TIMED
    return list(quickest.tolist())
