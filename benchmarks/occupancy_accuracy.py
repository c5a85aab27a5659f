"""Plants faults in a real log and in simulated traffic, and scores `calc occupancy` on them."""

import argparse
import csv
import json
import os
import random
from collections import defaultdict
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

PUBLIC = Path(__file__).parents[2] / "shared/public"
NEW_YORK = ZoneInfo("America/New_York")
# Simulated traffic starts four hours before the clocks go back.
AUTUMN = datetime(2025, 11, 2, 2, tzinfo=UTC).timestamp()
OUTAGES_S = [8, 20, 60, 300, 1500]


def detect(rows: list[traffic.Row], track: traffic.Track, origin: float, zone: tzinfo) -> list[Found]:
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


def show(title: str, scores: list[Score], passages: int = 0) -> None:
    planted, missed = sum(each.planted.total() for each in scores), sum(len(each.missed) for each in scores)
    doubted, false = sum(len(each.doubted) for each in scores), sum(len(each.false_high) for each in scores)
    low = sum(len(each.false) for each in scores) - false
    print(f"{title}:")
    if planted:
        print(
            f"  {planted - missed:,} of {planted:,} found ({1 - missed / planted:.2%}), "
            f"{doubted} with low confidence"
        )
    rate = f", or {false / passages * 100_000:.2f} in 100,000 of {passages:,} passages" if passages else ""
    print(f"  False events: {low} of low confidence, and {false} of high{rate}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--public", type=Path, default=PUBLIC, help="the folder with centrix/ and wmata/")
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    os.environ["DJANGO_SETTINGS_MODULE"] = "railcase.settings"
    django.setup()
    seeds = range(201, 201 + options.seeds)
    show("The real log, with faults planted", [real(options.public, 40, seed) for seed in seeds])
    track = traffic.washington(options.public / "wmata/Track_Circuits.csv")
    for title, each in (("Washington's network, with no faults", 0), ("The same, with faults planted", 100)):
        runs = [simulated(track, 200_000, each, seed) for seed in seeds]
        show(title, [run[0] for run in runs], sum(run[1].passages for run in runs))


if __name__ == "__main__":
    main()
