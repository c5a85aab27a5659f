"""The findings that tests raise, and what keeps them and the index of the due list up to date."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import partial

from django.db import connection, models
from django.db.models import Q, QuerySet
from django.utils import timezone

from assets.conditions import source_of_reasons
from assets.limits import Limit
from assets.models import Asset, Installation, Kind, LimitSetting, Line, Modification, Setting
from assets.timers import TOLERANCE, source_of_timings
from hazards.clearances.bad_news import BadNews, Watches, declare_bad_news, earlier_ids
from hazards.clearances.keeping import overtake
from hazards.findings import Outcome, Rule, declare, open_findings, recheck, report
from hazards.models import Finding
from hazards.models.clearances import Clearance, Improvement
from hazards.rules.equipment import TIMER_EXTENSION
from maintenance import after_failures, bad_news, checks
from maintenance.due import held, index
from maintenance.due.on_time import LATENESS
from maintenance.due.scope import FIRST_TEST_GRACE, RETEST_GRACE
from maintenance.due.statuses import BATCH, RANKS, Due, Status, every_row, is_listed
from maintenance.judging.catalog import Catalog
from maintenance.judging.timings import timings
from maintenance.models import (
    AdoptedBaseline,
    Assignment,
    DailyIndex,
    Deferral,
    DueIndex,
    Exemption,
    LedgerCursor,
    PeriodicTest,
    Procedure,
)
from records import clock
from records.django_internals.relations import ids_naming
from records.django_internals.subqueries import among, any_row_of, given_ids, prepared_list
from records.evidence.snapshots import Result, Snapshot
from records.evidence.terms import Severity, Terms
from records.history.acts import (
    Act,
    Changed,
    acting,
    advisory_lock,
    before_commit,
    only_when,
    when_time_passes,
)
from records.jobs.runner import enqueue
from records.models import Job, Seal
from records.remembering import is_reading

REBUILD = "due-dates"
ASSET_COLUMNS = {
    Asset: "id",
    PeriodicTest: "asset_id",
    AdoptedBaseline: "asset_id",
    Installation: "circuit_id",
    Setting: "asset_id",
    Modification: "asset_id",
    Deferral: "asset_id",
}
LIMITS = (FIRST_TEST_GRACE, RETEST_GRACE, TOLERANCE)
Judge = Callable[[Asset, Sequence[Due]], Result]


def _assets(ids: Iterable[int]) -> list[Asset]:
    return prepared_list(_with_lines, ids)


def _with_lines() -> QuerySet[Asset]:
    return Asset.objects.filter(pk__in=given_ids()).select_related("line")


def _outcomes(judge: Judge, assets: list[Asset], rows: list[Due]) -> list[Outcome]:
    by_asset = defaultdict(list)
    for row in sorted(filter(is_listed, rows), key=lambda row: (row.rank, row.procedure)):
        by_asset[row.asset.pk].append(row)
    return [Outcome(asset, judge(asset, by_asset[asset.pk])) for asset in assets]


def _check(judge: Judge, ids: set[int]) -> list[Outcome]:
    assets = _assets(ids)
    return _outcomes(judge, assets, every_row(assets, Catalog()))


def _rule(
    name: str,
    label: str,
    version: int,
    judge: Judge,
    severity: Severity,
    limits: Sequence[Limit],
    terms: Terms,
) -> tuple[Rule, Judge]:
    rule = Rule(name, label, version, partial(_check, judge), terms=terms, severity=severity, limits=limits)
    return declare(rule), judge


_UNTIL_CHANGED = "Until its equipment or settings change, where the procedure asks for a retest then."
RULES = [
    _rule(
        "test_failed",
        "Failed test",
        2,
        checks.failed,
        Severity.UNSAFE,
        [],
        Terms(
            covers="Every procedure that has been used on the asset, and each reading that failed.",
            enough="A later pass of the procedure, or of its adjustment, that holds the failed reading. "
            "A legacy pass, or one with no tester, cannot clear a signed failure.",
            lasts=_UNTIL_CHANGED,
            contradicted_by="A later failure, a lapsed calibration, or a setting unlike the register's.",
        ),
    ),
    _rule(
        "test_overdue",
        "Overdue test",
        2,
        checks.overdue,
        Severity.COMPLIANCE,
        [],
        Terms(
            covers="Every procedure that has passed on the asset and has an interval.",
            enough="One complete pass of each within its interval.",
            lasts="Through the next due date.",
            contradicted_by="A reading that shortens the interval, or the end of an exemption or outage.",
        ),
    ),
    _rule(
        "never_tested",
        "Never tested",
        1,
        checks.never_tested,
        Severity.COMPLIANCE,
        [FIRST_TEST_GRACE],
        Terms(
            covers="Every procedure that applies to the asset by itself or by assignment.",
            enough="One pass of each, within the time allowed from when it first applied.",
            lasts="Until another procedure applies to the asset.",
            contradicted_by="A correction, or a setting in the register, that undoes the only pass.",
        ),
    ),
    _rule(
        "retest_overdue",
        "Not retested after a change",
        1,
        checks.retest_overdue,
        Severity.COMPLIANCE,
        [RETEST_GRACE],
        Terms(
            covers="Every change of equipment or settings, modification and return to service.",
            enough="A pass, or a full adjustment where there is one, that was surely made after the change.",
            lasts=_UNTIL_CHANGED,
            contradicted_by="A test that finds a setting other than the adjustment or the register has it.",
        ),
    ),
]


def _with_members(ids: Iterable[int]) -> set[int]:
    """A fleet's changes reach its cars, and a crossing's reach its parts."""
    own = set(ids)
    return own.union(ids_naming(Asset, "fleet", own), ids_naming(Asset, "crossing", own))


def _edited(model: type[models.Model], ids: set[int]) -> "QuerySet[models.Model]":
    """Of these rows, those that were there before."""
    return model._base_manager.filter(pk__in=ids, version__gt=1)


def _with_trouble(assets: QuerySet[Asset]) -> set[int]:
    """Those that have bad news which a change of scope could take away."""
    pressing = DueIndex.objects.filter(rank__lte=RANKS[Status.OVERDUE]).values("asset")
    found = open_findings(rule__in=[rule.name for rule, _ in RULES]).values("asset")
    return set(assets.filter(Q(pk__in=pressing) | Q(pk__in=found)).values_list("pk", flat=True))


def _owners(model: type[models.Model], column: str, ids: set[int]) -> set[int]:
    """Those that these rows belong to, and those that the act has moved them from."""
    now = model._base_manager.filter(pk__in=ids).values_list(column, flat=True)
    return _with_members({*now, *earlier_ids(model, f"{column}_id")})


def _reassigned(ids: set[int]) -> set[int]:
    """An assignment can take another procedure's place."""
    named = Assignment.everything.filter(pk__in=ids).values_list("procedure", flat=True)
    current = Catalog().current
    kinds = {
        kind for code in named if code in current and current[code].replaces for kind in current[code].kinds
    }
    lines = Assignment.everything.filter(pk__in=ids).values("line")
    return set(Asset.objects.filter(line__in=lines, kind__in=kinds).values_list("pk", flat=True))


source_of_timings(timings)
source_of_reasons(bad_news.reasons_from_tests)
source_of_reasons(after_failures.untested_since_a_failure)
_SCOPE: Watches = {
    Asset: lambda ids: _edited(Asset, ids).values_list("pk", flat=True),
    Installation: "circuit_id",
    Setting: partial(_owners, Setting, "asset"),
    Modification: partial(_owners, Modification, "asset"),
    Assignment: _reassigned,
    Line: lambda ids: _with_trouble(Asset.objects.filter(line__in=ids)),
}
declare_bad_news(
    BadNews(LATENESS, "Late test", bad_news.lateness, {**_SCOPE, PeriodicTest: bad_news.assets_of_rewritten})
)
declare_bad_news(
    BadNews(
        held.UNPROVED,
        "Failed or outdated test",
        bad_news.failures_and_retests,
        {**_SCOPE, PeriodicTest: bad_news.assets_of_secondhand},
    )
)


def _rules_with_findings() -> QuerySet[Finding, str]:
    own = Finding.objects.filter(rule__in=[rule.name for rule, _ in RULES], about_id__in=given_ids())
    return own.order_by().values_list("rule", flat=True).distinct()


def refresh(act: Act, ids: Iterable[int]) -> None:
    """Judge these assets once, for every rule and for the index."""
    if not (ids := sorted(ids)):
        return
    advisory_lock("findings")
    snapshot, catalogue = Snapshot(""), Catalog()
    for start in range(0, len(ids), BATCH):
        batch = ids[start : start + BATCH]
        with clock.as_of(None):
            assets = _assets(batch)
            rows = every_row(assets, catalogue)
            raised = set(prepared_list(_rules_with_findings, batch))
            for rule, judge in RULES:
                outcomes = _outcomes(judge, assets, rows)
                if rule.name in raised or any(each.result.passed is False for each in outcomes):
                    report(act, rule, snapshot.under(rule.name), outcomes)
            timed = {row.asset.pk for row in rows if row.asset.kind != Kind.CIRCUIT and row.series.judged}
            recheck(act, TIMER_EXTENSION, timed)
            index.write(batch, rows, catalogue)
            if answered := [row.held.improvement for row in rows if row.held and row.answers_what_is_held]:
                overtake(Improvement.objects.filter(pk__in=answered))


def _deadlines_passed(now: datetime) -> QuerySet[DueIndex, int]:
    return DueIndex.objects.filter(valid_until__lte=now).order_by().values_list("asset", flat=True)


def _rebuilds_waiting(now: datetime | None = None) -> QuerySet[Job, int]:
    return Job.objects.filter(name=REBUILD, state=Job.State.QUEUED).order_by().values_list("pk", flat=True)


def _exemptions_ended(now: datetime) -> QuerySet[DailyIndex, int]:
    """An exempt test has no row in today's list, so its course keeps the moment at which it comes back."""
    return DailyIndex.objects.filter(returns_at__lte=now).order_by().values_list("asset", flat=True)


_TO_JUDGE = (_deadlines_passed, _exemptions_ended, _rebuilds_waiting)


@when_time_passes
@only_when(*_TO_JUDGE)
def catch_up() -> None:
    """Judge again whatever has passed a deadline, or waits for a worker, so that none need be running."""
    if is_reading():  # It began by catching up.
        return
    if not any_row_of(_TO_JUDGE, timezone.now()):
        return
    with acting(None, "A date was reached") as act:
        # Whoever had the turn before may have done it all.
        advisory_lock("findings")
        refresh(act, {*_deadlines_passed(timezone.now()), *_exemptions_ended(timezone.now())})
    if waiting := list(_rebuilds_waiting()):
        follow_ledger()
        Job.objects.filter(pk__in=waiting, state=Job.State.QUEUED).update(state=Job.State.DONE, percent=100)


@before_commit
def follow_changes(act: Act, changed: Changed) -> None:
    own, wide = _affected(changed.ids)
    if act.user and len(wide) > BATCH:
        # Nobody should wait while a whole line is judged again. Bad news that goes away belongs to this act.
        enqueue(REBUILD, "Work out due dates again", None)
        wide = _with_trouble(Asset.objects.filter(pk__in=wide))
    refresh(act, own | wide)


def follow_ledger() -> None:
    """Judge again whatever has changed since the last call, however it was written. At first, everything."""
    head, mark = Snapshot("").seen, LedgerCursor.objects.first()
    if mark:
        wanted = DueIndex.objects.filter(summary__isnull=True).values_list("asset", flat=True)
        _refresh_in_turns({*wanted, *_changed_in(Seal.objects.filter(position__gt=mark.position))})
    else:
        _refresh_in_turns(Asset.everything.values_list("pk", flat=True))
    LedgerCursor.objects.update_or_create(pk=1, defaults={"position": head})


def follow_plain_sql() -> None:
    """The same for changes with no author and no reason: they were made outside any act."""
    head, mark = Snapshot("").seen, LedgerCursor.objects.first()
    if mark and head > (since := max(mark.position, mark.plain_sql)):
        unattended = Seal.objects.filter(position__gt=since, revision__user=None, revision__why="")
        _refresh_in_turns(_changed_in(unattended))
        LedgerCursor.objects.update(plain_sql=head)


def _refresh_in_turns(assets: Iterable[int]) -> None:
    """Each batch is an act of its own, so that nobody waits for the whole."""
    ids = sorted(assets)
    for start in range(0, len(ids), BATCH):
        with acting(None, "Check of tests") as act:
            refresh(act, ids[start : start + BATCH])


def _affected(changed: Callable[[type[models.Model], str], set[int]]) -> tuple[set[int], set[int]]:
    """The assets that changed themselves, and those reached by a change of a line or a procedure."""
    own = _with_members(pk for model, column in ASSET_COLUMNS.items() for pk in changed(model, column))
    lines, revised = changed(Line, "id"), changed(Procedure, "id")
    decided, overtaken = changed(Clearance, "id"), changed(Improvement, "id")
    if decided or overtaken:
        ruled_on = held.rejected().filter(Q(clearance__in=among(decided)) | Q(pk__in=among(overtaken)))
        own.update(ruled_on.values_list("about_id", flat=True))
    if exemptions := changed(Exemption, "id"):
        for line, asset in (
            Exemption.objects.filter(pk__in=exemptions).exclude(approved_at=None).values_list("line", "asset")
        ):
            own |= _with_members([asset] if asset else [])
            lines |= set() if asset else {line}
    if limits := changed(LimitSetting, "id"):
        approved_limits = LimitSetting.objects.filter(pk__in=limits).exclude(approved_at=None)
        if approved_limits.filter(name__in=[limit.name for limit in LIMITS]).exists():
            lines |= set(Line.objects.values_list("pk", flat=True))
    if assignments := changed(Assignment, "id"):
        own |= changed(Assignment, "asset_id")
        # A change may have narrowed it from the whole line to one asset.
        whole = Assignment.everything.filter(Q(asset=None) | Q(version__gt=1), pk__in=assignments)
        lines |= changed(Assignment, "line_id") if whole.exists() else set()
    if not (lines or revised):
        return own, set()
    approved = Procedure.objects.filter(pk__in=revised, approved_at__isnull=False)
    kinds = {kind for each in approved if each.automatic or each.for_types for kind in each.kinds}
    reached = Q(line__in=lines) | Q(kind__in=kinds)
    # An adjustment that has been used alone joins its new procedure's row.
    codes = {code for pair in approved.values_list("code", "adjustment") for code in pair}
    listed = DueIndex.objects.filter(procedure__in=codes).values_list("asset", flat=True)
    return own, {*Asset.objects.filter(reached).values_list("pk", flat=True), *listed}


def _changed_in(seals: QuerySet[Seal]) -> set[int]:
    revisions = list(seals.values_list("revision", flat=True))

    def changed(model: type[models.Model], column: str) -> set[int]:
        with connection.cursor() as cursor:
            cursor.execute(
                """SELECT DISTINCT (side ->> %s)::bigint
                FROM records_change, LATERAL (VALUES (data), (before)) AS sides (side)
                WHERE revision_id = ANY (%s::bigint[]) AND table_name || '' = %s""",
                [column, revisions, model._meta.db_table],
            )
            return {value for (value,) in cursor.fetchall() if value is not None}

    return set.union(*_affected(changed)) if revisions else set()
