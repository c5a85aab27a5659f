"""Keeps what a judged day came to for each territory: its clean passages, and what could not be judged."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import partial

import numpy as np

from assets.models import Line
from calculations.occupancy.results import HORIZON, SECOND, Integers, Judgement, Unjudged, lasting, micros
from occupancy import reports
from occupancy.logs.judging import Logs
from occupancy.logs.times import to_moment
from occupancy.models import LogDay, Traffic
from occupancy.territories import Territory

GAPS_KEPT = 200
NAMES_KEPT = 200
SLOTS = 26 * 3600 // Traffic.SLOT_S


@dataclass
class JudgedDay:
    """One day of a whole line. Circuits are given by their numbers in its network."""

    line: Line
    day: date
    start: int
    end: int
    whole: Territory
    results: list[Judgement] = field(default_factory=list)
    periods: list[Unjudged] = field(default_factory=list)
    # The times of each circuit's first and last rows.
    heard: dict[int, tuple[int, int]] = field(default_factory=dict)
    held: set[int] = field(default_factory=set)
    silence: int = 0

    def read(self, logs: Logs, held: Collection[int]) -> None:
        self.results = list(logs.judge([self.start], self.end, held))
        periods = {each for result in self.results for each in result.unjudged}
        periods |= {each for each in logs.unreadable if self.start <= each.start < self.end}
        self.periods = sorted(periods, key=lambda each: (each.start, each.circuit or 0, each.reason))
        self.heard, self.silence = logs.extents(self.start, self.end), micros(logs.thresholds.silence_s)
        states = dict.fromkeys(held, True) | logs.states_before(self.end - HORIZON)
        self.held = {circuit for circuit, occupied in states.items() if occupied}


def keep_runs(judged: JudgedDay, shared: Mapping[str, object]) -> None:
    """A run for each territory that has a row. `shared` are the fields that they have in common."""
    ids, codes, counts = judged.whole.ids, judged.whole.network.codes, _passages(judged)
    earlier = {run.territory: run for run in LogDay.objects.filter(line=judged.line, day=judged.day)}
    Traffic.objects.filter(run__line=judged.line, run__day=judged.day).delete()
    Traffic.objects.filter(circuit__in=ids, day=judged.day).delete()
    for part in judged.whole.network.territories():
        heard = [each for each in part if each in judged.heard]
        if not heard:
            continue
        name = codes[part[0]]
        run = earlier.pop(name, None) or LogDay(line=judged.line, day=judged.day, territory=name)
        values = {
            **shared,
            "circuits": len(part),
            "passages": int(counts[part].sum()),
            "unjudged": _gaps(judged, part),
            "logged": {str(ids[each]): int(counts[each].sum()) for each in heard},
            "held": [ids[each] for each in part if each in judged.held],
        }
        if not run.pk or any(getattr(run, key) != value for key, value in values.items()):
            vars(run).update(values)
            run.save()
        traffic = (_traffic(run, ids[each], counts[each]) for each in heard if counts[each].any())
        Traffic.objects.bulk_create(traffic, 2000)
    # A change of the network can merge a territory with another.
    LogDay.objects.filter(pk__in=[run.pk for run in earlier.values()]).update(retired=True)


def _passages(judged: JudgedDay) -> Integers:
    """The clean passages of each circuit in each slot of the day."""
    counts = np.zeros((len(judged.whole.ids), SLOTS), int)
    for result in judged.results:
        np.add.at(counts, (result.passed, (result.passed_at - judged.start) // (Traffic.SLOT_S * SECOND)), 1)
    return np.minimum(counts, 255)


def _traffic(run: LogDay, circuit: int, slots: Integers) -> Traffic:
    packed = slots.astype(np.uint8).tobytes()
    return Traffic(run=run, circuit_id=circuit, day=run.day, passages=int(slots.sum()), slots=packed)


def _gaps(judged: JudgedDay, part: list[int]) -> list[dict[str, object]]:
    """What was not judged. Circuits that share a reason for the whole day share an entry."""
    network, shown, inside = judged.whole.network, partial(to_moment, zone=judged.line.zone), set(part)
    start, end = judged.start, judged.end
    periods = [each for each in judged.periods if each.circuit is None or each.circuit in inside]
    times = [time for each in part for time in judged.heard.get(each, ())]
    for since, until in ((start, min(times)), (max(times), end)):
        covered = any(each.start <= since and until <= each.end for each in periods)
        if until - since >= judged.silence and not covered:
            periods.append(Unjudged(since, until, f"No log has a row for these {lasting(until - since)}."))
    all_day = defaultdict(list)
    for spot in reports.blind_spots(network, judged.heard, start, end, part):
        all_day[spot.reason].append(network.codes[spot.circuit or 0])
    if more := periods[GAPS_KEPT:]:
        periods[GAPS_KEPT:] = [Unjudged(more[0].start, end, f"{len(more):,} more periods.")]
    rows = [reports.unjudged_row(each, network, shown) for each in sorted(periods, key=lambda e: e.start)]
    for why, codes in all_day.items():
        named = reports.listed(codes, NAMES_KEPT)
        rows.append({"circuit": named, "start": shown(start), "end": shown(end), "reason": f"{why}."})
    return [
        row | {edge: row[edge].isoformat(timespec="seconds") for edge in ("start", "end")} for row in rows
    ]
