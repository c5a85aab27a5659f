"""Plants faults in a log whose trains are known, and scores what a detector makes of them."""

import random
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from benchmarks.traffic import Spans, Track

# Faults are kept this far apart, in seconds and in circuits, so that each has one right answer.
APART_S, APART_CIRCUITS = 600, 12
SHAPES = {
    "drops out alone": "los",
    "drops out beside its neighbour": "los",
    "clears early": "los",
    "drops late": "los",
    "misses a train": "nrb",
    "drops with no train": "arb",
    "sticks behind a train": "arb",
    "sticks through later trains": "arb",
}


class Fault(NamedTuple):
    shape: str
    circuit: str
    start: float
    end: float


class Found(NamedTuple):
    kind: str
    circuit: str
    start: float
    end: float
    high: bool


class Planter:
    def __init__(self, track: Track, spans: Spans, seed: int, avoid: Sequence[tuple[float, float]] = ()):
        self.track, self.spans, self.chance, self.avoid = track, spans, random.Random(seed), avoid
        self.faults: list[Fault] = []
        self.taken: dict[str, list[tuple[float, float]]] = defaultdict(list)

    def plant(self, each: int) -> list[Fault]:
        """This many of every shape, away from the edges."""
        circuits = [name for name in self.spans if self.track.inner(name)]
        for shape in SHAPES:
            wanted = len(self.faults) + each
            for _ in range(each * 2000):
                if len(self.faults) < wanted:
                    self._try(shape, self.chance.choice(circuits))
        return self.faults

    def _near(self, circuits: Iterable[str], start: float, end: float) -> list[list[float]]:
        found = []
        for spans in (self.spans.get(name, []) for name in circuits):
            at = bisect_left(spans, start, key=lambda span: span[1])
            while at < len(spans) and spans[at][0] <= end:
                found.append(spans[at])
                at += 1
        return found

    def _try(self, shape: str, name: str) -> None:
        spans, chance = self.spans[name], self.chance
        at = chance.randrange(len(spans))
        on, off = spans[at]
        sides = [self._near(side[name], on - 1, off + 1) for side in (self.track.left, self.track.right)]
        if any(len(side) != 1 for side in sides) or at + 3 >= len(spans):
            return
        behind, ahead = sorted(side[0] for side in sides)
        if not (behind[0] < on < ahead[0] and behind[1] < off < ahead[1]):
            return
        alone = (max(behind[1], on) + 0.5, min(ahead[0], off) - 0.5)
        last, following = at, spans[at + 1][0]
        if shape == "drops out beside its neighbour":
            start = chance.uniform(on + 0.5, off)
            end = start + chance.uniform(1, 12)
            fits, new = end < off - 0.5 and not alone[0] < start < end < alone[1], [[on, start], [end, off]]
        elif shape == "drops out alone":
            start, end = sorted(chance.uniform(*alone) for _ in range(2))
            fits, new = alone[0] < alone[1] and end - start >= 1, [[on, start], [end, off]]
        elif shape == "clears early":
            start, end = chance.uniform(on + 0.5, ahead[0]), ahead[0]
            fits, new = end - start >= 4 and start < off, [[on, start]]
        elif shape == "drops late":
            start, end = behind[1], chance.uniform(behind[1], off - 0.5)
            fits, new = end - start >= 4 and end > on, [[end, off]]
        elif shape == "misses a train":
            start, end, fits, new = on, off, True, []
        elif shape == "drops with no train":
            start = chance.uniform(off, following)
            end = start + chance.uniform(4, 300)
            fits = not self._near([name, *self.track.beside(name)], start - 10, end + 10)
            new = [[on, off], [start, end]]
        else:
            through = shape == "sticks through later trains"
            last += chance.randint(1, 2) * through
            start, end = off, (spans[last][1] if through else ahead[1]) + chance.uniform(20, 300)
            fits = (
                not self._near(self.track.beside(name), end - 10, end + 10) and end + 10 < spans[last + 1][0]
            )
            fits &= not self._near(self.track.beside(name), ahead[1] + 0.001, ahead[1] + 20)
            new = [[on, end]]
        if fits and self._reserve(name, min(on, start), max(off, end)):
            spans[at : last + 1] = new
            self.faults.append(Fault(shape, name, start, end))

    def _reserve(self, name: str, start: float, end: float) -> bool:
        if any(
            low - APART_S < end and start < high + APART_S for low, high in (*self.taken[name], *self.avoid)
        ):
            return False
        for other in self.track.within(name, APART_CIRCUITS):
            self.taken[other].append((start, end))
        return True


class Score(NamedTuple):
    planted: Counter[str]
    missed: list[Fault]
    # Faults that were found, but only with low confidence.
    doubted: list[Fault]
    false: list[Found]

    @property
    def share(self) -> float:
        return 1 - len(self.missed) / self.planted.total()

    @property
    def false_high(self) -> list[Found]:
        return [each for each in self.false if each.high]


def score(faults: list[Fault], found: list[Found]) -> Score:
    """An event is right if it has a fault's kind and circuit, and overlaps it in time."""
    events = defaultdict(list)
    for event in found:
        events[event.kind, event.circuit].append(event)
    missed, doubted, right = [], [], set()
    for fault in faults:
        alike = events[SHAPES[fault.shape], fault.circuit]
        hits = [each for each in alike if each.start <= fault.end + 3 and each.end >= fault.start - 3]
        right.update(hits)
        if not hits:
            missed.append(fault)
        elif not any(each.high for each in hits):
            doubted.append(fault)
    return Score(Counter(f.shape for f in faults), missed, doubted, [e for e in found if e not in right])
