"""Works out what each relay does from which pieces of rail the trains shunt, with faults and without."""

import random
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from math import ceil
from typing import NamedTuple

import numpy as np

from benchmarks.simulated.layouts import Layout
from benchmarks.simulated.running import Body

Span = tuple[float, float]
LOSSES = ("dead middle", "dead entry", "dead exit", "dead circuit", "lost for a time")
STICKINGS = ("sticks behind a train", "drops by itself")
# Faults are kept this far apart, in seconds and in joints, so that each has one right answer.
APART_S, APART_JOINTS = 600, 8
# A relay that is down for less than this with no train of its own at hand is slow, not stuck.
LEAST_STICKING_S = 15


class Passage(NamedTuple):
    start: float
    end: float
    body: int


@dataclass(frozen=True)
class Fault:
    """`near` says that another train was in the circuit, or next to it, during the passage or the fault."""

    shape: str
    circuit: str
    start: float
    end: float
    near: bool


class Rails:
    """`shown` gives the periods for which each circuit is logged as occupied, at a scan of one second."""

    def __init__(self, layout: Layout, bodies: list[Body], seed: int) -> None:
        self.layout, self.bodies = layout, bodies
        self.chance = chance = random.Random(f"{layout.name} {seed}")
        self.drop = {name: chance.uniform(0.1, 1.0) for name in layout.lengths}
        self.pickup = {
            name: chance.uniform(0.4, 5.0 if chance.random() < 0.15 else 2.0) for name in layout.lengths
        }
        self.beside = {name: layout.left(name) + layout.right(name) for name in layout.lengths}
        self.passages: dict[str, list[Passage]] = defaultdict(list)
        for number, body in enumerate(bodies):
            for name, start in zip(body.route, self._starts(body), strict=False):
                spans = _over(body, start, start + layout.lengths[name])
                self.passages[name] += [Passage(*span, number) for span in spans]
        for each in self.passages.values():
            each.sort()
        self.shown = {name: self._relay(name, [p[:2] for p in each]) for name, each in self.passages.items()}
        self.faults: list[Fault] = []
        self._taken: dict[str, list[Span]] = defaultdict(list)

    @property
    def passage_count(self) -> int:
        return sum(map(len, self.shown.values()))

    def rows(self) -> list[tuple[float, str, bool]]:
        return sorted(
            (time, name, occupied)
            for name, spans in self.shown.items()
            for span in spans
            for time, occupied in zip(span, (True, False), strict=True)
        )

    def plant(self, attempts: int) -> None:
        """A fault that does not show in the states is not kept."""
        circuits = [name for name in self.passages if self.layout.is_inner(name)]
        for _ in range(attempts):
            name, shape = self.chance.choice(circuits), self.chance.choice(LOSSES + STICKINGS)
            passage = self.chance.choice(self.passages[name])
            if self._is_free(name, passage.start, passage.end + 400):
                (self._lose if shape in LOSSES else self._stick)(shape, name, passage)

    def _lose(self, shape: str, name: str, passage: Passage) -> None:
        """The fault lasts through one occupancy of the circuit, whichever trains are in it."""
        chance, length = self.chance, self.layout.lengths[name]
        together = self._occupancy(name, passage)
        start, end = together[0].start, max(each.end for each in together)
        if shape == "lost for a time":
            lost = chance.uniform(start, end)
            back = lost + chance.uniform(2, chance.choice([10, 60]))
            spans = [span for span in ((start, lost), (back, end)) if span[0] < span[1]]
        else:
            live = {
                "dead middle": [(0, chance.uniform(0.02, 0.3)), (chance.uniform(0.7, 0.98), 1)],
                "dead entry": [(chance.uniform(0.3, 0.95), 1)],
                "dead exit": [(0, chance.uniform(0.05, 0.7))],
                "dead circuit": [],
            }[shape]
            spans = [
                span
                for body in (self.bodies[number] for number in {each.body for each in together})
                for origin in [self._starts(body)[body.route.index(name)]]
                for near, far in live
                for span in _over(body, origin + near * length, origin + far * length)
                if start <= span[0] <= end
            ]
        healthy, faulty = self._relay(name, [(start, end)]), self._relay(name, spans)
        if len(healthy) != 1 or healthy[0] not in self.shown[name]:
            return
        # A train that only reaches into a circuit and draws back is held by the neighbor throughout.
        spanned = all(self._is_spanned(name, each) for each in together)
        kept = faulty[0] if faulty else (end + 60, end + 60)
        if faulty[1:] or (not faulty and spanned) or self._leaves_unseen(name, together, healthy[0], kept):
            self._keep(shape, name, healthy[0], healthy, faulty, self._own(passage, together))

    def _is_spanned(self, name: str, passage: Passage) -> bool:
        beside = (self._during(other, passage.start, passage.end) for other in self.beside[name])
        return sum(any(each.body == passage.body for each in others) for others in beside) > 1

    def _leaves_unseen(self, name: str, together: list[Passage], healthy: Span, faulty: Span) -> bool:
        """Whether the moved edge leaves a train in no circuit, rather than in a neighbor that holds it."""
        missing = [*np.arange(healthy[0], faulty[0]), *np.arange(faulty[1], healthy[1])]
        for passage in together:
            train = self.bodies[passage.body].train
            coupled = [each for each in together if self.bodies[each.body].train == train]
            held = [span for each in coupled for span in self._held_beside(name, each)]
            for moment in missing:
                inside = passage.start <= moment <= passage.end
                if inside and not any(on <= moment < off for on, off in held):
                    return True
        return False

    def _held_beside(self, name: str, passage: Passage) -> list[Span]:
        """The periods for which the neighbors show this passage's train."""
        return [
            span
            for other in self.beside[name]
            for each in self._during(other, passage.start, passage.end)
            if each.body == passage.body
            for span in self._relay(other, [each[:2]])
        ]

    def _stick(self, shape: str, name: str, passage: Passage) -> None:
        start = passage.end - 0.1 if shape == "sticks behind a train" else passage.end
        start += self.chance.uniform(5, 200) * (shape == "drops by itself")
        end = start + self.chance.uniform(20, 200)
        healthy = [span for span in self.shown[name] if span[1] >= ceil(start) and span[0] <= ceil(end)]
        (faulty,) = _joined([*healthy, (ceil(start), ceil(end))])
        # Up to the moment at which its own train leaves the next circuit, a late relay only moves an edge.
        ends = [each for span in healthy for each in self._during(name, span[0] - 1, span[1])]
        held = _joined([*healthy, *(span for each in ends for span in self._held_beside(name, each))])
        unheld = [at for at in np.arange(*faulty) if not any(on <= at < off for on, off in held)]
        if len(unheld) >= LEAST_STICKING_S:
            own = self._own(passage, ends) if shape == "sticks behind a train" else set()
            self._keep(shape, name, (start, end), healthy, [faulty], own)

    def _own(self, passage: Passage, together: list[Passage]) -> set[int]:
        """The bodies that make up its train. Cars that a locomotive has left elsewhere are another."""
        train = self.bodies[passage.body].train
        return {passage.body, *(each.body for each in together if self.bodies[each.body].train == train)}

    def _keep(
        self, shape: str, name: str, period: Span, healthy: list[Span], faulty: list[Span], own: set[int]
    ) -> None:
        self.shown[name] = sorted([span for span in self.shown[name] if span not in healthy] + faulty)
        near = any(
            each.body not in own
            for other in (name, *self.beside[name])
            for each in self._during(other, *period)
        )
        self.faults.append(Fault(shape, name, *period, near))
        reached = {name}
        for _ in range(APART_JOINTS):
            reached |= {other for each in reached for other in self.beside[each]}
        for other in reached:
            self._taken[other].append(period)

    def _is_free(self, name: str, start: float, end: float) -> bool:
        return not any(low - APART_S < end and start < high + APART_S for low, high in self._taken[name])

    def _during(self, name: str, start: float, end: float) -> list[Passage]:
        passages = self.passages[name]
        last = bisect_left(passages, (end,))
        return [each for each in passages[max(0, last - 60) : last] if each.end >= start]

    def _occupancy(self, name: str, passage: Passage) -> list[Passage]:
        """The passages that overlap this one, and those that overlap them."""
        together = [passage]
        while True:
            wider = self._during(name, together[0].start, max(each.end for each in together))
            if len(wider) == len(together):
                return together
            together = wider

    def _starts(self, body: Body) -> list[float]:
        return [0.0, *accumulate(self.layout.lengths[each] for each in body.route)]

    def _relay(self, name: str, shunted: Iterable[Span]) -> list[Span]:
        drop, pickup = self.drop[name], self.pickup[name]
        down = [(start + drop, end + pickup) for start, end in _joined(shunted) if end - start > drop]
        return _joined((ceil(on), ceil(off)) for on, off in down if ceil(on) < ceil(off))


def _over(body: Body, near: float, far: float) -> list[Span]:
    """The periods for which some of the body lies on a piece of rail."""
    depth = np.minimum(body.high - near, far - body.low)
    inside = depth > 0
    at = np.flatnonzero(inside[1:] != inside[:-1])
    times = (body.times[at] + depth[at] / (depth[at] - depth[at + 1])).tolist()
    return list(zip(times[::2], times[1::2], strict=True))


def _joined(spans: Iterable[Span]) -> list[Span]:
    joined: list[Span] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined
