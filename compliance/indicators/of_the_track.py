"""Measures of occupancy logs and of periodic tests."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial

from django.db.models import Count, F, Func, IntegerField, Min, QuerySet, Sum
from django.db.models.functions import Coalesce, TruncMonth
from django.urls import reverse

from assets.models import Asset, Circuit, Line
from compliance.indicators.counting import Row, Scope, Tally, row_of
from compliance.indicators.periods import Period
from maintenance.due.on_time import Deadline, deadlines_of, held_late
from maintenance.models import DueDate
from occupancy.models import Event, Kind, LogDay, Traffic
from occupancy.models.events import FAULT
from records import clock
from records.remembering import remembered


def _logged_days(scope: Scope) -> QuerySet[LogDay]:
    days = scope.periods[0].first, scope.last_day(scope.periods[-1])
    return LogDay.objects.filter(line__in=scope.lines, day__range=days).order_by()


def lost_trains(scope: Scope) -> Iterator[tuple[Period, Tally]]:
    """A lost train counts as a passage too, as it does in a circuit's own rate."""
    clean = list(_logged_days(scope).values_list("day").annotate(Sum("passages")))
    events = Event.objects.filter(FAULT, line__in=scope.lines, kind__in=(Kind.LOS, Kind.NRB))
    starts = list(events.filter(start__range=scope.span).values_list("start", flat=True))
    for period in scope.periods:
        lost = sum(scope.holds(period, start) for start in starts)
        passages = lost + sum(count for day, count in clean if period.first <= day <= period.last)
        own = events.filter(start__range=(period.start(scope.zone), period.end(scope.zone)))
        if passages:
            yield period, Tally(lost, partial(_event_rows, own), passages)


def _event_rows(events: QuerySet[Event]) -> Iterator[Row]:
    for event in events.select_related("line", "circuit").defer("trace"):
        yield row_of(event, event.line, event.reason)


@remembered
def _circuits_by_line(lines: frozenset[int]) -> Counter[int]:
    circuits = Circuit.objects.filter(line__in=lines).order_by()
    return Counter(dict(circuits.values_list("line").annotate(Count("pk"))))


def log_coverage(scope: Scope) -> Iterator[tuple[Period, Tally]]:
    """From the period of the first log, a day with no log counts against every circuit. Today is not over."""
    first = LogDay.objects.filter(line__in=scope.lines).aggregate(day=Min("day"))["day"]
    if first is None:
        return
    circuits = _circuits_by_line(frozenset(line.pk for line in scope.lines))
    heard = _circuits_heard(scope)
    now = clock.now(scope.zone)
    last_whole_day = (now + timedelta(microseconds=1)).date() - timedelta(1)
    for period in scope.periods:
        last = min(period.last, last_whole_day)
        days = [period.first + timedelta(n) for n in range((last - period.first).days + 1)]
        if first <= last and days and circuits:
            covered = {
                (line, day): min(heard[line.pk, day], circuits[line.pk])
                for line in scope.lines
                for day in days
            }
            rows = partial(_coverage_rows, covered, circuits)
            yield period, Tally(sum(covered.values()), rows, circuits.total() * len(days))


def _circuits_heard(scope: Scope) -> Counter[tuple[int, date]]:
    """By line and day. Runs of the first method do not list their circuits, but their passages show them."""
    runs = _logged_days(scope)
    template = "(SELECT count(*) FROM jsonb_object_keys(%(expressions)s))::int"
    listed = Func(F("logged"), template=template, output_field=IntegerField())
    newer = runs.filter(logged__isnull=False).values_list("line", "day").annotate(n=Coalesce(Sum(listed), 0))
    older = Traffic.objects.filter(run__in=runs.filter(logged__isnull=True))
    heard: Counter[tuple[int, date]] = Counter()
    for line, day, count in (*newer, *older.values_list("run__line", "day").annotate(Count("pk"))):
        heard[line, day] += count
    return heard


def _coverage_rows(covered: dict[tuple[Line, date], int], circuits: Counter[int]) -> Iterator[Row]:
    days = reverse("log-days-list")
    for (line, day), count in covered.items():
        if total := circuits[line.pk]:
            note = f"{count:,} of {total:,} circuits are in a log" if count else "No log"
            yield Row(day.isoformat(), f"{days}?line=%23{line.pk}", line.code, note)


def tests_on_time(scope: Scope) -> Iterator[tuple[Period, Tally]]:
    """As in the on-time report, lateness that one person's edit took away still counts."""
    edited = Asset.everything.filter(line__in=scope.lines, pk__in={pk for pk, _ in held_late()})
    afresh = list(deadlines_of(edited)) if edited else []
    settled = DueDate.objects.filter(line__in=scope.lines, settled__lte=clock.today(scope.zone))
    settled = settled.exclude(asset__in=[each.pk for each in edited])
    in_span = settled.filter(due__range=(scope.periods[0].first, scope.periods[-1].last))
    by_month = list(in_span.order_by().values_list(TruncMonth("due"), "late").annotate(Count("due")))
    for period in scope.periods:
        own = [each for each in afresh if period.first <= each.due <= period.last]
        counts = Counter(bool(each.days_late) for each in own)
        for month, late, count in by_month:
            counts[late] += count * (period.first <= month <= period.last)
        missed = settled.filter(late=True, due__range=(period.first, period.last))
        if counts.total():
            yield period, Tally(counts[False], partial(_late_rows, missed, own), counts.total())


def _late_rows(missed: QuerySet[DueDate], afresh: list[Deadline]) -> Iterator[Row]:
    indexed = missed.select_related("asset__line").order_by("due", "asset_id", "procedure").iterator(500)
    for each in afresh:
        if each.days_late:
            yield row_of(each.asset, each.asset.line, f"{each.procedure} was due {each.due}")
    for row in indexed:
        yield row_of(row.asset, row.asset.line, f"{row.procedure} was due {row.due}")
