"""Which tests each asset needs, when each is due, and why it stands as it does."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from django.db import models

from assets.changes import AssetChange, Period, changes, out_of_service
from assets.models import Asset, Line
from assets.models.periods import holds, moment
from maintenance.judging.catalog import Catalog
from maintenance.judging.series import Series, series_of
from maintenance.judging.verdicts import watched
from maintenance.models import Assignment, Deferral, PeriodicTest, Procedure
from maintenance.models.procedures import months_after
from records import clock

DUE_SOON_DAYS = 14
# Assets judged at a time, which bounds the memory that a whole line takes.
BATCH = 500


class Status(models.TextChoices):
    """Most urgent first."""

    FAILED = "failed"
    RETEST_REQUIRED = "retest_required", "Retest required"
    OVERDUE = "overdue"
    NEVER_TESTED = "never_tested", "Never tested"
    DUE_SOON = "due_soon", "Due soon"
    OK = "ok", "OK"
    OUT_OF_SERVICE = "out_of_service", "Out of service"


@dataclass
class Due:
    """One asset under one procedure, as of `now`."""

    asset: Asset
    rules: Procedure
    series: Series
    changes: list[AssetChange]
    outages: list[Period]
    now: datetime
    deferred_until: date | None = None
    # False where the procedure is listed only because it has been used on the asset.
    required: bool = True

    @property
    def procedure(self) -> str:
        return self.rules.code

    @property
    def last_passed(self) -> date | None:
        return self.series.last_passed.day if self.series.last_passed else None

    @cached_property
    def due(self) -> date | None:
        return due_after(self.series.last_passed, self.rules) if self.series.last_passed else None

    @property
    def late(self) -> bool:
        """Past its date while in service, whatever else is wrong with it."""
        return self.due is not None and self.due < self.now.date() and self.status != Status.OUT_OF_SERVICE

    @cached_property
    def status(self) -> str:
        status = condition(self.rules, self.series, self.changes, self.outages, self.now)
        if (
            status == Status.OK
            and self.due
            and (days_left := (self.due - self.now.date()).days) <= DUE_SOON_DAYS
        ):
            status = Status.OVERDUE if days_left < 0 else Status.DUE_SOON
        return status.value

    @property
    def rank(self) -> int:
        return RANKS[self.status]

    @property
    def next_test(self) -> str:
        adjust = self.series.failures or self.retest_cause or not self.series.baseline
        return (adjust and self.rules.adjustment) or self.rules.code

    @property
    def reason(self) -> str:
        outage = "Out of service. " if self.status == Status.OUT_OF_SERVICE else ""
        return outage + (self.failure_cause or self.retest_cause or self.dating)

    @property
    def failure_cause(self) -> str:
        if not self.series.failures:
            return ""
        test = self.series.failures[-1]
        why = self.series.judged[test].reason
        return f"{test.procedure} failed on {test.day}. {why} {self.series.next_action}".strip()

    @cached_property
    def retest_cause(self) -> str:
        if not (baseline := self.series.baseline):
            return ""
        since = _calling_for_retest(self.rules, self.series, self.changes, self.now)
        causes = [f"{change} on {change.at.astimezone(self.asset.zone).date()}" for change in since]
        if self.series.unsteady:
            causes.append(f"A setting was found changed on {self.series.unsteady.day}")
        after = f"after the {baseline.procedure} of {baseline.day}, which must be repeated."
        if any(change.kind == "bond" for change in since):
            after += " With a new bond, check the cab signal levels too."
        return f"{'; '.join(causes)}, {after}" if causes else ""

    @property
    def dating(self) -> str:
        if not self.last_passed:
            return f"No test has passed. It needs a {self.next_test}."
        if not self.due:
            return f"Passed on {self.last_passed}. It is done on demand."
        usual = self.due == self.rules.due_after(self.last_passed)
        period = self.rules.period if usual else "a shorter time, as a reading is being watched"
        deferral = (
            f" Deferred until {self.deferred_until}, and late all the same." if self.deferred_until else ""
        )
        return f"Passed on {self.last_passed}, which holds for {period}, through {self.due}.{deferral}"

    @property
    def valid_until(self) -> datetime | None:
        """The next moment at which time alone could change the status."""
        edges = [change.at for change in self.changes] + [
            edge for pair in self.outages for edge in pair if edge
        ]
        if self.due:
            edges += [moment(self.due + timedelta(days), self.asset.zone) for days in (-DUE_SOON_DAYS, 1)]
        return min((edge for edge in edges if edge > self.now), default=None)


STATUSES = Status.values
RANKS = {status: rank for rank, status in enumerate(STATUSES)}


def condition(
    rules: Procedure, series: Series, changed: list[AssetChange], outages: list[Period], now: datetime
) -> Status:
    """The first status that matches, of those that do not depend on the due date."""
    if any(holds(start, end, now) for start, end in outages):
        return Status.OUT_OF_SERVICE
    if series.failures:
        return Status.FAILED
    if series.baseline and (series.unsteady or _calling_for_retest(rules, series, changed, now)):
        return Status.RETEST_REQUIRED
    return Status.OK if series.last_passed else Status.NEVER_TESTED


def _calling_for_retest(
    rules: Procedure, series: Series, changed: list[AssetChange], now: datetime
) -> list[AssetChange]:
    since = series.baseline.performed if series.baseline else now
    return [change for change in changed if since < change.at <= now and rules.retests_after(change.kind)]


def due_after(test: PeriodicTest, rules: Procedure) -> date | None:
    dates = [months_after(test.day, step.watch_months) for step in watched(test) if step.watch_months]
    return min(filter(None, [rules.due_after(test.day), *dates]), default=None)


def due_list(line: Line) -> list[Due]:
    return due_for(Asset.objects.filter(line=line).select_related("line"))


def due_in_batches(assets: "models.QuerySet[Asset]", catalogue: Catalog | None = None) -> Iterator[Due]:
    """Like `due_for` for any number of assets, but in order of their codes, and never all in memory."""
    catalogue = catalogue or Catalog()
    ids = list(assets.order_by("code", "id").values_list("pk", flat=True))
    for start in range(0, len(ids), BATCH):
        batch = Asset.objects.filter(pk__in=ids[start : start + BATCH]).select_related("line", "location")
        yield from sorted(due_for(batch, catalogue), key=lambda row: (row.asset.code, row.procedure))


def due_for(assets: Iterable[Asset], catalogue: Catalog | None = None) -> list[Due]:
    """Most urgent first, as of `records.clock`, in a fixed number of queries."""
    rows = list(_rows(list(assets), catalogue or Catalog()))
    deferrals = Deferral.objects.filter(asset__in={row.asset.pk for row in rows}).order_by("id")
    until = {(each.asset_id, each.procedure, each.due): each.until for each in deferrals}
    for row in rows:
        row.deferred_until = until.get((row.asset.pk, row.procedure, row.due or date.max))
    return sorted(rows, key=lambda row: (row.rank, row.due or date.max, row.asset.code, row.procedure))


def _rows(assets: list[Asset], catalogue: Catalog) -> Iterator[Due]:
    ids = [asset.pk for asset in assets]
    series, changed, outages = series_of(assets, catalogue), changes(ids), out_of_service(ids)
    assignments = Assignment.objects.filter(line__in={asset.line_id for asset in assets})
    assigned = set(assignments.values_list("line", "asset", "procedure"))
    by_kind = defaultdict(list)
    for code, rules in catalogue.current.items():
        if catalogue.family(code) == code:
            by_kind[rules.asset_kind].append((code, rules))
    for asset in assets:
        now = clock.now(asset.zone)
        for code, rules in by_kind[asset.kind]:
            binds = rules.automatic and (not rules.federal or asset.line.regime == Line.Regime.FRA)
            chosen = not assigned.isdisjoint([(asset.line_id, None, code), (asset.line_id, asset.pk, code)])
            # Any procedure that has been used stays listed, so that no failure drops out of sight.
            if binds or chosen or code in series[asset.pk]:
                history = changed.get(asset.pk, []), outages.get(asset.pk, [])
                yield Due(asset, rules, series[asset.pk][code], *history, now, required=binds or chosen)
