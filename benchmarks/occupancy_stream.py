"""Streams 3,315 circuits at ten times real speed, and times each lost train to its stored finding and notice.

Each logger posts once a second, through the whole of Django and the embedded PostgreSQL but with no socket.
"""

import argparse
import random
import time
from bisect import bisect_left
from datetime import UTC, datetime
from itertools import accumulate, pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks import agency
from benchmarks.site import percentile

TRACKS, CIRCUITS_EACH, SPEED = 13, 255, 10
HEADWAY_S, TRAIN_FT, FEET_A_SECOND = 240, 450, 60
ORIGIN = datetime(2026, 1, 5, 10, tzinfo=UTC).timestamp()
# A lost train is missing for this long, and one is lost this often.
LOST_S, LOSS_EVERY_S = 12, 20


class Row(NamedTuple):
    time: float
    circuit: str
    occupied: bool


def names(track: int) -> list[str]:
    return [f"T{track:02}-{n:03}" for n in range(CIRCUITS_EACH)]


def lengths(track: int) -> list[int]:
    chance = random.Random(track)
    return [chance.choice([300, 500, 600, 800, 1400]) for _ in range(CIRCUITS_EACH)]


def traffic(until: float, periods: list[tuple[float, float]]) -> tuple[list[Row], list[Row]]:
    """All the rows, and those among them at which a circuit loses its train in one of the periods."""
    passages = []
    for track in range(TRACKS):
        joints = [0, *accumulate(lengths(track))]
        for start in range(-3600 + track * 17, round(until), HEADWAY_S):
            for name, (near, far) in zip(names(track), pairwise(joints), strict=True):
                on, off = start + near / FEET_A_SECOND, start + (far + TRAIN_FT) / FEET_A_SECOND + 1
                if on > 0:
                    passages.append((on, off, name))
    passages.sort()
    rows = [Row(at, name, at == on) for on, off, name in passages for at in (on, off)]
    losses: dict[str, Row] = {}
    for first, last in periods:
        for moment in range(round(first), round(last) - 60, LOSS_EVERY_S):
            later = passages[bisect_left(passages, (moment,)) :][:500]
            on, _, name = next(
                e for e in later if e[1] - e[0] > 30 and e[2] not in losses and "005" < e[2][4:] < "250"
            )
            losses[name] = Row(on + 9.5, name, False)
            rows += [losses[name], Row(on + 9.5 + LOST_S, name, True)]
    return sorted(rows), list(losses.values())


class Stream:
    def __init__(self, loggers: int) -> None:
        from django.test import Client

        from assets.models import Circuit, Line, Link
        from occupancy.models import Logger
        from records.history.acts import acting
        from records.models import User

        with acting(None, "Benchmark"):
            self.line = line = Line.objects.create(
                code="LIVE", name="Invented", agency="Invented", time_zone="UTC"
            )
            for track in range(TRACKS):
                sizes = zip(names(track), lengths(track), strict=True)
                made = Circuit.objects.bulk_create(
                    Circuit(line=line, code=n, length_ft=ft) for n, ft in sizes
                )
                Link.objects.bulk_create(
                    Link(circuit=a, side="right", neighbour=b) for a, b in pairwise(made)
                )
            self.loggers = [Logger.objects.create(line=line, code=f"L{n}") for n in range(loggers)]
            user = User.objects.create(username="logger", roles=["maintainer"])
        self.client = Client(headers={"host": "localhost"})
        self.client.force_login(user)

    def own(self, rows: list[Row], logger: int) -> list[Row]:
        """Each logger has a stretch of every track, so trains pass from one to the next."""
        return [row for row in rows if int(row.circuit[4:]) * len(self.loggers) // CIRCUITS_EACH == logger]

    def post(self, rows: list[Row], through: float) -> None:
        for at, logger in enumerate(self.loggers):
            batch = [
                {
                    "time": _stamp(row.time),
                    "circuit": row.circuit,
                    "state": ("vacant", "occupied")[row.occupied],
                }
                for row in self.own(rows, at)
            ]
            body = {"line": "LIVE", "logger": logger.code, "rows": batch, "through": _stamp(through)}
            answer = self.client.post("/api/v1/occupancy-stream/", body, "application/json")
            assert answer.status_code == 200, answer.content

    def skip(self, rows: list[Row], through: float) -> None:
        """Store hours of rows at once, as if they had been streamed and judged."""
        from django.db import connection

        from occupancy.live import receiving
        from occupancy.live.batches import Batch
        from occupancy.models import Feed
        from occupancy.territories import whole_line

        whole = whole_line(self.line)
        ids = dict(zip(whole.network.codes, whole.ids, strict=True))
        for at, logger in enumerate(self.loggers):
            own = [(ids[e.circuit], round((ORIGIN + e.time) * 1e6), e.occupied) for e in self.own(rows, at)]
            receiving.store_batch(None, logger, Batch(own, None, round((ORIGIN + through) * 1e6), []))
        Feed.objects.update(unjudged_from=None)
        connection.cursor().execute("VACUUM ANALYZE")

    def alerted(self, circuits: list[str]) -> set[str]:
        from hazards.findings import open_findings
        from records.models import Notice

        raised = open_findings(rule="los", subject__in=circuits).values_list("subject", flat=True)
        return {each for each in raised if Notice.objects.filter(text__startswith=f"LOS on {each} ").exists()}


def _stamp(seconds: float) -> str:
    return datetime.fromtimestamp(ORIGIN + seconds, UTC).isoformat()


def between(rows: list[Row], start: float, end: float) -> list[Row]:
    return rows[bisect_left(rows, (start,)) : bisect_left(rows, (end,))]


def run(
    stream: Stream, rows: list[Row], losses: list[Row], start: float, end: float
) -> tuple[list[float], list[float]]:
    """The delay of each alert, and the time of each round of batches. A late one carries all that waits."""
    began, sent, delays, costs = time.perf_counter(), start, [], []
    waiting = {each.circuit: each.time for each in losses if start <= each.time < end}
    while sent < end:
        time.sleep(max(0, (sent - start) / SPEED + 1 - (time.perf_counter() - began)))
        posted = time.perf_counter()
        through = min(end, start + (posted - began) * SPEED)
        stream.post(between(rows, sent, through), through)
        done, sent = time.perf_counter(), through
        costs.append(done - posted)
        for circuit in stream.alerted([name for name, at in waiting.items() if at <= through]):
            delays.append(done - began - (waiting.pop(circuit) - start) / SPEED)
    assert not waiting, f"No alert for {', '.join(waiting)}."
    return delays, costs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60, help="of streaming at each time of day")
    parser.add_argument("--loggers", type=int, default=2)
    # Rows older than eight hours are deleted, so the table is never larger than at the ninth.
    parser.add_argument("--hours", type=float, nargs=2, default=(2, 9), help="into the day, early and late")
    options = parser.parse_args()
    periods = [(hours * 3600, hours * 3600 + options.seconds * SPEED) for hours in options.hours]
    rows, losses = traffic(periods[-1][1], periods)
    with TemporaryDirectory() as home, agency.opened(Path(home)):
        stream, sent, medians = Stream(options.loggers), 0.0, []
        for start, end in periods:
            stream.skip(between(rows, sent, start), start)
            stream.post([], start)
            cpu = time.process_time()
            delays, costs = run(stream, rows, losses, start, end)
            sent, rate = end, len(between(rows, start, end)) / options.seconds
            medians.append(median(costs))
            cpu = (time.process_time() - cpu) / options.seconds
            print(
                f"Hour {start / 3600:.0f}, {rate:.0f} rows a second: {len(delays)} alerts, "
                f"95% within {percentile(delays, 95) / 1000:.2f} s (target 5). "
                f"A round of batches takes {medians[-1]:.2f} s, and Python used {cpu:.0%} of a core."
            )
    print(f"Late against early: {medians[1] / medians[0]:.2f} times as long")


if __name__ == "__main__":
    main()
