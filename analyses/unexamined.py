"""What no current run has passed. It has no finding, and must not read as clean for that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.db.models import Func, JSONField, QuerySet, Value
from django.db.models.expressions import RawSQL

from analyses.kinds import AnalysisKind
from analyses.models import ChangePoint, DesignRate, Run, Timetable
from assets.conditions import Level, Reason
from assets.models import Asset, Block, Curve, Kind, Line
from records import clock
from records.django_internals.subqueries import given_ids, prepared_list
from records.models import is_current
from records.remembering import may_name, recall

# Where a run's results name the subjects that passed.
_PASSED = {
    AnalysisKind.BRAKING: '$.rows[*] ? (@.verdict == "pass").block',
    AnalysisKind.CHANGE_POINTS: '$.rows[*] ? (@.verdict == "pass").change_point',
    AnalysisKind.CURVES: '$.rows[*] ? (@.verdict == "pass").curve',
    AnalysisKind.RECORDER: '$.cars[*] ? (@.verdict == "pass").car',
}
_OF_BRAKES = (AnalysisKind.BRAKING, AnalysisKind.BRAKE_TESTS, AnalysisKind.CONTROL_LINES)


@dataclass(frozen=True)
class _Latest:
    url: str
    current: bool
    passed: set[str]


def reasons(assets: Sequence[Asset]) -> Iterator[Reason]:
    """For the circuit that a block begins in, a change point's timer, a car and a fleet."""
    circuits, timers, cars, fleets = (
        [asset for asset in assets if asset.kind == kind]
        for kind in (Kind.CIRCUIT, Kind.TIMER, Kind.CAR, Kind.FLEET)
    )
    if circuits and may_name(Block, "line", {circuit.line_id for circuit in circuits}):
        yield from _of_circuits(circuits)
    if timers and may_name(ChangePoint, "timer", (timer.pk for timer in timers)):
        yield from _of_timers(timers)
    if cars:
        yield from _of_cars(cars)
    if fleets:
        yield from _of_fleets(fleets)


def _of_circuits(circuits: Sequence[Asset]) -> Iterator[Reason]:
    ids = {(circuit.line_id, circuit.code): circuit.pk for circuit in circuits}
    mine = [row for row in prepared_list(_blocks, {line for line, _ in ids}) if row[:2] in ids]
    runs = _latest(AnalysisKind.BRAKING, {line for line, _, _ in mine})
    for line, train, code in mine:
        yield from _unless_passed(
            ids[line, train], runs.get(line), code, f"The braking check of block {code}"
        )


def _blocks() -> QuerySet[Block, tuple[int, str, str]]:
    return Block.objects.filter(line__in=given_ids()).exclude(train="").values_list("line", "train", "code")


def _of_timers(timers: Sequence[Asset]) -> Iterator[Reason]:
    in_use = ChangePoint.objects.filter(timer__in=[timer.pk for timer in timers], block__retired=False)
    points = list(in_use.select_related("timer", "block"))
    runs = _latest(AnalysisKind.CHANGE_POINTS, {point.block.line_id for point in points})
    for point in points:
        what = f"The check of its change point in block {point.block}"
        yield from _unless_passed(point.timer_id, runs.get(point.block.line_id), str(point), what)


def _of_cars(cars: Sequence[Asset]) -> Iterator[Reason]:
    """Only on a line that audits its recorders, since no rule says that every line must."""
    runs = _latest(AnalysisKind.RECORDER, {car.line_id for car in cars})
    for car in cars:
        if run := runs.get(car.line_id):
            yield from _unless_passed(car.pk, run, car.code, "The audit of its event recorder")


def _of_fleets(fleets: Sequence[Asset]) -> Iterator[Reason]:
    runs = _kept({fleet.line_id for fleet in fleets}).filter(service__in=_OF_BRAKES)
    examined = set(runs.order_by().values_list("line", flat=True).distinct())
    for fleet in fleets:
        if fleet.line_id not in examined:
            yield Reason(fleet.pk, Level.UNKNOWN, "No check of its braking has ever been run.")


def last_words(service: str, subjects: Sequence[Block] | Sequence[Curve]) -> dict[int, str]:
    """By id, whether the line's latest run passed each, and still counts. Its failures are findings."""
    runs, words = _latest(service, {each.line_id for each in subjects}), {}
    for each in subjects:
        run = runs.get(each.line_id)
        if run is None or each.code not in run.passed:
            words[each.pk] = "unknown"
        else:
            words[each.pk] = "pass" if run.current else "stale"
    return words


def _unless_passed(asset: int, run: _Latest | None, name: str, what: str) -> Iterator[Reason]:
    if run is None:
        yield Reason(asset, Level.UNKNOWN, f"{what} has never been run.")
    elif name not in run.passed:
        yield Reason(asset, Level.UNKNOWN, f"{what} has not passed.", run.url)
    elif not run.current:
        yield Reason(asset, Level.UNKNOWN, f"{what} is out of date.", run.url)


def _kept(lines: set[int]) -> QuerySet[Run]:
    runs = Run.objects.filter(line__in=lines, what_if=False)
    return runs.filter(at__lte=clock.now()) if clock.is_past() else runs


def _latest(service: str, lines: set[int]) -> dict[int, _Latest]:
    return recall((_latest, service, frozenset(lines)), lambda: _read_latest(service, lines)) if lines else {}


def _read_latest(service: str, lines: set[int]) -> dict[int, _Latest]:
    runs = _kept(lines).filter(service=service)
    newest = runs.order_by("line_id", "-id").distinct("line_id").values("pk")
    path = RawSQL("%s::jsonpath", [_PASSED[service]])
    passed = Func("results", path, function="jsonb_path_query_array", output_field=JSONField())
    rows = Run.objects.filter(pk__in=newest).annotate(current=is_current("evidence"), passed=passed)
    return {
        line: _Latest(Run(pk=pk).get_absolute_url(), current, set(names))
        for pk, line, current, names in rows.values_list("pk", "line", "current", "passed")
    }


def never_run() -> list[tuple[Line, str]]:
    """Each line and analysis that has something to check, and no run."""
    subjects: dict[str, QuerySet[Line]] = {
        AnalysisKind.BRAKING: Line.objects.filter(pk__in=Block.objects.values("line")),
        AnalysisKind.CURVES: Line.objects.filter(pk__in=Curve.objects.values("line")),
        AnalysisKind.CHANGE_POINTS: Line.objects.filter(pk__in=ChangePoint.objects.values("block__line")),
        AnalysisKind.BRAKE_TESTS: Line.objects.filter(pk__in=DesignRate.objects.values("fleet__line")),
        AnalysisKind.SCHEDULE: Line.objects.filter(pk__in=Timetable.objects.values("line")),
    }
    first, *others = (
        lines.exclude(pk__in=Run.objects.filter(service=service, what_if=False).values("line"))
        .annotate(service=Value(str(service)))
        .order_by()
        for service, lines in subjects.items()
    )
    return [(line, line.service) for line in first.union(*others).order_by("code", "service")]
