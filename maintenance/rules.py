"""The findings that failed and overdue tests raise, and the index of the due list."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from django.db import connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from assets.models import Asset, Installation, Line, Modification, Setting
from hazards.findings import Outcome, Rule, declare, report
from maintenance.due import index
from maintenance.due.statuses import BATCH, Due, due_for
from maintenance.judging.catalog import Catalog
from maintenance.models import Assignment, Deferral, DueIndex, LedgerCursor, PeriodicTest, Procedure
from records import clock
from records.evidence.snapshots import Input, Result, Snapshot, all_of
from records.history.acts import Act, Changed, acting, advisory_lock, before_commit
from records.jobs.runner import enqueue
from records.models import Seal

REBUILD = "due-dates"
ASSET_COLUMNS = {
    Asset: "id",
    PeriodicTest: "asset_id",
    Installation: "circuit_id",
    Setting: "asset_id",
    Modification: "asset_id",
    Deferral: "asset_id",
}


def failed(rows: list[Due]) -> Result:
    if failing := [row for row in rows if row.series.failures]:
        summary = " ".join(row.failure_cause for row in failing)
        return Result(False, summary, [_tests(rows)], source=failing[0].series.failures[-1])
    once_failed = [
        (row, test) for row in rows for test, j in row.series.judged.items() if j.verdict == "fail"
    ]
    # With every failure corrected away, the asset must still show a pass that nothing has overtaken.
    vouching = [row for row, _ in once_failed] or [row for row in rows if row.series.baseline]
    if not vouching:
        return Result(None, "No test has passed.", [_tests(rows)])
    if stale := next((row for row in vouching if row.retest_cause), None):
        return Result(None, stale.retest_cause, _inputs(rows), source=stale.series.baseline)
    row, test = max(once_failed, key=lambda pair: pair[1].performed, default=(vouching[0], None))
    cleared = row.series.baseline
    assert cleared
    summary = f"{cleared.procedure} passed on {cleared.day}."
    if test:
        summary += (
            f" It clears the {test.procedure} that failed on {test.day}. {row.series.judged[test].reason}"
        )
    coming = min((change.at for change in row.changes if change.at > row.now), default=None)
    return Result(True, summary, _inputs(rows), expires_at=coming, source=cleared)


def overdue(rows: list[Due]) -> Result:
    inputs = [*_inputs(rows), all_of(Procedure)]
    if late := [row for row in rows if row.late]:
        return Result(False, " ".join(f"{row.procedure}: {row.dating}" for row in late), inputs)
    if not any(row.last_passed for row in rows):
        return Result(None, "No test has passed.", inputs)
    expires = min(filter(None, (row.valid_until for row in rows)), default=None)
    summary = " ".join(f"{row.procedure}: {row.reason}" for row in rows if row.last_passed)
    return Result(True, summary, inputs, expires_at=expires)


def _tests(rows: list[Due]) -> Input:
    return all_of(PeriodicTest, [test for row in rows for test in row.series.judged], asset=rows[0].asset)


def _inputs(rows: list[Due]) -> list[Input]:
    """A pass vouches only for the equipment and settings that it was made on."""
    asset = rows[0].asset
    owned = (
        all_of(Installation, circuit=asset),
        all_of(Setting, asset=asset),
        all_of(Modification, asset=asset),
    )
    return [_tests(rows), *owned]


def _outcomes(judge: Callable[[list[Due]], Result], rows: list[Due]) -> list[Outcome]:
    by_asset = defaultdict(list)
    for row in rows:
        by_asset[row.asset].append(row)
    return [Outcome(asset, judge(own)) for asset, own in by_asset.items()]


def _rows(ids: Iterable[int], catalogue: Catalog | None = None) -> list[Due]:
    return due_for(Asset.objects.filter(pk__in=ids).select_related("line"), catalogue)


def _check(judge: Callable[[list[Due]], Result], ids: set[int]) -> list[Outcome]:
    return _outcomes(judge, _rows(ids))


RULES = [
    (declare(Rule("test_failed", "Failed test", 1, partial(_check, failed))), failed),
    (declare(Rule("test_overdue", "Overdue test", 1, partial(_check, overdue))), overdue),
]


def refresh(act: Act, ids: Iterable[int]) -> None:
    """Judge these assets once, for both rules and for the index."""
    if not (ids := sorted(ids)):
        return
    advisory_lock("findings")
    readings, catalogue = [Snapshot(rule.name) for rule, _ in RULES], Catalog()
    for start in range(0, len(ids), BATCH):
        batch = ids[start : start + BATCH]
        with clock.as_of(None):
            rows = _rows(batch, catalogue)
            for (rule, judge), reading in zip(RULES, readings, strict=True):
                report(act, rule, reading, _outcomes(judge, rows))
        index.write(batch, rows, catalogue)


def catch_up() -> None:
    """Judge again whatever has passed a deadline. Pages call this too, so no worker need be running."""
    passed = DueIndex.objects.filter(valid_until__lte=timezone.now())
    if passed.exists():
        with acting(None, "A date was reached") as act:
            # Whoever had the turn before may have done it all.
            advisory_lock("findings")
            refresh(act, set(passed.values_list("asset", flat=True)))


@before_commit
def follow_changes(act: Act, changed: Changed) -> None:
    own, wide = _affected(changed.ids)
    if act.user and len(wide) > BATCH:
        # Nobody should wait, or be kept waiting, while a whole line is judged again.
        enqueue(REBUILD, "Work out due dates again", None)
        wide = set()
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


def _affected(changed: Callable[[Any, str], set[int]]) -> tuple[set[int], set[int]]:
    """The assets that changed themselves, and those reached by a change of a line or a procedure."""
    own = {pk for model, column in ASSET_COLUMNS.items() for pk in changed(model, column)}
    lines, revised = changed(Line, "id"), changed(Procedure, "id")
    if assignments := changed(Assignment, "id"):
        own |= changed(Assignment, "asset_id")
        # A change may have narrowed it from the whole line to one asset.
        whole = Assignment.everything.filter(Q(asset=None) | Q(version__gt=1), pk__in=assignments)
        lines |= changed(Assignment, "line_id") if whole.exists() else set()
    if not (lines or revised):
        return own, set()
    approved = Procedure.objects.filter(pk__in=revised, approved_at__isnull=False)
    reached = Q(line__in=lines) | Q(kind__in=approved.filter(automatic=True).values("asset_kind"))
    # An adjustment that has been used alone joins its new procedure's row.
    codes = {code for pair in approved.values_list("code", "adjustment") for code in pair}
    listed = DueIndex.objects.filter(procedure__in=codes).values_list("asset", flat=True)
    return own, {*Asset.objects.filter(reached).values_list("pk", flat=True), *listed}


def _changed_in(seals: QuerySet[Seal]) -> set[int]:
    revisions = list(seals.values_list("revision", flat=True))

    def changed(model: Any, column: str) -> set[int]:
        with connection.cursor() as cursor:
            cursor.execute(
                """SELECT DISTINCT (side ->> %s)::bigint
                FROM records_change, LATERAL (VALUES (data), (before)) AS sides (side)
                WHERE revision_id = ANY (%s::bigint[]) AND table_name || '' = %s""",
                [column, revisions, model._meta.db_table],
            )
            return {value for (value,) in cursor.fetchall() if value is not None}

    return set.union(*_affected(changed)) if revisions else set()
