"""Invented railways. Lengths are in meters, as SUMO wants them.

Each has a main line on which branches meet at a flat junction and part again, and a stub that ends at a
buffer stop, where trains turn back and cars are switched.
"""

import csv
import random
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

FEET_PER_METER = 3.28084


class Stock(NamedTuple):
    """A kind of train. Rates are in m/s², and `share` is its part of the traffic."""

    length: float
    top_speed: float
    accel: float
    decel: float
    share: float
    calls: bool = True


@dataclass(frozen=True)
class Layout:
    name: str
    lengths: dict[str, float]
    limits: dict[str, float]
    routes: list[list[str]]
    stub: list[str]
    stations: set[str]
    # Under fixed block, a signal stands at the far end of each of these.
    signals: set[str]
    stock: list[Stock]
    headway_s: float
    # The network calls the side toward which trains run its left.
    mirrored: bool = False

    @property
    def joints(self) -> set[tuple[str, str]]:
        return {joint for route in (*self.routes, self.stub) for joint in pairwise(route)}

    def left(self, circuit: str) -> list[str]:
        return sorted(one for one, other in self.joints if other == circuit)

    def right(self, circuit: str) -> list[str]:
        return sorted(other for one, other in self.joints if one == circuit)

    def is_inner(self, circuit: str) -> bool:
        return bool(self.left(circuit)) and (bool(self.right(circuit)) or circuit == self.stub[-1])

    def write(self, path: Path) -> Path:
        with path.open("w", newline="") as file:
            out = csv.writer(file)
            out.writerow(["circuit", "length_ft", "left", "right", "buffer_stop"])
            for name, length in self.lengths.items():
                sides = ";".join(self.left(name)), ";".join(self.right(name))
                buffer_stop = "right" if name == self.stub[-1] else ""
                if self.mirrored:
                    sides, buffer_stop = (sides[1], sides[0]), buffer_stop and "left"
                out.writerow([name, round(length * FEET_PER_METER), *sides, buffer_stop])
        return path


def _invent(
    name: str,
    parts: dict[str, int],
    sizes: list[int],
    speeds: list[int],
    stock: list[Stock],
    headway_s: int,
    station_every: int = 7,
    block: tuple[int, int] = (100, 500),
    mirrored: bool = False,
    turnouts: dict[str, int] | None = None,
) -> Layout:
    """The branches before M in the alphabet join the trunk M, which parts into those after S, the stub.

    A branch in `turnouts` leaves the trunk after so many circuits, and not at its end.
    """
    chance = random.Random(name)
    runs = {part: [f"{part}{n:02}" for n in range(1, count + 1)] for part, count in parts.items()}
    lengths, limits, stations, signals = {}, {}, set(), set()
    for run in runs.values():
        since_signal = 0.0
        for at, circuit in enumerate(run):
            if at % 5 == 0:
                limit = chance.choice(speeds)
            lengths[circuit], limits[circuit] = round(chance.choice(sizes) * chance.uniform(0.9, 1.1)), limit
            if at % station_every == 4:
                stations.add(circuit)
                lengths[circuit] = max(lengths[circuit], 200)
            since_signal += lengths[circuit]
            if since_signal > chance.uniform(*block) or circuit == run[-1]:
                signals.add(circuit)
                since_signal = 0
    routes = [
        runs[one] + runs["M"][: (turnouts or {}).get(other)] + runs[other]
        for one in runs
        for other in runs
        if one < "M" and other > "S"
    ]
    return Layout(name, lengths, limits, routes, runs["S"], stations, signals, stock, headway_s, mirrored)


METRO = _invent(
    "metro",
    {"A": 9, "B": 7, "M": 30, "Y": 8, "Z": 6, "S": 9},
    [45, 90, 110, 150, 180, 225, 225, 300, 450],
    [15, 20, 25, 30],
    [
        Stock(23, 25, 1.2, 1.2, 0.15),
        Stock(92, 30, 1.2, 1.1, 0.3),
        Stock(183, 30, 1.1, 1.0, 0.45),
        Stock(600, 18, 0.3, 0.4, 0.07, calls=False),
        Stock(1500, 15, 0.15, 0.3, 0.03, calls=False),
    ],
    170,
)
REGIONAL = _invent(
    "regional",
    {"A": 12, "B": 6, "M": 26, "Y": 7, "Z": 11, "S": 8},
    [60, 120, 200, 260, 340, 400, 520, 700],
    [13, 22, 28, 35],
    [
        Stock(26, 27, 0.9, 1.0, 0.2),
        Stock(78, 35, 1.0, 0.9, 0.3),
        Stock(210, 35, 0.6, 0.7, 0.3),
        Stock(450, 25, 0.35, 0.5, 0.12, calls=False),
        Stock(1400, 20, 0.12, 0.3, 0.08, calls=False),
    ],
    260,
)
TRAM = _invent(
    "tram",
    {"A": 7, "B": 8, "M": 24, "Y": 6, "Z": 9, "S": 10},
    [50, 70, 100, 130, 170, 260],
    [10, 14, 19],
    [Stock(29, 20, 1.3, 1.4, 0.35), Stock(58, 22, 1.3, 1.3, 0.4), Stock(116, 22, 1.1, 1.2, 0.25)],
    120,
    station_every=6,
    block=(80, 300),
)
COASTAL = _invent(
    "coastal",
    {"A": 5, "B": 14, "C": 8, "M": 19, "X": 7, "Y": 13, "Z": 5, "S": 11},
    [35, 80, 140, 310, 380, 610, 900],
    [11, 18, 31, 40],
    [
        Stock(18, 25, 0.8, 0.9, 0.1),
        Stock(52, 33, 1.0, 1.1, 0.25),
        Stock(135, 40, 0.7, 0.8, 0.3),
        Stock(290, 40, 0.45, 0.6, 0.25),
        Stock(900, 22, 0.2, 0.35, 0.1, calls=False),
    ],
    230,
    station_every=9,
    block=(300, 900),
    mirrored=True,
)
# No result on this one is looked at while the detector is being changed. Once its misses have been studied,
# it is a tuning layout, and another must take its place.
HELD_OUT = _invent(
    "valley",
    {"A": 11, "C": 4, "M": 38, "X": 9, "Y": 5, "Z": 10, "S": 12},
    [55, 95, 160, 240, 330, 480],
    [12, 17, 24, 33],
    [
        Stock(40, 28, 1.1, 1.2, 0.2),
        Stock(70, 31, 0.9, 1.0, 0.25),
        Stock(160, 33, 0.8, 0.9, 0.3),
        Stock(245, 33, 0.5, 0.7, 0.17),
        Stock(720, 19, 0.25, 0.4, 0.08, calls=False),
    ],
    200,
    station_every=8,
    block=(200, 650),
    turnouts={"X": 16, "Z": 27},
)
LAYOUTS = {each.name: each for each in (METRO, REGIONAL, TRAM, COASTAL, HELD_OUT)}
