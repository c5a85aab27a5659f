"""When each of an asset's tests is due, and why it stands as it does."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import pairwise

from django.db import models

from assets.changes import AssetChange, Period
from assets.models import Asset, Line
from assets.models.periods import holds, moment
from maintenance.due.held import FAILED, Held, held_news
from maintenance.due.scope import Need, Scope, exemption_at
from maintenance.exemptions import period_of
from maintenance.judging.catalog import Catalog
from maintenance.judging.register import Register
from maintenance.judging.series import Series, series_of
from maintenance.judging.verdicts import adoption_label, is_legacy
from maintenance.models import Deferral, Exemption, PeriodicTest, Procedure
from maintenance.models.procedures import months_after
from records import clock
from records.django_internals.subqueries import given_ids, prepared_list
from records.history.stillness import WorkedOut
from records.models.codes import Natural
from tabular.codes import natural_key

# Tests for a return to service count from this long before it: the shortest interval at a crossing.
RETURN_WINDOW = timedelta(days=30)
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


def due_by(status: str, due: date | None, asset: Asset) -> date | None:
    """A failure or a change makes the test due now, however long the last pass would have held."""
    if due and status in (Status.FAILED, Status.RETEST_REQUIRED):
        return min(due, clock.today(asset.zone))
    return due


@dataclass
class Due:
    """One asset under one procedure, as of `now`."""

    asset: Asset
    need: Need
    series: Series
    changes: list[AssetChange]
    outages: list[Period]
    now: datetime
    scope: Scope
    deferred_until: date | None = None
    held: Held | None = None

    @property
    def rules(self) -> Procedure:
        return self.need.rules

    @property
    def procedure(self) -> str:
        return self.rules.code

    @cached_property
    def exemption(self) -> Exemption | None:
        return exemption_at(self.need.exemptions, self.asset, self.now)

    @property
    def excuse(self) -> str:
        if self.exemption and not self.exemption.interval:
            return f"It is exempt: {self.exemption.reference.rstrip('.')}."
        return self.need.excuse

    @property
    def required(self) -> bool:
        """False where the procedure is listed only because it has been used on the asset."""
        return self.need.required and not self.excuse

    @property
    def last_passed(self) -> date | None:
        return self.series.last_passed.day if self.series.last_passed else None

    @cached_property
    def due(self) -> date | None:
        passed = self.series.last_passed
        return self.due_after(passed, self.rules, self.exemption) if passed else None

    @property
    def due_by(self) -> date | None:
        return due_by(self.status, self.due, self.asset)

    def due_after(self, test: PeriodicTest, rules: Procedure, exemption: Exemption | None) -> date | None:
        if self.need.excuse or (exemption and not exemption.interval):
            return None
        usual = (exemption or rules).due_after(test.day)
        if months := self.series.shortened.get(test):
            return min(usual or date.max, months_after(test.day, months))
        return usual

    @property
    def late(self) -> bool:
        """Past its date while in service, whatever else is wrong with it."""
        return self.due is not None and self.due < self.now.date() and self.status != Status.OUT_OF_SERVICE

    @cached_property
    def answers_what_is_held(self) -> bool:
        """A full test has been signed since the edit."""
        if not (held := self.held):
            return False
        full = self.rules.adjustment or self.rules.code
        signed = (test for test in self.series.proofs if test.firsthand and test.procedure == full)
        return any(test.performed >= held.edited_at.replace(microsecond=0) for test in signed)

    @property
    def still_held(self) -> Held | None:
        in_force = self.held and self.held.rejected_at <= self.now and not self.answers_what_is_held
        return self.held if in_force else None

    @cached_property
    def standing(self) -> Status:
        """The first status that matches, of those that do not depend on the due date."""
        if any(holds(start, end, self.now) for start, end in self.outages):
            return Status.OUT_OF_SERVICE
        if self.series.failures or (self.still_held and self.still_held.was == FAILED):
            return Status.FAILED
        if self.needs_retest or self.still_held:
            return Status.RETEST_REQUIRED
        return Status.OK if self.series.last_passed else Status.NEVER_TESTED

    @cached_property
    def status(self) -> str:
        if self.standing != Status.OK or self.due is None:
            return self.standing.value
        days_left = (self.due - self.now.date()).days
        if days_left < 0:
            return Status.OVERDUE.value
        return Status.DUE_SOON.value if days_left <= DUE_SOON_DAYS else Status.OK.value

    @property
    def rank(self) -> int:
        return RANKS[self.status]

    @cached_property
    def calling_for_retest(self) -> list[AssetChange]:
        """All the changes that this procedure cares about, those dated ahead included."""
        return [change for change in self.changes if self.rules.retests_after(change.kind)]

    @cached_property
    def unproved(self) -> list[AssetChange]:
        """The changes that the last proof does not vouch for."""
        if not (proof := self.series.proof):
            return []
        made = (change for change in self.calling_for_retest if change.at <= self.now)
        return [change for change in made if not self.series.register.follows(proof, change)]

    @property
    def needs_retest(self) -> bool:
        if self.excuse or not self.series.proof:
            return False
        return bool(self.series.doubt or self.unproved)

    @property
    def next_test(self) -> str:
        adjust = self.series.failures or self.needs_retest or self.still_held or not self.series.has_levels
        return (adjust and self.rules.adjustment) or self.rules.code

    @property
    def reason(self) -> str:
        outage = "Out of service. " if self.status == Status.OUT_OF_SERVICE else ""
        return outage + (self.failure_cause or self.retest_cause or str(self.still_held or self.dating))

    @property
    def failure_cause(self) -> str:
        if not self.series.failures:
            return ""
        test = self.series.failures[-1]
        told = self.series.judged[test].reason, self.series.not_cleared, self.series.next_action
        return " ".join(filter(None, (f"{test.procedure} failed on {test.day}.", *told)))

    @cached_property
    def retest_cause(self) -> str:
        if not (self.needs_retest and (proof := self.series.proof)):
            return ""
        causes = [self._told(change) for change in self.unproved]
        if self.series.doubt:
            causes.append(self.series.doubt)
        same_day = any(change.at <= proof.performed for change in self.unproved)
        when = "which may have been after" if same_day else "after"
        remedy = (
            "which must be repeated"
            if proof.procedure == self.next_test
            else f"so it needs a {self.next_test}"
        )
        told = f"{'; '.join(causes)}, {when} the {proof.procedure} of {proof.day}, {remedy}."
        if any(change.kind == "bond" for change in self.unproved):
            told += " With a new bond, check the cab signal levels too."
        return told

    def _told(self, change: AssetChange) -> str:
        return str(change) if change.kind == "return" else f"{change} on {self.day_of(change.at)}"

    @property
    def dating(self) -> str:
        if not (passed := self.series.last_passed):
            doubt = f" {self.series.doubt}." if self.series.doubt else ""
            return f"No test has passed.{doubt} It needs a {self.next_test}."
        told = [f"Passed on {passed.day}{self._lasting(passed)}"]
        if self.deferred_until:
            told.append(f"Deferred until {self.deferred_until}, but it still counts as late.")
        if is_legacy(passed):
            told.append("It is a legacy pass, with readings missing.")
        if self.series.baseline and self.series.baseline.adopted:
            told.append(adoption_label(self.series.baseline))
        return " ".join(told)

    def _lasting(self, passed: PeriodicTest) -> str:
        if not self.due:
            return f". {self.excuse or 'It is done on demand.'}"
        period = self.rules.period
        if self.due != (self.exemption or self.rules).due_after(passed.day):
            period = "a shorter time, as a low reading is watched until the equipment is replaced"
        elif self.exemption:
            period = f"{self.exemption.period} under {self.exemption.reference}"
        return f", which holds for {period}, through {self.due}."

    def day_of(self, at: datetime) -> date:
        return at.astimezone(self.asset.zone).date()

    @cached_property
    def first_test_due(self) -> date | None:
        """The end of the grace for a first pass. A test on record shows that it was needed by then."""
        if not self.required or self.scope.is_published(self.asset):
            return None
        since = self.day_of(self.scope.required_since(self.asset, self.rules))
        if first := next(iter(self.series.judged), None):
            since = min(since, first.day)
        return since + timedelta(int(self.scope.first_test_days[self.asset.line_id]))

    def retest_due_after(self, day: date) -> date:
        return day + timedelta(int(self.scope.retest_days[self.asset.line_id]))

    @cached_property
    def retest_due(self) -> date | None:
        if not self.needs_retest:
            return None
        days = [self.day_of(change.at) for change in self.unproved]
        if self.series.doubt:
            days.append(self.series.doubt_spells[-1].start.day)
        return self.retest_due_after(min(days))

    @property
    def edges(self) -> list[datetime]:
        """The moments at which a change, an outage or an exemption begins or ends."""
        periods = [*self.outages, *(period_of(each, self.asset.zone) for each in self.need.exemptions)]
        moments = [change.at for change in self.changes] + ([self.held.rejected_at] if self.held else [])
        return moments + [edge for pair in periods for edge in pair if edge]

    @property
    def valid_until(self) -> datetime | None:
        """The next moment at which time alone could change the status, or raise a finding."""
        last_days = [self.retest_due, None if self.series.last_passed else self.first_test_due]
        if self.due:
            last_days += [self.due, self.due - timedelta(DUE_SOON_DAYS + 1)]
        edges = self.edges + [moment(day + timedelta(1), self.asset.zone) for day in last_days if day]
        return min((edge for edge in edges if edge > self.now), default=None)


STATUSES = Status.values
RANKS = {status: rank for rank, status in enumerate(STATUSES)}
# A long reading keeps the rows that it has judged, until they hold this many tests.
MOST_TESTS_KEPT = 20_000
_rows_by_asset = WorkedOut[int, list[Due]]()


def due_list(line: Line) -> list[Due]:
    return due_for(Asset.objects.filter(line=line).select_related("line"))


def due_in_batches(assets: "models.QuerySet[Asset]", catalogue: Catalog | None = None) -> Iterator[Due]:
    """Like `due_for` for any number of assets, but in order of their codes, and never all in memory."""
    catalogue = catalogue or Catalog()
    ids = list(assets.order_by(Natural("code"), "id").values_list("pk", flat=True))
    for start in range(0, len(ids), BATCH):
        batch = Asset.objects.filter(pk__in=ids[start : start + BATCH]).select_related("line", "location")
        yield from sorted(
            due_for(batch, catalogue), key=lambda row: (natural_key(row.asset.code), row.procedure)
        )


def due_for(assets: Iterable[Asset], catalogue: Catalog | None = None) -> list[Due]:
    """Most urgent first, as of `records.clock`, in a fixed number of queries."""
    rows = _listed_rows(list(assets), catalogue)
    return sorted(
        rows, key=lambda row: (row.rank, row.due or date.max, natural_key(row.asset.code), row.procedure)
    )


def _listed_rows(assets: list[Asset], catalogue: Catalog | None) -> list[Due]:
    kept = _rows_by_asset.so_far()
    fresh: dict[int, list[Due]] = {asset.pk: [] for asset in assets if asset.pk not in kept}
    if fresh:
        for row in every_row([asset for asset in assets if asset.pk in fresh], catalogue or Catalog()):
            if is_listed(row):
                fresh[row.asset.pk].append(row)
    known = kept | fresh
    if sum(len(row.series.judged) for rows in known.values() for row in rows) <= MOST_TESTS_KEPT:
        kept |= fresh
    return [row for pk in dict.fromkeys(asset.pk for asset in assets) for row in known[pk]]


def is_listed(row: Due) -> bool:
    """Any procedure that has been used stays listed, so that no failure drops out of sight."""
    return row.required or bool(row.series.judged)


def every_row(assets: list[Asset], catalogue: Catalog) -> list[Due]:
    """Also those that an exemption keeps off the list for now."""
    register, scope = Register(assets), Scope(assets, catalogue)
    series, rows = series_of(assets, catalogue, register=register), []
    crossings = _crossings_of(assets, catalogue)
    for asset in assets:
        now, changed = clock.now(asset.zone), register.changes(asset)
        outages = register.histories.outages(asset.pk) + register.histories.outages(asset.crossing_id or 0)
        own = [
            Due(asset, need, series[asset.pk][need.rules.code], changed, outages, now, scope)
            for need in scope.needs(asset)
            if need.required or need.rules.code in series[asset.pk]
        ]
        if outages and any(row.rules.retest_on_return for row in own):
            changed += _returns(outages, [*own, *crossings.get(asset.crossing_id, ())])
        rows += own
    deferrals = prepared_list(_deferrals, {row.asset.pk for row in rows})
    until = {(each.asset_id, each.procedure, each.due): each.until for each in deferrals}
    held = held_news({row.asset.pk for row in rows})
    for row in rows:
        row.held = held.get((row.asset.pk, row.procedure))
        row.deferred_until = until.get((row.asset.pk, row.procedure, row.due or date.max))
    return rows


def _deferrals() -> models.QuerySet[Deferral]:
    return Deferral.objects.filter(asset__in=given_ids()).order_by("id")


def _crossings_of(assets: list[Asset], catalogue: Catalog) -> dict[int | None, list[Due]]:
    found: dict[int | None, list[Due]] = {}
    if ids := {asset.crossing_id for asset in assets if asset.crossing_id}:
        for row in every_row(list(Asset.objects.filter(pk__in=ids).select_related("line")), catalogue):
            found.setdefault(row.asset.pk, []).append(row)
    return found


def _returns(outages: list[Period], rows: Sequence[Due]) -> Iterator[AssetChange]:
    """An outage in which a test was skipped calls for the tests again before service resumes."""
    for start, end in outages:
        if end and (skipped := [at for row in rows for at in _lapses(row, start, end)]):
            told = f"Tests were skipped before the return to service on {rows[0].day_of(end)}"
            yield AssetChange(max(min(skipped), end - RETURN_WINDOW), "return", told)


def _lapses(row: Due, start: datetime | None, end: datetime) -> Iterator[datetime]:
    """The moments in an outage from which this test was out of date."""
    passes = [test for test, judgement in row.series.judged.items() if judgement.verdict == "pass"]
    for test, following in pairwise([*passes, None]):
        if due := test and row.due_after(test, row.rules, row.exemption):
            lapsed = moment(due + timedelta(1), row.asset.zone)
            lapsed = max(lapsed, start or lapsed)
            if lapsed < end and not (following and following.performed < lapsed):
                yield lapsed
