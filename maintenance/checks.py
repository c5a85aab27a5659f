"""What an asset's tests amount to, for each rule that raises a finding."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

from assets.models import Asset, Installation, Modification, Setting
from assets.models.periods import moment
from maintenance.due.statuses import Due, Status
from maintenance.models import AdoptedBaseline, PeriodicTest, Procedure
from records.evidence.snapshots import Input, Result, all_of
from records.evidence.terms import Term
from records.models import Record

Rows = Sequence[Due]


def failed(asset: Asset, rows: Rows) -> Result:
    if failing := [row for row in rows if row.series.failures]:
        summary = " ".join(row.failure_cause for row in failing)
        since = min(row.series.failures[0].performed for row in failing)
        return Result(
            False, summary, _inputs(asset, rows), source=failing[0].series.failures[-1], since=since
        )
    once_failed = [row for row in rows if row.series.failure_spells]
    # With every failure corrected away, the asset must still show a pass that nothing has overtaken.
    vouching = once_failed or [row for row in rows if row.series.proof]
    if not vouching:
        none = "No test has passed."
        return Result(None, none, _inputs(asset, rows), lacking={Term.ENOUGH: none})
    if stale := next((row for row in vouching if row.retest_cause), None):
        cause, proof = stale.retest_cause, stale.series.proof
        return Result(None, cause, _inputs(asset, rows), source=proof, lacking={Term.LASTS: cause})
    return _cleared(asset, rows, max(vouching, key=_last_cleared))


def _last_cleared(row: Due) -> datetime:
    spells = row.series.failure_spells
    test = (spells[-1].end if spells else None) or row.series.proofs[-1]
    return test.performed


def _cleared(asset: Asset, rows: Rows, row: Due) -> Result:
    proof, measured = row.series.proofs[-1], []
    summary = f"{proof.procedure} passed on {proof.day}."
    failures = [test for test, judgement in row.series.judged.items() if judgement.verdict == "fail"]
    if failures:
        test = failures[-1]
        summary += (
            f" It clears the {test.procedure} that failed on {test.day}. {row.series.judged[test].reason}"
        )
        measured = [each.series.proofs[-1] for each in rows if each.series.failure_spells]
    coming = (change.at for each in rows for change in each.calling_for_retest if change.at > each.now)
    return Result(
        True,
        summary,
        _inputs(asset, rows),
        expires_at=min(coming, default=None),
        source=proof,
        since=_last_cleared(row),
        measured=[test for test in measured if test.firsthand],
    )


def overdue(asset: Asset, rows: Rows) -> Result:
    inputs = _scope(asset, rows)
    if late := {row.procedure: row for row in rows if row.late}:
        summary = " ".join(f"{code}: {row.dating}" for code, row in late.items())
        return Result(
            False, summary, inputs, since=_after(min(row.due or date.max for row in late.values()), asset)
        )
    passed = [row for row in rows if row.last_passed]
    if not passed:
        return Result(None, "No test has passed.", inputs, lacking={Term.ENOUGH: "No test has passed."})
    summary = " ".join(f"{row.procedure}: {row.reason}" for row in passed)
    return _in_time(summary, inputs, rows, [row.series.last_passed for row in passed], signed_only=False)


def never_tested(asset: Asset, rows: Rows) -> Result:
    inputs = _scope(asset, rows)
    waiting = [row for row in rows if row.required and not row.series.last_passed and _in_service(row)]
    late = [(row.first_test_due, row) for row in waiting if _is_past(row.first_test_due, row)]
    if late and all(row.series.failures for _, row in late):
        # The failure has a finding of its own.
        return Result(
            None, "Its only tests have failed.", inputs, lacking={Term.ENOUGH: "No test has passed."}
        )
    if late:
        summary = " ".join(
            f"{row.procedure}: {row.dating} A first pass was due by {due}." for due, row in late
        )
        since = _after(min(due or date.max for due, _ in late), asset)
        return Result(False, summary, inputs, since=since, lacking={Term.ENOUGH: "No test has passed."})
    firsts = [row.series.proofs[0] for row in rows if row.series.proofs]
    summary = (
        "No first test is past its time." if waiting or not firsts else "Each test that it needs has passed."
    )
    return _in_time(summary, inputs, rows, firsts, signed_only=False)


def retest_overdue(asset: Asset, rows: Rows) -> Result:
    inputs = _scope(asset, rows)
    if late := [row for row in rows if _in_service(row) and _is_past(row.retest_due, row)]:
        summary = " ".join(f"{row.retest_cause} That was due by {row.retest_due}." for row in late)
        since = _after(min(row.retest_due or date.max for row in late), asset)
        return Result(False, summary, inputs, since=since, lacking={Term.LASTS: late[0].retest_cause})
    proofs = [row.series.proof for row in rows]
    return _in_time("No retest is past its time.", inputs, rows, proofs, signed_only=True)


def _in_time(
    summary: str,
    inputs: list[Record | Input],
    rows: Rows,
    passes: Sequence[PeriodicTest | None],
    signed_only: bool,
) -> Result:
    """A transcribed test can end lateness by itself. A correction cannot, nor can going out of service."""
    tests = list(filter(None, passes))
    measured = [test for test in tests if test.firsthand or not (signed_only or test.supersedes_id)]
    in_service = all(map(_in_service, rows))
    return Result(
        True,
        summary,
        inputs,
        expires_at=min(filter(None, (row.valid_until for row in rows)), default=None),
        since=max((test.performed for test in tests), default=None) if in_service else None,
        measured=measured if in_service else (),
    )


def _in_service(row: Due) -> bool:
    return row.standing != Status.OUT_OF_SERVICE


def _is_past(day: date | None, row: Due) -> bool:
    return day is not None and day < row.now.date()


def _after(day: date, asset: Asset) -> datetime:
    return moment(day + timedelta(1), asset.zone)


def _inputs(asset: Asset, rows: Rows) -> list[Record | Input]:
    """A pass vouches only for the equipment and settings that it was made on."""
    tests = [test for row in rows for test in row.series.judged]
    return [
        all_of(PeriodicTest, tests, asset=asset),
        all_of(Installation, circuit=asset),
        all_of(Setting, asset=asset),
        all_of(Modification, asset=asset),
        all_of(AdoptedBaseline, asset=asset),
    ]


def _scope(asset: Asset, rows: Rows) -> list[Record | Input]:
    return [*_inputs(asset, rows), all_of(Procedure)]
