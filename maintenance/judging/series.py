"""Goes through an asset's tests in the order performed, so that one entered late takes its proper place."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time
from operator import attrgetter

from django.db.models import Model, Q

from assets.models import Asset
from maintenance.judging.catalog import Catalog
from maintenance.judging.verdicts import Judgement, judge, unsteady
from maintenance.models import PeriodicTest
from records import clock
from records.django_internals.querysets import loaded


@dataclass
class Series:
    """An asset's tests under one procedure and its adjustment, oldest first, and where they leave it."""

    judged: dict[PeriodicTest, Judgement] = field(default_factory=dict)
    baseline: PeriodicTest | None = None  # the last adjustment that passed; with none defined, the last pass
    last_passed: PeriodicTest | None = None
    failures: list[PeriodicTest] = field(default_factory=list)  # since the baseline
    unsteady: PeriodicTest | None = None  # a test since the baseline that found a setting changed

    def add(self, test: PeriodicTest) -> None:
        self.take(test, judge(test, self.baseline))

    def take(self, test: PeriodicTest, judgement: Judgement) -> None:
        self.judged[test] = judgement
        if unsteady(test, self.baseline):
            self.unsteady = test
        if judgement.verdict == "fail":
            self.failures.append(test)
        elif judgement.verdict == "pass":
            self.last_passed = test
            if not test.judged_by.adjustment:
                self.baseline, self.failures, self.unsteady = test, [], None

    @property
    def next_action(self) -> str:
        if not self.failures:
            return ""
        procedure = self.failures[-1].judged_by
        return (len(self.failures) > 1 and procedure.on_repeat_failure) or procedure.on_failure


def judgements_of(
    tests: Sequence[PeriodicTest], catalogue: Catalog
) -> dict[PeriodicTest, tuple[Judgement, str]]:
    """Each test's judgement, and its next action if it is the failure that stands. Not for superseded ones.

    A verdict needs only the adjustments before it. The rest of an asset's tests are read where a failure may
    have been repeated or cleared, or where they could decide the order within a day.
    """
    assets = {test.asset_id: test.asset for test in tests}
    needed = Q(pk__in=[test.pk for test in tests]) | Q(procedure__in=catalogue.adjustments)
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
    assets: Iterable[Asset], catalogue: Catalog, until: datetime | None = None, only: Q | None = None
) -> dict[int, dict[str, Series]]:
    """By asset id and procedure, up to the moment being looked at. The assets come with their lines."""
    by_id = {asset.pk: asset for asset in assets}
    tests = defaultdict(list)
    for test in _load(by_id, catalogue, only or Q()):
        tests[test.asset_id].append(test)
    found: dict[int, dict[str, Series]] = {pk: defaultdict(Series) for pk in by_id}
    for pk, entered in tests.items():
        end = until or clock.now(by_id[pk].zone)
        for test in _in_order(entered):
            if test.performed <= end:
                found[pk][catalogue.family(test.procedure)].add(test)
    return found


def _load(assets: dict[int, Asset], catalogue: Catalog, only: Q) -> Iterator[PeriodicTest]:
    """In order of entry."""
    zones = {pk: asset.zone for pk, asset in assets.items()}
    for values in PeriodicTest.objects.filter(only, asset__in=list(assets)).order_by("id").values():
        related: dict[str, Model] = {"asset": assets[values["asset_id"]]}
        # A revision approved since the catalogue was read is fetched on use.
        if revision := catalogue.revisions.get(values["judged_by_id"]):
            related["judged_by"] = revision
        day = values["performed"].astimezone(zones[values["asset_id"]]).date()
        yield loaded(PeriodicTest, {**values, "day": day}, related)


def _in_order(entered: Sequence[PeriodicTest]) -> list[PeriodicTest]:
    """Superseded tests drop out. Ties go by order of entry, where a correction takes its original's place."""
    places = {test.pk: test.pk for test in entered}
    for test in entered:
        places[test.pk] = places.pop(test.supersedes_id or 0, test.pk)
    tests, zone = [test for test in entered if test.pk in places], entered[0].zone
    if len({test.day for test in tests}) == len(tests):
        return sorted(tests, key=attrgetter("day"))
    dated_only = {test.pk for test in tests if test.performed.astimezone(zone).time() == time.min}
    timed_days = {test.day for test in tests if test.pk not in dated_only}

    def clears(test: PeriodicTest) -> bool:
        return not test.judged_by.adjustment and judge(test, None).verdict == "pass"

    def key(test: PeriodicTest) -> tuple[object, ...]:
        # Among tests with a time, one with only a date is placed where it neither clears nor is cleared.
        last = test.day in timed_days and test.pk in dated_only and not clears(test)
        return test.day, last, test.performed, places[test.pk]

    return sorted(tests, key=key)
