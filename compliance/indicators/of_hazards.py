"""Measures of the hazard log and of findings."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from typing import NamedTuple

from django.db import connection
from django.db.models import Min, Q
from django.db.models.functions import Least

from analyses.models import Run
from assets.models import Asset
from compliance.indicators.counting import Row, Scope, Tally, first_entered, row_of
from compliance.indicators.periods import Period
from hazards.finding_order import with_severity
from hazards.findings import open_findings, rule_label, rules
from hazards.models import Finding, Hazard
from hazards.models.clearances import FINDING, Clearance, Improvement, unconfirmed
from hazards.models.status import UNRESOLVED, reported, with_status_and_risk
from maintenance.models import PeriodicTest
from occupancy.models import LogDay
from records.django_internals.subqueries import among
from records.evidence.terms import Severity
from records.models import Evidence

# Of a risk matrix's levels, counted from the worst.
GRAVE_LEVELS = 2
FEW_ASSETS = 5000


def open_risk(scope: Scope) -> Iterator[tuple[Period, Tally]]:
    hazards = Hazard.objects.filter(line__in=scope.lines)
    first = hazards.aggregate(day=Min(reported()))["day"]
    for period in scope.periods:
        is_running = period.is_running(scope.zone)
        if first is None or (first > period.last and not is_running):
            continue
        known = hazards if is_running else hazards.alias(began=reported()).filter(began__lte=period.last)
        with scope.at_end_of(period):
            unresolved = with_status_and_risk(known).filter(standing__in=UNRESOLVED)
            grave = unresolved.filter(Q(rank__lt=GRAVE_LEVELS) | Q(level__isnull=True))
            levels = dict(grave.order_by().values_list("pk", "level"))
        yield period, Tally(len(levels), partial(_hazard_rows, levels))


def _hazard_rows(levels: dict[int, str | None]) -> Iterator[Row]:
    for hazard in Hazard.objects.filter(pk__in=among(levels)).select_related("line"):
        level = levels[hazard.pk]
        yield row_of(hazard, hazard.line, f"{level.capitalize()} risk" if level else "Not yet rated")


def unsafe_findings(scope: Scope) -> Iterator[tuple[Period, Tally]]:
    """Until something on a line has been checked, having no findings says nothing.

    That goes by when the check was entered: a past test that was imported later raised no finding in its day.
    """
    findings = Finding.objects.filter(line__in=scope.lines)
    checks = (
        findings,
        Run.objects.filter(line__in=scope.lines, what_if=False),
        LogDay.objects.filter(line__in=scope.lines),
    )
    entered = [*map(first_entered, checks), _first_test_entered(scope)]
    watched = set(scope.since(*entered))
    began = findings.aggregate(at=Min(Least("evidence__since", "evidence__at")))["at"]
    for period in scope.since(began, *entered):
        with scope.at_end_of(period):
            unsafe = with_severity(open_findings(line__in=scope.lines)).filter(Q(severity=Severity.UNSAFE))
            ids = list(unsafe.order_by().values_list("pk", flat=True)) if began else []
        if ids or period in watched:
            yield period, Tally(len(ids), partial(_finding_rows, ids))


def _first_test_entered(scope: Scope) -> datetime | None:
    assets = Asset.everything.filter(line__in=scope.lines).order_by()
    are_few = not assets[FEW_ASSETS:].exists()
    return first_entered(PeriodicTest.objects.filter(asset__in=assets), are_few=are_few)


def _finding_rows(ids: list[int]) -> Iterator[Row]:
    for finding in Finding.objects.filter(pk__in=among(ids)).select_related("line"):
        yield row_of(finding, finding.line, rule_label(finding))


class Repair(NamedTuple):
    finding: int
    failed: datetime
    passed: datetime

    @property
    def days(self) -> float:
        return max((self.passed - self.failed).total_seconds(), 0) / 86_400


def time_to_repair(scope: Scope) -> Iterator[tuple[Period, Tally]]:
    every = _repairs(scope)
    for period in scope.periods:
        if made := [each for each in every if scope.holds(period, each.passed)]:
            yield period, Tally(sum(each.days for each in made), partial(_repair_rows, made), len(made))


def _repairs(scope: Scope) -> list[Repair]:
    """Each time that an unsafe failure was followed by a pass. A pass that nobody has confirmed is none."""
    with connection.cursor() as cursor:
        # `id + 0` keeps the planner on the row's own index, rather than walking all history by id.
        cursor.execute(
            f"""SELECT f.id, f.rule, e.passed, e.severity, least(e.since, e.at), e.at
            FROM {Finding._meta.db_table} f
            JOIN records_change c ON c.table_name = %s AND c.row_id = f.id
            JOIN {Evidence._meta.db_table} e ON e.id = (c.data ->> 'evidence_id')::bigint
            WHERE f.line_id = ANY (%s::bigint[]) ORDER BY c.id + 0""",
            [Finding._meta.db_table, [line.pk for line in scope.lines]],
        )
        versions = cursor.fetchall()
    failing: dict[int, datetime] = {}
    repairs, latest, failures = [], {}, defaultdict(list)
    for finding, rule, passed, severity, moment, entered in versions:
        usual = rules()[rule].severity if rule in rules() else Severity.UNSAFE
        if passed is False and (severity or usual) == Severity.UNSAFE:
            if finding not in failing:
                failing[finding] = moment
                failures[finding].append(entered)
        elif passed and (failed := failing.pop(finding, None)):
            latest[finding] = Repair(finding, failed, moment)
            repairs.append((latest[finding], len(failures[finding])))
    doubted = set(unconfirmed().filter(kind=FINDING).values_list("about_id", flat=True))
    lapsed = _never_confirmed(failures)
    made = (each for each, number in repairs if (each.finding, number) not in lapsed)
    return [each for each in made if not (each.finding in doubted and each is latest[each.finding])]


def _never_confirmed(failures: dict[int, list[datetime]]) -> set[tuple[int, int]]:
    """By finding and count, the failures whose last clearance waits, or was rejected or overtaken."""
    improvements = Improvement.objects.filter(kind=FINDING, about_id__in=among(failures)).order_by("pk")
    last = {
        (finding, bisect_right(failures[finding], at)): status
        for finding, at, status in improvements.values_list("about_id", "at", "clearance__status")
    }
    return {key for key, status in last.items() if status != Clearance.Status.CONFIRMED}


def _repair_rows(repairs: list[Repair]) -> Iterator[Row]:
    findings = Finding.objects.select_related("line").in_bulk([each.finding for each in repairs])
    for repair in sorted(repairs, key=lambda each: -each.days):
        finding = findings[repair.finding]
        yield row_of(finding, finding.line, f"{rule_label(finding)}: passed after {repair.days:,.1f} days")
