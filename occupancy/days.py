"""Runs the detector over one local day of a line, from every log that touches it.

A day is always judged afresh from all of its logs, so their order and their overlaps do not matter.
"""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from datetime import date, datetime, timedelta

from django.db.models import Q

from assets.models import Line
from assets.models.periods import moment
from calculations.occupancy.blind import Known
from calculations.occupancy.positions import Position
from calculations.occupancy.results import HORIZON, HOUR, Unjudged
from calculations.occupancy.timeline import STILL
from occupancy import policies
from occupancy.basis import METHOD_VERSION, basis_of, digest
from occupancy.day_records import JudgedDay, keep_runs
from occupancy.events import Keeper, lock_events
from occupancy.known import known_of
from occupancy.live.sealing import first_unsealed
from occupancy.logs.engine import Engine, parquet
from occupancy.logs.judging import Logs
from occupancy.logs.side_files import read_positions
from occupancy.logs.times import to_micros, to_moment
from occupancy.models import Event, Kind, Log, LogDay
from occupancy.storage import local_copy
from occupancy.territories import Territory, whole_line
from records.history.acts import Act, advisory_lock

# Earlier logs are read this far back, to learn which circuits a day began with trains in.
LOOK_BACK = timedelta(days=2)
REACH = timedelta(microseconds=HORIZON)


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


def analyze_days(act: Act, work: Engine, line: Line, days: Iterable[date]) -> list[LogDay]:
    """The runs of these days, one for each territory with a row.

    What new rows alone change is a measurement. What a new network or policy changes needs a clearance.
    """
    whole, days = whole_line(line), sorted(days)
    by_rows_alone = [_analyze_day(work, line, day, whole) for day in days]
    act.measurement = all(by_rows_alone)
    return list(LogDay.objects.filter(line=line, day__in=days).order_by("day", "territory"))


def _analyze_day(work: Engine, line: Line, day: date, whole: Territory) -> bool:
    """Returns whether nothing but the rows has changed since the day was last judged."""
    advisory_lock(f"occupancy {line.pk} {day}")
    start, end = moment(day, line.zone), moment(day + timedelta(1), line.zone)
    kept = Log.objects.filter(line=line, end__gte=start - LOOK_BACK, start__lt=end + REACH).order_by("pk")
    touching = [each for each in kept if each.end >= start - REACH]
    thresholds = policies.in_force(line).thresholds
    basis, held = basis_of(whole, thresholds), _held_before(line, day, whole)
    unreadable = [Unjudged(*spell) for each in kept for spell in each.unreadable]
    paths = [local_copy(work, each.parquet_sha256, each.name) for each in kept]
    logs = Logs(work, paths, whole.network, thresholds, unreadable=unreadable, traced=True) if kept else None
    stuck = _stuck(logs, whole, start) if logs else []
    known = known_of(line, whole, to_micros(start - REACH), to_micros(end + REACH))
    hashes = [(each.parquet_sha256, each.positions_sha256) for each in kept]
    inputs = digest(
        basis, hashes, held, stuck, known.work, [each[1:] for each in known.awaited if each.end < STILL]
    )
    earlier = list(LogDay.objects.filter(line=line, day=day).defer("unjudged", "logged"))
    if earlier and all(run.inputs == inputs for run in earlier):
        return True  # The job of another territory has judged the whole line.
    judged = JudgedDay(line, day, to_micros(start), to_micros(end), whole)
    if logs:
        logs.positions, logs.known = [*_positions(work, touching, whole)], known
        logs.through = _complete_to(line, known)
        judged.read(logs, [*held, *stuck])
    files = {each.parquet_sha256: each.name for each in touching}
    # A log that is gone was withdrawn under a second person's signature, and explains nothing.
    only_grew = all(run.files.keys() <= files.keys() for run in earlier)
    everywhere = range(len(whole.ids))
    keeper = Keeper(line, whole, start, _settled_to(line, end), everywhere, basis, known.work, only_grew)
    keeper.keep(judged.results)
    shared = {"files": files, "thresholds": asdict(thresholds), "method_version": METHOD_VERSION}
    keep_runs(judged, shared | {"basis": basis, "inputs": inputs})
    return keeper.by_rows_alone and all(run.basis == basis for run in earlier)


def _complete_to(line: Line, known: Known) -> int:
    """A stream says how long nothing has changed, which a file cannot."""
    reported = max((each.end for each in known.running), default=-STILL)
    return reported if first_unsealed(line) is None else -STILL


def _settled_to(line: Line, end: datetime) -> datetime:
    """Where a stream has rows that no log holds yet, the events of the hour before them are left to it."""
    lock_events(line)
    unsealed = first_unsealed(line)
    return end if unsealed is None else min(end, to_moment(unsealed) - REACH)


def _held_before(line: Line, day: date, whole: Territory) -> list[int]:
    """The circuits that the last analyzed day left occupied. Cars can stand for longer than `LOOK_BACK`."""
    before = LogDay.objects.filter(line=line, day__lt=day)
    last = before.filter(day__in=before.order_by("-day").values("day")[:1])
    ids = {pk for held in last.values_list("held", flat=True) for pk in held}
    return [number for number, pk in enumerate(whole.ids) if pk in ids]


def _positions(work: Engine, kept: list[Log], territory: Territory) -> Iterator[Position]:
    for log in kept:
        if log.positions_sha256:
            path = local_copy(work, log.positions_sha256, f"the position reports of {log.name}")
            yield from read_positions(path, territory.network, log.clock_zone, False, log.date_order)[0]


def _stuck(logs: Logs, territory: Territory, start: datetime) -> list[int]:
    """The circuits in an ARB as the day begins. If these logs see one clear, its event is given that end."""
    lasting_on = Event.objects.filter(
        Q(end=None) | Q(end__gt=start), circuit__in=territory.ids, kind=Kind.ARB, start__lt=start
    )
    stuck = []
    for event in lasting_on:
        number = territory.numbers[event.circuit_id]
        for _, cleared in logs.first_vacant(to_micros(event.start), [number]):
            if event.end is None or to_moment(cleared) < event.end:
                event.end = to_moment(cleared)
                event.save(update_fields=["end"])
        if event.end is None or event.end > start:
            stuck.append(number)
    return stuck
