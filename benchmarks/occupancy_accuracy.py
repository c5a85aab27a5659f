"""Scores `calc occupancy` on traffic from Eclipse SUMO, with faults made by physics.

It needs the `benchmarks` extra. The tests also use it to plant faults in a real log and in simpler traffic.
"""

import argparse
import csv
import json
import os
import random
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from io import StringIO
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from zoneinfo import ZoneInfo

import django
from django.core.management import call_command

from benchmarks import traffic
from benchmarks.planting import Found, Planter, Score, score
from benchmarks.simulated import layouts, running
from benchmarks.simulated.rails import Rails
from benchmarks.simulated.scoring import Tally

# A folder with centrix/ and wmata/, which the tests that need them skip without.
PUBLIC = Path(os.environ.get("RAILCASE_PUBLIC_FILES") or "no public files")
NEW_YORK = ZoneInfo("America/New_York")
# Simulated traffic starts four hours before the clocks go back.
AUTUMN = datetime(2025, 11, 2, 2, tzinfo=UTC).timestamp()
OUTAGES_S = [8, 20, 60, 300, 1500]


def detect(
    rows: list[traffic.Row], track: traffic.Track | layouts.Layout, origin: float, zone: tzinfo
) -> list[Found]:
    """Write the log in local time, with no offsets, and run the command on it."""

    def seconds(text: str) -> float:
        return datetime.fromisoformat(text).timestamp() - origin

    with TemporaryDirectory() as folder, (log := Path(folder, "log.csv")).open("w") as file:
        file.write("time,circuit,state\n")
        file.writelines(
            f"{datetime.fromtimestamp(origin + time, zone).isoformat(' ', 'milliseconds')[:23]},{name},"
            f"{'occupied' if occupied else 'vacant'}\n"
            for time, name, occupied in rows
        )
        file.flush()
        options = ["--network", str(track.write(Path(folder, "circuits.csv"))), "--time-zone", str(zone)]
        out = StringIO()
        call_command("calc", "occupancy", str(log), *options, "--format=json", stdout=out, stderr=StringIO())
    return [
        Found(
            e["kind"],
            e["circuit"],
            seconds(e["start"]),
            seconds(e["end"] or e["start"]),
            e["confidence"] == "high",
        )
        for e in json.loads(out.getvalue())
    ]


def real(public: Path, each: int, seed: int) -> Score:
    """What the log showed before anything was planted in it is left out of the score."""
    with (public / "centrix/circuits.csv").open() as file:
        names = [row["circuit"] for row in csv.DictReader(file)]
    track, spans, since = traffic.joined(dict.fromkeys(names), set(pairwise(names))), defaultdict(list), {}
    with (public / "centrix/track_events.csv").open() as file:
        for row in csv.DictReader(file):
            time = datetime.fromisoformat(row["dt"]).replace(tzinfo=UTC).timestamp()
            if row["occupied"] == "True":
                since[row["track"]] = time
            elif row["track"] in since:
                spans[row["track"]].append([since.pop(row["track"]), time])
    before = set(detect(traffic.rows_of(spans), track, 0, UTC))
    faults = Planter(track, spans, seed).plant(each)
    return score(faults, [e for e in detect(traffic.rows_of(spans), track, 0, UTC) if e not in before])


def simulated(track: traffic.Track, passages: int, each: int, seed: int) -> tuple[Score, traffic.Traffic]:
    trains = traffic.Traffic(track, seed).run(passages)
    chance, end = random.Random(seed), max(spans[-1][1] for spans in trains.spans.values())
    starts = [end * (place + 1) / 21 for place in range(20)]
    outages = [(start, start + chance.choice(OUTAGES_S)) for start in starts if not 10_000 < start < 19_000]
    faults = Planter(track, trains.spans, seed, outages).plant(each)
    rows = traffic.logged(traffic.rows_of(trains.spans), outages, seed)
    return score(faults, detect(rows, track, AUTUMN, NEW_YORK)), trains


@dataclass
class Trial:
    """One layout under every kind of traffic. `false` are the events in the logs that have no fault."""

    passages: int = 0
    false: list[Found] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)


def on_sumo(layout: layouts.Layout, seeds: Iterable[int], trains: int) -> Trial:
    """Each run is judged twice: as it was, and with faults made in it."""
    trial = Trial()
    for seed in seeds:
        fixed_block, close = (running.main_line(layout, trains, seed, close) for close in (False, True))
        for bodies in (fixed_block, close, running.stub(layout, trains * 4 // 7, seed)):
            rails = Rails(layout, bodies, seed)
            trial.passages += rails.passage_count
            false = detect(rails.rows(), layout, AUTUMN, UTC)
            trial.false += false
            rails.plant(trains * 30 // 7)
            events = detect(rails.rows(), layout, AUTUMN, UTC)
            trial.tally.add(rails.faults, events, already=set(false))
    return trial


def show(title: str, trial: Trial) -> None:
    tally, high = trial.tally, sum(each.high for each in trial.false)
    print(f"{title}:")
    for near, words, target in ((False, "no train", "99%"), (True, "another train", "90%")):
        made, found = tally.made[near], tally.found[near]
        sure = f"{tally.found_surely[near] / made:.1%} with high confidence"
        print(f"  With {words} near: {found:,} of {made:,} ({found / made:.1%}; {sure}). Target: {target}")
    print(
        f"  False events in {trial.passages:,} passages with no fault: {len(trial.false) - high} of low "
        f"confidence, and {high} of high ({high / trial.passages * 100_000:.1f} in 100,000). Target: 2"
    )
    wrong = sum(each.high for each in tally.others)
    print(f"  Events of high confidence that name the wrong circuit or kind for a fault: {wrong}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--layout", choices=layouts.LAYOUTS, action="append", help="by default, all")
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--trains", type=int, default=700, help="in each run on the main line")
    options = parser.parse_args()
    os.environ["DJANGO_SETTINGS_MODULE"] = "railcase.settings"
    django.setup()
    for name in options.layout or layouts.LAYOUTS:
        layout = layouts.LAYOUTS[name]
        use = "never used while tuning" if layout is layouts.HELD_OUT else "used while tuning"
        show(f"The {name} layout, {use}", on_sumo(layout, range(1, options.seeds + 1), options.trains))


if __name__ == "__main__":
    main()
