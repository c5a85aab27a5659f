"""Counts the fewest trains that could have given the states of a stretch of one-way track.

Trains cannot pass each other, so the gaps between them keep their order. A gap shows in a circuit that is
shorter than it, and is hidden in a longer one. A vacancy that no gap from behind could have reached in time
takes one train more.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from calculations.occupancy.flow import TRACED, Flow
from calculations.occupancy.timeline import STILL

Span = tuple[int, int]


@dataclass(slots=True)
class Gap:
    """When one train left a circuit and the next came in. If not `shown`, the earliest that they could."""

    rear: int
    front: int
    shown: bool


class Shown(NamedTuple):
    """A circuit's vacancies, and the least times in which a train's front and its rear cross it."""

    gaps: list[Gap]
    front: int = 0
    rear: int = 0


class Census:
    """The traffic that ran through the occupancies from `first` to `last` of one circuit."""

    def __init__(self, flow: Flow, first: int, last: int, heading: int) -> None:
        self.flow, self.moves, self.network = flow, flow.moves, flow.network
        self.first, self.last, self.heading = first, last, heading
        self.behind = list(self._along(1 - heading))

    @cached_property
    def ahead(self) -> list[Shown]:
        return list(self._along(self.heading))

    def needs_more(self, instead: Sequence[Span], behind: int = TRACED, ahead: int = TRACED) -> bool:
        """Whether the log takes more trains than it would if the circuit had shown these periods instead.

        Only so many circuits on each side are counted.
        """
        logged = [(self.flow.on[each], self.flow.off[each]) for each in range(self.first, self.last + 1)]
        return self._trains(logged, behind, ahead) > self._trains(instead, behind, ahead)

    def _trains(self, spans: Sequence[Span], behind: int, ahead: int) -> int:
        own = self._shown(self.first, self.last, self.heading, spans)
        stretch = [*self.behind[:behind][::-1], own, *(self.ahead[:ahead] if ahead else ())]
        gaps = stretch[0].gaps
        count = len(gaps) - 1
        for before, here in pairwise(stretch):
            gaps, added = self._carried(gaps, before, here)
            count += added
        return count

    def _along(self, side: int) -> Iterator[Shown]:
        """Each circuit on this side, as far as a junction at which other trains join or leave."""
        moves, on, off = self.moves, self.flow.on, self.flow.off
        circuit, start, end = self.flow.circuit[self.first], on[self.first], off[self.last]
        downstream = side == self.heading
        for _ in range(TRACED):
            touching = moves.beside(
                circuit, side, start - moves.drop, min(end, moves.timeline.end) + moves.drop
            )
            if not touching:
                return
            first, last = touching[0], touching[-1]
            other = self.flow.circuit[first]
            if other != self.flow.circuit[last]:
                yield self._branches(touching, downstream)
                return
            start, end = on[first], off[last]
            if self._is_shared(other, circuit, start, end):
                return
            circuit, side = other, self.network.far_side(circuit, other)
            spans = [(on[each], off[each]) for each in touching]
            yield self._shown(first, last, side if downstream else 1 - side, spans)

    def _is_shared(self, junction: int, branch: int, start: int, end: int) -> bool:
        if branch not in self.network.branches:
            return False
        branches = self.network.sides[junction][self.network.side_of(junction, branch)]
        return any(self.moves.timeline.during(each, start, end) for each in branches if each != branch)

    def _shown(self, first: int, last: int, heading: int, spans: Sequence[Span]) -> Shown:
        following = self.moves.timeline.next_of(last)
        until = STILL if following is None else self.flow.on[following]
        gaps = _between(self.flow.vacant_since(first), spans, until)
        return Shown(gaps, *self.flow.pace.least(self.flow.circuit[first], heading))

    def _branches(self, numbers: list[int], downstream: bool) -> Shown:
        """Several branches as one circuit, with their trains in the order in which they used the junction."""
        order = self.flow.on if downstream else self.flow.off
        spans = [(self.flow.on[each], self.flow.off[each]) for each in sorted(numbers, key=order.__getitem__)]
        return Shown(_between(-STILL, spans, STILL), -self.moves.drop, -self.moves.pickup)

    def _carried(self, gaps: list[Gap], before: Shown, here: Shown) -> tuple[list[Gap], int]:
        """The gaps in the next circuit, and how many of them are new."""
        carried: list[Gap] = []
        added = at = 0
        for vacancy in here.gaps:
            passed = self._last_to_arrive(gaps, at, vacancy)
            if passed is not None:
                for gap in gaps[at:passed] if carried else ():
                    carried.append(_hidden(self._earliest(gap, before, here), carried[-1]))
                at = passed + 1
            elif at < len(gaps) and _in_time(self._earliest(gaps[at], before, here), vacancy):
                at += 1
            else:
                added += 1
            carried.append(vacancy)
        return carried, added

    def _last_to_arrive(self, gaps: list[Gap], first: int, vacancy: Gap) -> int | None:
        """A train that left the circuit behind before the vacancy ended must be beyond this one."""
        limit = vacancy.front - self.moves.drop
        for at in range(len(gaps) - 1, first - 1, -1):
            if gaps[at].rear < limit and gaps[at].shown:
                return at
        return None

    def _earliest(self, gap: Gap, before: Shown, here: Shown) -> Gap:
        return Gap(gap.rear + here.rear, max(gap.front + before.front, gap.rear - self.moves.pickup), False)


def _between(since: int, spans: Sequence[Span], until: int) -> list[Gap]:
    gaps = []
    for on, off in spans:
        gaps.append(Gap(since, on, True))
        since = off
    return [*gaps, Gap(since, until, True)]


def _in_time(earliest: Gap, vacancy: Gap) -> bool:
    return earliest.rear <= vacancy.rear and earliest.front <= vacancy.front


def _hidden(earliest: Gap, previous: Gap) -> Gap:
    """The circuit did not clear, so the second train came in before the first had left."""
    front = max(earliest.front, previous.front)
    return Gap(max(earliest.rear, front), front, False)
