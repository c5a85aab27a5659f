"""Goes through an asset's tests in the order performed, so that one entered late takes its proper place."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import Exists, Model, OuterRef, Q, QuerySet

from assets.models import Asset
from maintenance.judging.catalog import Catalog
from maintenance.judging.register import Register
from maintenance.judging.verdicts import (
    Judgement,
    eased_references,
    failed_steps,
    is_legacy,
    judge,
    left_out,
    unsteady,
    watched,
)
from maintenance.models import AdoptedBaseline, PeriodicTest
from records import clock
from records.django_internals.querysets import loaded
from records.django_internals.subqueries import given_ids, prepared_list


@dataclass
class Spell:
    """From a test that found something wrong to the one that put it right."""

    start: PeriodicTest
    end: PeriodicTest | None = None


@dataclass
class Series:
    """An asset's tests under one procedure and its adjustment, oldest first, and where they leave it."""

    register: Register
    judged: dict[PeriodicTest, Judgement] = field(default_factory=dict)
    # The adjustments that passed, or with none defined the passes, and a reading that was adopted.
    baselines: list[PeriodicTest] = field(default_factory=list)
    # The passes that vouch for the equipment as it then was. A later change calls for another.
    proofs: list[PeriodicTest] = field(default_factory=list)
    last_passed: PeriodicTest | None = None
    failures: list[PeriodicTest] = field(default_factory=list)  # those that stand
    doubt: str = ""  # a test since the last proof found a setting other than it should be
    failure_spells: list[Spell] = field(default_factory=list)
    doubt_spells: list[Spell] = field(default_factory=list)
    not_cleared: str = ""  # why the last pass that could have cleared the failures did not
    # The months to the next test, after each pass that was made while a reading was being watched.
    shortened: dict[PeriodicTest, int] = field(default_factory=dict)
    _failed_steps: dict[PeriodicTest, set[str]] = field(default_factory=dict)
    _doubts: dict[PeriodicTest, str] = field(default_factory=dict)
    _watch: tuple[PeriodicTest, int] | None = None

    @property
    def baseline(self) -> PeriodicTest | None:
        return self.baselines[-1] if self.baselines else None

    @property
    def proof(self) -> PeriodicTest | None:
        return self.proofs[-1] if self.proofs else None

    @property
    def has_levels(self) -> bool:
        """Whether there are readings to measure drift from. A legacy adjustment gives none."""
        return bool(self.baseline and self.baseline.readings)

    @property
    def failed_steps(self) -> list[str]:
        """The readings that a test must hold to clear the failures."""
        return sorted({name for test in self.failures for name in self._failed_steps[test]})

    @property
    def next_action(self) -> str:
        if not self.failures:
            return ""
        procedure = self.failures[-1].judged_by
        return (len(self.failures) > 1 and procedure.on_repeat_failure) or procedure.on_failure

    def add(self, test: PeriodicTest, is_adjustment: bool = False) -> None:
        adopting = test.adopted and not self.has_levels
        judgement = self._judge(test, test if adopting else self.baseline)
        if disagreement := self.register.disagreement(test):
            self._doubts[test] = disagreement
            if judgement.verdict == "pass":
                judgement = Judgement("incomplete", f"{disagreement}. One of them must be put right.")
        elif unsteady(test, self.baseline):
            self._doubts[test] = f"A setting was found changed on {test.day}"
        elif is_adjustment and judgement.verdict == "incomplete" and self._moves_a_level(test):
            self._doubts[test] = f"An adjustment on {test.day} left other levels, and is incomplete"
        self._take(test, judgement)

    def replay(self, test: PeriodicTest, whole: "Series") -> None:
        """Add a test as another series has already judged it."""
        self._failed_steps, self._doubts = whole._failed_steps, whole._doubts
        self._take(test, whole.judged[test])

    def _take(self, test: PeriodicTest, judgement: Judgement) -> None:
        self.judged[test] = judgement
        if test in self._doubts:
            self._doubt(test, self._doubts[test])
        self._follow_watch(test)
        if judgement.verdict == "fail":
            self._fail(test)
        elif judgement.verdict == "pass":
            self._pass(test)

    def _moves_a_level(self, test: PeriodicTest) -> bool:
        was = self.baseline.readings if self.baseline else {}
        return any(was.get(name, value) != value for name, value in test.readings.items())

    def _judge(self, test: PeriodicTest, baseline: PeriodicTest | None) -> Judgement:
        judgement = judge(test, baseline)
        if judgement.verdict != "fail" and (rival := self._rival_baseline(test)):
            against_rival = judge(test, rival)
            if against_rival.verdict == "fail":
                baseline, judgement = rival, against_rival
        if judgement.verdict == "fail":
            self._failed_steps[test] = failed_steps(test, baseline)
        return judgement

    def _rival_baseline(self, test: PeriodicTest) -> PeriodicTest | None:
        """That before an adjustment that may have followed the test, or was entered after its signing."""
        if not test.judged_by.adjustment:
            return None
        for each in reversed(self.baselines):
            entered_later = test.signed and each.turn > test.turn
            if not (entered_later or order_in_doubt(each, test)):
                return None if each is self.baseline else each
        return None

    def _doubt(self, test: PeriodicTest, cause: str) -> None:
        if not self.doubt:
            self.doubt_spells.append(Spell(test))
        self.doubt = cause

    def _fail(self, test: PeriodicTest) -> None:
        if not self.failures:
            self.failure_spells.append(Spell(test))
        self.failures.append(test)
        same_day = self.proof and order_in_doubt(self.proof, test)
        self.not_cleared = "Nothing shows that the pass of that day came after it." if same_day else ""

    def _pass(self, test: PeriodicTest) -> None:
        self.last_passed = test
        if self._watch:
            self.shortened[test] = self._watch[1]
        if test.judged_by.adjustment:
            if test.adopted and not self.has_levels:
                self.baselines.append(test)
            self.proofs = self.proofs or [test]
            return
        self.baselines.append(test)
        self.proofs.append(test)
        if self.doubt:
            self.doubt, self.doubt_spells[-1].end = "", test
        if self.failures:
            self._clear(test)

    def _clear(self, test: PeriodicTest) -> None:
        causes = {failure: self._why_it_stands(failure, test) for failure in self.failures}
        self.failures = [failure for failure, cause in causes.items() if cause]
        if self.failures:
            cause = causes[self.failures[-1]]
            self.not_cleared = f"The {test.procedure} of {test.day} does not clear it, because {cause}."
        else:
            self.not_cleared, self.failure_spells[-1].end = "", test

    def _why_it_stands(self, failure: PeriodicTest, test: PeriodicTest) -> str:
        if lacking := left_out(test, self._failed_steps[failure]):
            return f"it does not hold the reading that failed ({lacking[0].title})"
        for step in eased_references(test, failure, self._failed_steps[failure]):
            if not self.register.accounts_for(step, failure, test):
                return (
                    f"it passes only by giving another figure for “{step.title}”. Record the replacement or "
                    "modification that changed that, or correct the test that has it wrong"
                )
        if failure.began_on_paper:
            return ""
        if is_legacy(test):
            return "a legacy pass cannot clear a signed failure"
        if not test.signed and not test.tester.strip():
            return "it names no tester"
        return ""

    def _follow_watch(self, test: PeriodicTest) -> None:
        """A reading that shortens the interval does so until the equipment is replaced."""
        if self._watch and self.register.replaced_between(self._watch[0].performed, test):
            self._watch = None
        if months := [step.watch_months for step in watched(test) if step.watch_months]:
            self._watch = test, min(months)


class Only(NamedTuple):
    """Some of an asset's tests: those of these procedures or ids, and with `adopted` any that was adopted."""

    procedures: list[str]
    tests: Sequence[int] = ()
    adopted: bool = False


def order_in_doubt(one: PeriodicTest, other: PeriodicTest) -> bool:
    if one.day != other.day:
        return False
    if one.dated_only or other.dated_only:
        return True
    return one.performed == other.performed and not (one.signed and other.signed)


def judgements_of(
    tests: Sequence[PeriodicTest], catalogue: Catalog
) -> dict[PeriodicTest, tuple[Judgement, str]]:
    """Each test's judgement, and its next action if it is the failure that stands. Not for superseded ones.

    A verdict needs only the adjustments before it. The rest of an asset's tests are read where a failure may
    have been repeated or cleared, or where they could decide the order within a day.
    """
    assets = {test.asset_id: test.asset for test in tests}
    needed = Only(catalogue.adjustments, [test.pk for test in tests], adopted=True)
    series, wanted = series_of(assets.values(), catalogue, only=needed), set(tests)

    def is_plain(own: Series) -> bool:
        failed = any(test in wanted and judgement.verdict == "fail" for test, judgement in own.judged.items())
        return not failed and len({test.day for test in own.judged}) == len(own.judged)

    intricate = [assets[pk] for pk, own in series.items() if not all(map(is_plain, own.values()))]
    series |= series_of(intricate, catalogue)
    return {
        test: (own.judged[test], own.next_action if own.failures[-1:] == [test] else "")
        for test in tests
        if test in (own := series[test.asset_id][catalogue.family(test.procedure)]).judged
    }


def series_of(
    assets: Iterable[Asset],
    catalogue: Catalog,
    until: datetime | None = None,
    only: Only | None = None,
    register: Register | None = None,
) -> dict[int, dict[str, Series]]:
    """By asset id and procedure, up to the moment being looked at. The assets come with their lines."""
    by_id = {asset.pk: asset for asset in assets}
    known = register or Register(list(by_id.values()))
    tests = defaultdict(list)
    for test in _load(by_id, catalogue, only):
        tests[test.asset_id].append(test)
    found: dict[int, dict[str, Series]] = {pk: defaultdict(lambda: Series(known)) for pk in by_id}
    for pk, entered in tests.items():
        end = until or clock.now(by_id[pk].zone)
        for test in _in_order(entered):
            if test.performed <= end:
                family = catalogue.family(test.procedure)
                found[pk][family].add(test, is_adjustment=test.procedure != family)
    return found


def _load(assets: dict[int, Asset], catalogue: Catalog, only: Only | None) -> Iterator[PeriodicTest]:
    """In order of entry."""
    zones = {pk: asset.zone for pk, asset in assets.items()}
    if only is None:
        rows = prepared_list(_tests, assets)
    else:
        rows = prepared_list(_some_tests, assets, only.adopted, also=[only.procedures, list(only.tests)])
    for values in rows:
        related: dict[str, Model] = {"asset": assets[values["asset_id"]]}
        # A revision approved since the catalogue was read is fetched on use.
        if revision := catalogue.revisions.get(values["judged_by_id"]):
            related["judged_by"] = revision
        day = values["performed"].astimezone(zones[values["asset_id"]]).date()
        yield loaded(PeriodicTest, {**values, "day": day}, related)


def _tests() -> QuerySet[PeriodicTest, dict[str, Any]]:
    adopted = Exists(AdoptedBaseline.objects.filter(test=OuterRef("pk")))
    tests = PeriodicTest.objects.annotate(adopted=adopted).filter(asset__in=given_ids())
    return tests.order_by("id").values()


def _some_tests(adopted: bool) -> QuerySet[PeriodicTest, dict[str, Any]]:
    named = Q(procedure__in=given_ids("text", place=1)) | Q(pk__in=given_ids(place=2))
    return _tests().filter(named | Q(adopted=True) if adopted else named)


def _in_order(entered: Sequence[PeriodicTest]) -> Iterator[PeriodicTest]:
    """Superseded tests drop out, and a correction takes its original's turn."""
    turns = {test.pk: test.pk for test in entered}
    transcribed = {test.pk for test in entered if not test.signed}
    for test in entered:
        test.turn = turns[test.pk] = turns.pop(test.supersedes_id or 0, test.pk)
        test.began_on_paper = test.turn in transcribed
    standing = sorted((test for test in entered if test.pk in turns), key=attrgetter("performed", "turn"))
    for _, grouped in groupby(standing, attrgetter("day")):
        tests = list(grouped)
        yield from tests if len(tests) == 1 else _worse_last(tests)


def _worse_last(tests: list[PeriodicTest]) -> list[PeriodicTest]:
    """One day's tests. Where their order is in doubt, a pass comes first, so that it clears nothing."""

    def key(test: PeriodicTest) -> tuple[bool, datetime, bool]:
        clears = not test.judged_by.adjustment and judge(test, None).verdict == "pass"
        tied = any(other.performed == test.performed and not other.signed for other in tests)
        return test.dated_only and not clears, test.performed, tied and not clears

    return sorted(tests, key=key)
