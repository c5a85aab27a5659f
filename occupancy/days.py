"""Runs the detector over one local day of one territory, from every log that touches it.

A day is always judged afresh from all of its logs, so their order and their overlaps do not matter.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date, datetime, timedelta
from functools import partial

import numpy as np
from django.db.models import Q

from assets.models import Line
from assets.models.periods import moment
from calculations.occupancy.positions import Position
from calculations.occupancy.results import HORIZON, HOUR, SECOND, Judgement, Unjudged, lasting, micros
from occupancy import policies, reports
from occupancy.events import keep_events
from occupancy.logs.engine import Engine, parquet
from occupancy.logs.judging import Logs
from occupancy.logs.side_files import read_positions
from occupancy.logs.times import to_micros, to_moment
from occupancy.models import Event, Kind, Log, LogDay, Traffic
from occupancy.storage import local_copy
from occupancy.territories import Territory, whole_line
from records.history.acts import advisory_lock

METHOD_VERSION = 1
# Earlier logs are read this far back, to learn which circuits a day began with trains in.
LOOK_BACK = timedelta(days=2)
GAPS_KEPT = 200
NAMES_KEPT = 200
SLOTS = 26 * 3600 // Traffic.SLOT_S


def days_touched(work: Engine, log: Log) -> list[tuple[date, Territory]]:
    """Each day and territory of which the log could change the result."""
    parts = whole_line(log.line).parts()
    places = [(code, at) for at, part in enumerate(parts) for code in part.network.codes]
    work.table("places", {"circuit": "VARCHAR", "part": "INTEGER"}, places)
    rows = parquet(local_copy(work, log.parquet_sha256, log.name))
    found = {
        (to_moment(hour * HOUR + reach, log.zone).date(), at)
        for hour, at in work.rows(
            f"SELECT DISTINCT floor(time_us / {HOUR})::BIGINT, part FROM {rows} JOIN places USING (circuit)"
        )
        for reach in (-HORIZON, HOUR + HORIZON)
    }
    return [(day, parts[at]) for day, at in sorted(found)]


def analyse_day(work: Engine, line: Line, day: date, territory: Territory) -> LogDay | None:
    """Call it inside an act. None if no log has a row of that day and territory."""
    advisory_lock(f"occupancy {line.pk} {day} {territory.name}")
    start, end = moment(day, line.zone), moment(day + timedelta(1), line.zone)
    reach = timedelta(microseconds=HORIZON)
    kept = list(
        Log.objects.filter(line=line, end__gte=start - LOOK_BACK, start__lt=end + reach).order_by("pk")
    )
    thresholds = policies.in_force(line).thresholds
    results: list[Judgement] = []
    if kept:
        paths = [local_copy(work, each.parquet_sha256, each.name) for each in kept]
        unreadable = [Unjudged(*spell) for each in kept for spell in each.unreadable]
        logs = Logs(work, paths, territory.network, thresholds, unreadable=unreadable, traced=True)
        logs.positions = [*_positions(work, [each for each in kept if each.end >= start - reach], territory)]
        stuck = _stuck(logs, territory, start)
        results = list(logs.judge(to_micros(start), to_micros(end), stuck))
    keep_events(line, territory, start, end, [event for each in results for event in each.events])
    run = LogDay.objects.filter(line=line, day=day, territory=territory.name).first()
    Traffic.objects.filter(circuit__in=territory.ids, day=day).delete()
    # A change of the network can merge this territory with another.
    LogDay.objects.filter(line=line, day=day, territory__in=territory.network.codes[bool(results) :]).update(
        retired=True
    )
    if not results:
        return None
    values = {
        "circuits": len(territory.ids),
        "passages": sum(len(each.passed) for each in results),
        "unjudged": _gaps(logs, results, line, to_micros(start), to_micros(end)),
        "files": {each.parquet_sha256: each.name for each in kept if each.end >= start - reach},
        "thresholds": asdict(thresholds),
        "method_version": METHOD_VERSION,
    }
    run = run or LogDay(line=line, day=day, territory=territory.name)
    if not run.pk or any(getattr(run, name) != value for name, value in values.items()):
        vars(run).update(values)
        run.save()
    Traffic.objects.bulk_create(_traffic(run, territory, results, to_micros(start)), 2000)
    return run


def _positions(work: Engine, kept: list[Log], territory: Territory) -> Iterator[Position]:
    for log in kept:
        if log.positions_sha256:
            path = local_copy(work, log.positions_sha256, f"the position reports of {log.name}")
            yield from read_positions(path, territory.network, log.clock_zone, False, log.date_order)[0]


def _stuck(logs: Logs, territory: Territory, start: datetime) -> list[int]:
    """The circuits in an ARB as the day begins. If these logs see one clear, its event is given that end."""
    numbers = {pk: number for number, pk in enumerate(territory.ids)}
    lasting_on = Event.objects.filter(
        Q(end=None) | Q(end__gt=start), circuit__in=territory.ids, kind=Kind.ARB, start__lt=start
    )
    stuck = []
    for event in lasting_on:
        number = numbers[event.circuit_id]
        for _, cleared in logs.first_vacant(to_micros(event.start), [number]):
            if event.end is None or to_moment(cleared) < event.end:
                event.end = to_moment(cleared)
                event.save(update_fields=["end"])
        if event.end is None or event.end > start:
            stuck.append(number)
    return stuck


def _gaps(logs: Logs, results: list[Judgement], line: Line, start: int, end: int) -> list[dict[str, object]]:
    """What was not judged. Circuits that share a reason for the whole day share an entry."""
    network, shown = logs.network, partial(to_moment, zone=line.zone)
    heard, first, last = logs.extent(start, end)
    periods = sorted({each for result in results for each in result.unjudged}, key=lambda each: each.start)
    periods += [each for each in logs.unreadable if each not in periods and start <= each.start < end]
    for since, until in ((start, first), (last, end)):
        covered = any(each.start <= since and until <= each.end for each in periods)
        if until - since >= micros(logs.thresholds.silence_s) and not covered:
            periods.append(Unjudged(since, until, f"No log has a row for these {lasting(until - since)}."))
    whole = defaultdict(list)
    for spot in reports.blind_spots(network, heard, start, end):
        whole[spot.reason].append(network.codes[spot.circuit or 0])
    if periods[GAPS_KEPT:]:
        periods[GAPS_KEPT:] = [
            Unjudged(periods[GAPS_KEPT].start, end, f"{len(periods) - GAPS_KEPT:,} more periods.")
        ]
    rows = [
        reports.unjudged_row(each, network, shown) for each in sorted(periods, key=lambda each: each.start)
    ]
    rows += [
        {
            "circuit": reports.listed(codes, NAMES_KEPT),
            "start": shown(start),
            "end": shown(end),
            "reason": f"{why}.",
        }
        for why, codes in whole.items()
    ]
    return [
        row | {edge: row[edge].isoformat(timespec="seconds") for edge in ("start", "end")} for row in rows
    ]


def _traffic(run: LogDay, territory: Territory, results: list[Judgement], start: int) -> Iterator[Traffic]:
    counts = np.zeros((len(territory.ids), SLOTS), int)
    for result in results:
        np.add.at(counts, (result.passed, (result.passed_at - start) // (Traffic.SLOT_S * SECOND)), 1)
    for pk, slots in zip(territory.ids, np.minimum(counts, 255).astype(np.uint8), strict=True):
        if slots.any():
            yield Traffic(
                run=run, circuit_id=pk, day=run.day, passages=int(slots.sum()), slots=slots.tobytes()
            )
