"""When each circuit's next test is due, and why it stands as it does."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime

from dateutil.relativedelta import relativedelta
from django.db import models

from assets.changes import AssetChange, Period, changes, out_of_service
from assets.models import Asset, Circuit, Line
from assets.models.periods import holds
from maintenance.models import Procedure
from maintenance.verdicts import Series, series_of
from records import clock
from records.display import plain

INTERVAL = relativedelta(months=3)
DUE_SOON_DAYS = 14


class Status(models.TextChoices):
    """Most urgent first."""

    FAILED = "failed"
    RETEST_REQUIRED = "retest_required", "Retest required"
    OVERDUE = "overdue"
    NEVER_TESTED = "never_tested", "Never tested"
    DUE_SOON = "due_soon", "Due soon"
    OK = "ok", "OK"
    OUT_OF_SERVICE = "out_of_service", "Out of service"


@dataclass(frozen=True)
class Due:
    asset: Asset
    procedure: str
    last_passed: date | None
    due: date | None
    status: str
    reason: str


def due_list(line: Line) -> list[Due]:
    return due_for(Circuit.objects.filter(line=line).select_related("line"))


def due_for(circuits: Iterable[Asset]) -> list[Due]:
    """Most urgent first, as of `records.clock`, in a fixed number of queries."""
    circuits = list(circuits)
    ids = [circuit.pk for circuit in circuits]
    series, changed, outages = series_of(circuits), changes(ids), out_of_service(ids)
    rows = [_due(c, series[c.pk], changed.get(c.pk, []), outages.get(c.pk, [])) for c in circuits]
    return sorted(
        rows, key=lambda row: (Status.values.index(row.status), row.due or date.max, row.asset.code)
    )


def retest_cause(series: Series, changed: Iterable[AssetChange], now: datetime) -> str:
    """What has changed since the last full adjustment; empty where nothing has, or there was none."""
    if not (baseline := series.baseline):
        return ""
    causes = [
        f"{change} on {change.at.astimezone(baseline.zone).date()}"
        for change in changed
        if baseline.performed < change.at <= now
    ]
    if found := series.repowered:
        causes.append(f"Power found at {plain(found.power_pct)}% on {found.day}")
    return (
        f"{'; '.join(causes)}, after the adjustment of {baseline.day}. It needs a TC-ADJUST."
        if causes
        else ""
    )


def failure_cause(series: Series) -> str:
    if not (test := series.failure):
        return ""
    why = series.judged[test].reason
    return f"{test.procedure} failed on {test.day}. {why} Only a passing TC-ADJUST clears it."


def _due(circuit: Asset, series: Series, changed: list[AssetChange], outages: list[Period]) -> Due:
    now = clock.now(circuit.zone)
    last = series.last_passed.day if series.last_passed else None
    due = last + INTERVAL if last else None
    if any(holds(start, end, now) for start, end in outages):
        status, reason = Status.OUT_OF_SERVICE, f"Out of service. {failure_cause(series)}".strip()
    elif reason := failure_cause(series):
        status = Status.FAILED
    elif reason := retest_cause(series, changed, now):
        status = Status.RETEST_REQUIRED
    elif due is None:
        status, reason = Status.NEVER_TESTED, "No test has passed. It needs a TC-ADJUST to set its baseline."
    else:
        days_left = (due - now.date()).days
        status = (
            Status.OVERDUE if days_left < 0 else Status.DUE_SOON if days_left <= DUE_SOON_DAYS else Status.OK
        )
        reason = f"Passed on {last}, which holds for {INTERVAL.months} months, through {due}."
    return Due(circuit, Procedure.QUARTERLY.value, last, due, status.value, reason)
