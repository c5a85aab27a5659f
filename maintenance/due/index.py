"""Keeps the indexes of the due list and of the on-time report, and reads the due list of a past day."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any

from django.db import models
from django.db.models import Case, QuerySet, Value, When
from django.db.models.expressions import RawSQL

from assets.models import Asset
from maintenance.copying import copy_rows
from maintenance.due import trends
from maintenance.due.on_time import first_late_day, intervals
from maintenance.due.statuses import DUE_SOON_DAYS, RANKS, STATUSES, Due, Status, due_by, is_listed
from maintenance.judging.catalog import Catalog
from maintenance.judging.series import Series
from maintenance.models import DailyIndex, DueDate, DueIndex, PeriodicTest
from records import clock
from records.django_internals.plans import Recurring
from records.remembering import note_rewritten

# The rank of a test from which its asset is exempt. It is in no list.
UNLISTED = len(RANKS)
_REMOVE = Recurring(
    f"""WITH courses AS (DELETE FROM {DailyIndex._meta.db_table} WHERE asset_id = ANY (%(assets)s::bigint[])),
    dates AS (DELETE FROM {DueDate._meta.db_table} WHERE asset_id = ANY (%(assets)s::bigint[]))
    DELETE FROM {DueIndex._meta.db_table} WHERE asset_id = ANY (%(assets)s::bigint[])
    RETURNING line_id, asset_id, procedure, rank, due IS NULL,
        CASE WHEN due IS NULL THEN summary #>> '{{last,day}}' END"""
)


@dataclass(frozen=True)
class Summary:
    """A row of the due list without its tests. `baseline` and `last` each give a test's day and readings."""

    asset: Asset
    procedure: str
    status: str
    due: date | None
    next_test: str
    reason: str
    warnings: list[str]
    failed: bool
    baseline: dict[str, Any] | None
    last: dict[str, Any] | None
    deferred_until: str | None
    failed_steps: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, row: Due) -> "Summary":
        return cls(row.asset, row.procedure, row.status, row.due, **_particulars(row))

    @classmethod
    def indexed(cls, standing: DueIndex, asset: Asset) -> "Summary":
        return cls(asset, standing.procedure, STATUSES[standing.rank], standing.due, **standing.summary or {})

    @property
    def due_by(self) -> date | None:
        return due_by(self.status, self.due, self.asset)

    @property
    def last_passed(self) -> str | None:
        return self.last["day"] if self.last else None


def _particulars(row: Due) -> dict[str, Any]:
    def taken(test: PeriodicTest | None) -> dict[str, Any] | None:
        return {"day": str(test.day), "readings": test.readings} if test else None

    return {
        "next_test": row.next_test,
        "reason": row.reason,
        "warnings": trends.warnings(row),
        "failed": bool(row.series.failures),
        "failed_steps": row.series.failed_steps,
        "baseline": taken(row.series.baseline),
        "last": taken(row.series.last_passed),
        "deferred_until": str(row.deferred_until) if row.deferred_until else None,
    }


def write(assets: list[int], rows: list[Due], catalogue: Catalog) -> None:
    """Replace what is indexed of these assets."""
    entries: dict[Any, list[tuple[Any, ...]]] = {
        DueIndex: [
            (
                r.asset.pk,
                r.asset.line_id,
                r.procedure,
                r.rank,
                r.due,
                r.valid_until,
                json.dumps(_particulars(r)),
            )
            for r in rows
            if is_listed(r)
        ],
        DailyIndex: [
            (r.asset.pk, r.procedure, *_course(r), None if is_listed(r) else r.valid_until) for r in rows
        ],
        DueDate: [entry for row in filter(is_listed, rows) for entry in _due_dates(row, catalogue)],
    }
    before = set(_REMOVE.rows(assets=assets))
    for model, values in entries.items():
        copy_rows(model, [each.column for each in model._meta.fields if not each.primary_key], values)
    moved = before ^ set(map(_status_of, filter(is_listed, rows)))
    note_rewritten(*entries, on_lines={line for line, *_ in moved if line})


def _status_of(row: Due) -> tuple[int, int, str, int, bool, str | None]:
    """As `_REMOVE` gives it."""
    undated_pass = str(row.last_passed) if row.last_passed and row.due is None else None
    return row.asset.line_id, row.asset.pk, row.procedure, row.rank, row.due is None, undated_pass


def standings_on(day: date) -> QuerySet[Any]:
    """Courses with the `rank` and `due` that they had at the end of that local day."""

    def then(column: str, kind: "models.Field[Any, Any]") -> RawSQL:
        return RawSQL(f"{column}[width_bucket(%s::date, days)]", [day], kind)

    soon = day + timedelta(min(DUE_SOON_DAYS, (date.max - day).days))
    dated = models.Q(held=RANKS[Status.OK])
    return (
        DailyIndex.objects.filter(days__0__lte=day)
        .defer("days", "ranks", "dues")
        .alias(held=then("ranks", models.IntegerField()))
        .exclude(held=UNLISTED)
        .annotate(due=then("dues", models.DateField()))
        .annotate(
            rank=Case(
                When(~dated, then="held"),
                When(due__lt=day, then=Value(RANKS[Status.OVERDUE])),
                When(due__lte=soon, then=Value(RANKS[Status.DUE_SOON])),
                default="held",
            )
        )
    )


def _course(row: Due) -> tuple[list[date], list[int], list[date | None]]:
    """Replays the row, a day at a time."""
    waiting = list(reversed(row.series.judged))
    events = {test.day for test in waiting} | set(map(row.day_of, row.edges))
    start = date.min if row.need.required else waiting[-1].day
    days, ranks, dues = sorted({max(day, start) for day in (start, *events)}), [], []
    series = Series(row.series.register)
    for day in days:
        while waiting and waiting[-1].day <= day:
            series.replay(waiting.pop(), row.series)
        then = replace(row, series=series, now=clock.end_of(day, row.asset.zone))
        ranks.append(RANKS[then.standing] if is_listed(then) else UNLISTED)
        dues.append(then.due)
    return days, ranks, dues


def _due_dates(row: Due, catalogue: Catalog) -> Iterator[tuple[Any, ...]]:
    asset = row.asset
    for due, met in intervals(row, catalogue):
        missed = first_late_day(row, due, met)
        if settled := missed or met:
            yield asset.pk, asset.line_id, asset.location_id, row.procedure, due, met, settled, bool(missed)
