"""Runs invented trains over a network of track circuits, and logs them as a logger would.

It moves trains of a given length along the track, and knows nothing of how the detector works.
Times are in seconds and lengths in feet.
"""

import csv
import random
from bisect import bisect_left
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from pathlib import Path

Spans = dict[str, list[list[float]]]
Row = tuple[float, str, bool]
UNKNOWN_LENGTH = 500


@dataclass
class Track:
    lengths: dict[str, float | None]
    left: dict[str, list[str]]
    right: dict[str, list[str]]

    def beside(self, circuit: str) -> list[str]:
        return self.left[circuit] + self.right[circuit]

    def inner(self, circuit: str) -> bool:
        return bool(self.left[circuit] and self.right[circuit])

    def within(self, circuit: str, steps: int) -> set[str]:
        found, rim = {circuit}, {circuit}
        for _ in range(steps):
            rim = {other for each in rim for other in self.beside(each)} - found
            found |= rim
        return found

    def write(self, path: Path, lengths: bool = True) -> Path:
        with path.open("w", newline="") as file:
            out = csv.writer(file)
            out.writerow(["circuit", "length_ft", "left", "right"])
            for name, length in self.lengths.items():
                out.writerow(
                    [name, length if lengths else "", ";".join(self.left[name]), ";".join(self.right[name])]
                )
        return path


def joined(lengths: dict[str, float | None], joints: set[tuple[str, str]]) -> Track:
    """Each joint is (left, right)."""
    track = Track(lengths, {name: [] for name in lengths}, {name: [] for name in lengths})
    for left, right in sorted(joints):
        track.right[left].append(right)
        track.left[right].append(left)
    return track


def washington(path: Path) -> Track:
    """From Washington Metro's own list, in which the first row of each id counts."""
    rows: dict[str, dict[str, str]] = {}
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            rows.setdefault(row["CircuitId"], row)
    names = {key: row["CircuitName"] for key, row in rows.items()}
    joints = set()
    for key, row in rows.items():
        joints |= {(names[row[side]], names[key]) for side in ("Left1", "Left2") if row[side] in names}
        joints |= {(names[key], names[row[side]]) for side in ("Right1", "Right2") if row[side] in names}
    return joined({names[k]: float(row["CircuitLength"] or 0) or None for k, row in rows.items()}, joints)


def invented(count: int, seed: int = 1, per_line: int = 280) -> Track:
    """Lines with a branch each, and as many very short circuits as Washington's."""
    chance = random.Random(seed)
    sizes = [10, 100, 150, 300, 360, 500, 600, 600, 800, 1000]
    lengths: dict[str, float | None] = {f"T{n:04}": chance.choice(sizes) for n in range(count)}
    names, joints = list(lengths), set()
    for first in range(0, count, per_line):
        line = names[first : first + per_line]
        main, branch = line[: len(line) * 3 // 4], line[len(line) * 3 // 4 :]
        joints |= set(pairwise(main))
        joints |= set(zip([main[len(main) // 2], *branch], branch, strict=False))
    return joined(lengths, joints)


@dataclass
class Traffic:
    """`spans` gives the periods for which each circuit's relay was down. `cases` counts what happened."""

    track: Track
    seed: int = 1
    # The shares of trains that turn back on the way, and that are a single car.
    turning: float = 0.25
    short: float = 0.1
    spans: Spans = field(default_factory=lambda: defaultdict(list))
    cases: Counter[str] = field(default_factory=Counter)

    def __post_init__(self) -> None:
        self.chance = chance = random.Random(self.seed)
        names = list(self.track.lengths)
        self.drop = {name: chance.uniform(0.1, 2.5 if chance.random() < 0.1 else 0.8) for name in names}
        self.pickup = {name: chance.uniform(0.3, 6.0 if chance.random() < 0.1 else 1.5) for name in names}
        self.stations = {name for name in names if self._length(name) >= 600 and chance.random() < 0.2}
        self.free_at: dict[str, float] = defaultdict(float)

    @property
    def passages(self) -> int:
        return sum(map(len, self.spans.values()))

    def run(self, passages: int) -> "Traffic":
        """Send groups of trains from each end in turn."""
        track, chance = self.track, self.chance
        ends = [(name, track.right) for name in track.lengths if not track.left[name] and track.right[name]]
        ends += [(name, track.left) for name in track.lengths if not track.right[name] and track.left[name]]
        while self.passages < passages:
            start, onward = chance.choice(ends)
            self.cases["rightward" if onward is track.right else "leftward"] += 1
            for _ in range(chance.randint(1, 6)):
                route = [start]
                while onward[route[-1]]:
                    self.cases["junction"] += len(onward[route[-1]]) > 1
                    route.append(chance.choice(onward[route[-1]]))
                self._train(route, self.free_at[start] + chance.choice([5, 20, 60, 120, 240]))
        return self

    def _length(self, name: str) -> float:
        return self.track.lengths[name] or UNKNOWN_LENGTH

    def _train(self, route: list[str], now: float) -> None:
        chance = self.chance
        length = chance.choice([40, 75]) if chance.random() < self.short else chance.choice([300, 450, 600])
        joints = [0.0, *accumulate(map(self._length, route))]
        inside: dict[str, float] = {}
        if chance.random() >= self.turning or joints[-1] < 4 * length:
            self._leg(route, length, 0, joints[-1] + length, now, inside)
            return
        self.cases["reversal"] += 1
        turn = chance.uniform(2 * length, joints[-1] - 1)
        now = self._leg(route, length, 0, turn, now, inside) + chance.uniform(30, 400)
        self._leg(route[::-1], length, joints[-1] - turn + length, joints[-1] + length, now, inside)

    def _leg(
        self, route: list[str], length: float, front: float, goal: float, now: float, inside: dict[str, float]
    ) -> float:
        """Move the train's front from one point of the route to another. Returns the time of arrival."""
        chance = self.chance
        joints = [0.0, *accumulate(map(self._length, route))]
        marks = [(joints[n], "enter", name) for n, name in enumerate(route)]
        marks += [(joints[n + 1] + length, "leave", name) for n, name in enumerate(route)]
        marks += [(joints[n + 1] - 5, "stop", name) for n, name in enumerate(route) if name in self.stations]
        cruise = chance.uniform(30, 100)
        speed = cruise if front == 0 else 10.0
        for at, what, name in sorted(mark for mark in marks if front <= mark[0] <= goal + 1e-6):
            reached = min(cruise, (speed**2 + 6 * (at - front)) ** 0.5)
            now, front, speed = now + 2 * (at - front) / (speed + reached), at, reached
            if what == "stop":
                long = chance.random() < 0.02
                self.cases["long dwell"] += long
                now, speed = now + (chance.uniform(300, 1500) if long else chance.uniform(15, 45)), 3.0
            elif what == "enter":
                if now < self.free_at[name] + 2:
                    self.cases["held behind another train"] += 1
                    now, speed = self.free_at[name] + chance.uniform(2, 12), 8.0
                self.cases["circuit shorter than the train"] += self._length(name) < length
                inside[name] = now
            else:
                dropped = inside.pop(name) + self.drop[name]
                self.free_at[name] = max(now + self.pickup[name], dropped + 0.2)
                self.spans[name].append([dropped, self.free_at[name]])
        return now + (goal - front) / speed


def rows_of(spans: Spans) -> list[Row]:
    return sorted(
        (round(time, 3), name, occupied)
        for name, each in spans.items()
        for span in each
        for time, occupied in zip(span, (True, False), strict=True)
    )


def logged(rows: list[Row], outages: list[tuple[float, float]], seed: int = 1) -> list[Row]:
    """What a poor logger makes of the rows. It refreshes after every second outage, and at odd moments."""
    chance = random.Random(seed)
    refreshes = sorted([end for _, end in outages[::2]] + [chance.uniform(0, rows[-1][0]) for _ in range(3)])
    starts = [start for start, _ in outages]
    states = dict.fromkeys((name for _, name, _ in rows), False)
    written: list[Row] = []

    def down(time: float) -> bool:
        at = bisect_left(starts, time) - 1
        return at >= 0 and time < outages[at][1]

    for time, name, occupied in rows:
        while refreshes and refreshes[0] <= time:
            if not down(moment := refreshes.pop(0)):
                written += [(round(moment, 3) - 0.001, each, state) for each, state in states.items()]
        states[name] = occupied
        if not down(time):
            written += [(time, name, occupied)] * (2 if chance.random() < 0.01 else 1)
    for at in chance.sample(range(len(written) - 5), len(written) // 50):
        other = at + chance.randint(1, 5)
        written[at], written[other] = written[other], written[at]
    return written
