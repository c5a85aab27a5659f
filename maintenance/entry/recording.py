"""Enters, corrects, reviews and defers tests. A record never changes: a new one supersedes it."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from assets.models import Asset, Line
from maintenance.due.statuses import Status, due_for
from maintenance.entry.particulars import follow_condition_left, refuse_if_short_of_the_rule
from maintenance.judging.catalog import Catalog
from maintenance.judging.series import Series, series_of
from maintenance.judging.verdicts import judge, reading_of, unsteady
from maintenance.models import Deferral, PeriodicTest, Procedure
from maintenance.models.qualifications import has_lapsed
from records.django_internals.relations import load_related
from records.django_internals.subqueries import given, prepared_list
from records.errors import Refused
from records.history.acts import Act, advisory_lock
from records.history.signing import authors_of, sign, signatures_of
from records.roles import Role

TESTERS = (Role.MAINTAINER, Role.ENGINEER)
SUPERVISORS = (Role.ENGINEER, Role.SAFETY, Role.MANAGER)
DEFERRERS = (Role.SAFETY, Role.MANAGER)
REMARKS = ("repairs", "replacements", "adjustments", "condition_left", "note")
SITE = ("site", "railroad", "place", "dot_number")
# A misplaced decimal point is a factor of ten.
SLIP_FACTOR = 5


def draft(
    asset: Asset, rules: Procedure, performed: datetime, typed: Mapping[str, str], **fields: Any
) -> PeriodicTest:
    """An unsaved record, however it arrives. A failed or incomplete test is still a record."""
    if asset.kind not in rules.kinds:
        raise Refused(f"{rules.code} is for a {rules.asset_kind}, and {asset} is not one.", field="asset")
    if performed > timezone.now():
        raise Refused("A test cannot be dated in the future.", field="performed")
    steps = {step.name: step for step in rules.steps}
    if unknown := typed.keys() - steps.keys():
        raise Refused(f"{rules.code} does not measure {min(unknown)}.", field=min(unknown))
    readings = {name: reading_of(steps[name], text) for name, text in typed.items()}
    if fields.get("stated") and readings:
        raise Refused("A test with readings is judged by them, not by a stated result.", field="result")
    test = PeriodicTest(
        asset=asset, procedure=rules.code, judged_by=rules, performed=performed, readings=readings, **fields
    )
    test.keep_site()
    if test.instrument_id and test.instrument:
        test.calibration_lapsed = test.instrument.calibrated_until < test.day
    return test


def record(
    act: Act,
    asset: Asset,
    procedure: str,
    performed: datetime | None,
    readings: dict[str, str],
    confirmed: bool,
    **fields: Any,
) -> PeriodicTest:
    """Sending the same `key` again gives the record that it made the first time."""
    act.require(*TESTERS)
    load_related([asset], "line", "location")
    catalogue, when = Catalog(), performed or timezone.now().replace(microsecond=0)
    rules = _revision_for(catalogue, procedure, when, readings, kept_on_a_phone=bool(fields.get("key")))
    test = draft(asset, rules, when, readings, tester=str(act.user), **fields)
    test.qualification_lapsed = has_lapsed(act.user, rules.code, test.day)
    if test.key:
        advisory_lock(f"test {test.key}")
        for sent in prepared_list(_with_key, also=[test.key]):
            if not _same(sent, test, "asset", "procedure", "readings", *REMARKS):
                raise Refused(f"It was already received, as {sent}, with other values. Correct that record.")
            return sent
    series = _before(test, catalogue)
    if (step := unsteady(test, series.baseline)) and not test.note.strip():
        raise Refused(f"{step.title} differs from the last adjustment's. Say why in the note.", field="note")
    if not confirmed:
        _question_slips(test, series)
    # A failure is never turned away.
    if judge(test, series.baseline).verdict != "fail":
        refuse_if_short_of_the_rule(test)
    _signed(act, test, "Tested")
    act.measurement = not follow_condition_left(test)
    return test


def _with_key() -> QuerySet[PeriodicTest]:
    return PeriodicTest.everything.filter(key=given(1, "uuid")).order_by()


def _revision_for(
    catalogue: Catalog, code: str, performed: datetime, readings: Mapping[str, str], kept_on_a_phone: bool
) -> Procedure:
    """The current one, unless an upgrade brought that while the test was waiting to be sent."""
    current, then = catalogue.current[code], catalogue.in_force(code, performed)
    upgraded_since = bool(current.edition) and then.revision == current.revision - 1
    fits = readings.keys() <= {step.name for step in then.steps}
    return then if kept_on_a_phone and upgraded_since and fits else current


def correct(
    act: Act, original: PeriodicTest, performed: datetime, readings: dict[str, str], **fields: Any
) -> PeriodicTest:
    """The original's revision judges the correction, so that a looser one cannot be reached this way."""
    act.require(*TESTERS)
    if PeriodicTest.objects.filter(supersedes=original).exists():
        raise Refused("This record has been superseded. Correct the one that replaced it.")
    test = draft(original.asset, original.judged_by, performed, readings, supersedes=original, **fields)
    for name in ("tester", *(SITE if original.site else ())):
        setattr(test, name, getattr(original, name) or getattr(test, name))
    test.stated = "" if readings else original.stated
    test.qualification_lapsed = original.qualification_lapsed
    if test.instrument_id == original.instrument_id:
        test.calibration_lapsed = original.calibration_lapsed or test.calibration_lapsed
    if _same(original, test, "performed", "readings", *fields):
        raise Refused("The correction changes nothing.")
    # Otherwise a tester could clear their own failure by rewriting it.
    regraded = not _same(original, test, "performed", "readings") and _bears_on_a_failure(original, performed)
    recalibrated = bool(original.calibration_lapsed) and not test.calibration_lapsed
    authors = authors_of(*versions_of(original)) if regraded or recalibrated else set()
    # With no author on record this is the only signature, so whatever it improves leaves a clearance.
    _signed(act, test, "Corrected", authors or None)
    if test.condition_left != original.condition_left:
        follow_condition_left(test)
    return test


def review(act: Act, test: PeriodicTest) -> None:
    act.require(*SUPERVISORS)
    if signatures_of(test).filter(meaning="Reviewed").exists():
        raise Refused("It has already been reviewed.")
    sign(act, test, "Reviewed", authors=authors_of(test))


def defer(act: Act, asset: Asset, procedure: str, until: date) -> Deferral:
    act.require(*DEFERRERS)
    row = next((row for row in due_for([asset]) if row.procedure == procedure), None)
    if not (row and row.due and row.status in (Status.OVERDUE, Status.DUE_SOON, Status.OK)):
        raise Refused("Only a test that has a due date, and no failure or retest waiting, can be deferred.")
    if row.rules.federal and asset.line.regime == Line.Regime.FRA:
        raise Refused(
            f"{row.rules.basis} binds this line, and its interval cannot be extended by a deferral."
        )
    if until <= row.due:
        raise Refused(f"It is in time through {row.due}. Choose a later date.", field="until")
    deferral = Deferral.objects.create(asset=asset, procedure=procedure, due=row.due, until=until)
    sign(act, deferral, "Deferred")
    return deferral


def _same(one: PeriodicTest, other: PeriodicTest, *names: str) -> bool:
    return all(getattr(one, name) == getattr(other, name) for name in names)


def _before(test: PeriodicTest, catalogue: Catalog) -> Series:
    return series_of([test.asset], catalogue, test.performed)[test.asset_id][catalogue.family(test.procedure)]


def _bears_on_a_failure(original: PeriodicTest, performed: datetime) -> bool:
    """Whether it failed, or could be the baseline of a failure, or clear one, at either of its dates."""
    catalogue = Catalog()
    own = series_of([original.asset], catalogue, timezone.now())[original.asset_id]
    series = own[catalogue.family(original.procedure)]
    failed = {test for test, judgement in series.judged.items() if judgement.verdict == "fail"}
    if original in failed or original.judged_by.adjustment:
        return original in failed
    since = min(original.day, performed.astimezone(original.zone).date())
    return bool(series.failures) or any(test.day >= since for test in failed)


def versions_of(test: PeriodicTest | None) -> Iterator[PeriodicTest]:
    while test:
        yield test
        test = test.supersedes


def _question_slips(test: PeriodicTest, series: Series) -> None:
    for step in test.judged_by.steps:
        value, last = test.number(step.name), series.last_passed and series.last_passed.number(step.name)
        if value and last and not last / SLIP_FACTOR <= value <= last * SLIP_FACTOR:
            question = (
                f"{step.title} is {value}, and was {last} at the last pass. If that is right, confirm it."
            )
            raise Refused(question, field="confirmed")


def _signed(act: Act, test: PeriodicTest, meaning: str, authors: Iterable[int] | None = None) -> PeriodicTest:
    test.origin = PeriodicTest.Origin.SIGNED
    test.save()
    sign(act, test, meaning, authors=authors)
    return test
