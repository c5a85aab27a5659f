"""How long trains take over each circuit, from the plain passages of the log and from the lengths."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calculations.occupancy.network import Network
from calculations.occupancy.results import SECOND, Flags, Integers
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
        return len(self.crossings(circuit, heading)) >= ENOUGH_PASSAGES

    def is_one_way(self, circuit: int, heading: int) -> bool:
        """Whether trains hardly ever run the other way here, so that setting back is unlikely."""
        against = len(self.crossings(circuit, 1 - heading))
        return self.knows(circuit, heading) and against <= len(self.crossings(circuit, heading)) / 20

    def least(self, circuit: int, heading: int) -> tuple[int, int]:
        """The least times that the log could show for a train's front, and its rear, to cross the circuit."""
        if (circuit, heading) not in self._least:
            usual = self.crossings(circuit, heading)
            front, rear = (self._quickest(circuit, each) for each in (usual.front, usual.rear))
            self._least[circuit, heading] = (front, rear)
        return self._least[circuit, heading]

    def _quickest(self, circuit: int, times: Seconds) -> int:
        times = np.sort(times[~np.isnan(times)])
        if len(times) >= ENOUGH_PASSAGES:
            # The very quickest may be a fault.
            quick = times[1 + len(times) // 100]
            return round((min(quick, QUICKER * quick) - SCAN_S) * SECOND)
        length = self.network.lengths[circuit] or 0
        return round(length / self._top_speed(circuit) * SECOND) - self._slack

    def _top_speed(self, circuit: int) -> float:
        speeds = [
            length / front
            for other in self.network.around(circuit, 3)[1:]
            if (length := self.network.lengths[other])
            for heading in (0, 1)
            for front in self.crossings(other, heading).front.tolist()
            if front * SECOND > self._slack
        ]
        return min(TOP_SPEED_FPS, FASTER * max(speeds, default=TOP_SPEED_FPS))
