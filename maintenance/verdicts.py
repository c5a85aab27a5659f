"""Judges a circuit's tests in the order performed, so that a record entered late takes its proper place."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time
from decimal import Decimal
from typing import Literal, NamedTuple

from assets.models import Asset
from maintenance.models import MEASUREMENTS, SHUNT_POINTS, PeriodicTest, Procedure, Shunt
from records import clock
from records.display import plain

DRIFT_LIMIT = Decimal("0.10")


class Judgement(NamedTuple):
    verdict: Literal["pass", "fail", "incomplete"]
    reason: str


@dataclass
class Series:
    """A circuit's tests in force, oldest first, and where they leave it."""

    judged: dict[PeriodicTest, Judgement] = field(default_factory=dict)
    baseline: PeriodicTest | None = None  # the last full adjustment that passed
    last_passed: PeriodicTest | None = None
    failure: PeriodicTest | None = None  # the last failure that no adjustment has cleared
    repowered: PeriodicTest | None = None  # a test since the baseline that found another power level

    def add(self, test: PeriodicTest) -> None:
        self.judged[test] = judgement = judge(test, self.baseline)
        if power_changed(test, self.baseline):
            self.repowered = test
        if judgement.verdict == "fail":
            self.failure = test
        elif judgement.verdict == "pass":
            self.last_passed = test
            if test.procedure == Procedure.ADJUST:
                self.baseline, self.failure, self.repowered = test, None, None


def judge(test: PeriodicTest, baseline: PeriodicTest | None) -> Judgement:
    """A failure outranks a missing measurement, and nothing passes without all of them."""
    quarterly = test.procedure == Procedure.QUARTERLY
    faults = [
        f"The relay stayed up with the shunt at the {point}."
        for name, point in SHUNT_POINTS.items()
        if getattr(test, name) == Shunt.FAIL
    ]
    level = f"The receiver level is {plain(test.receiver_v)} V."
    if quarterly and baseline and test.receiver_v is not None:
        drift = abs(test.receiver_v - baseline.receiver_v) / baseline.receiver_v
        level = (
            f"The receiver level, {plain(test.receiver_v)} V, is {drift:.2%} from the "
            f"{plain(baseline.receiver_v)} V set on {baseline.day}; the limit is {DRIFT_LIMIT:.0%}."
        )
        if drift > DRIFT_LIMIT:
            faults.append(level)
    elif test.receiver_v == 0:
        faults.append(level)
    if faults:
        return Judgement("fail", " ".join(faults))

    if missing := [name for name in MEASUREMENTS if getattr(test, name) in (None, "")]:
        labels = ", ".join(str(getattr(PeriodicTest, name).field.verbose_name) for name in missing)
        return Judgement("incomplete", f"Not recorded: {labels}.")
    if quarterly and not baseline:
        return Judgement("incomplete", "No earlier TC-ADJUST passed, so the receiver level has no baseline.")
    if lacks_power_note(test, baseline):
        return Judgement(
            "incomplete", "The power level has changed since the adjustment, and no note says why."
        )
    return Judgement("pass", f"The relay dropped at all three points. {level}")


def power_changed(test: PeriodicTest, baseline: PeriodicTest | None) -> bool:
    return baseline is not None and test.power_pct not in (None, baseline.power_pct)


def lacks_power_note(test: PeriodicTest, baseline: PeriodicTest | None) -> bool:
    return test.procedure == Procedure.QUARTERLY and power_changed(test, baseline) and not test.note.strip()


def series_of(assets: Iterable[Asset], until: datetime | None = None) -> dict[int, Series]:
    """By asset id, up to the moment being looked at. One query, if the assets come with their lines."""
    by_id = {asset.pk: asset for asset in assets}
    tests = defaultdict(list)
    for test in PeriodicTest.objects.filter(asset__in=list(by_id)).order_by("id"):
        test.asset = by_id[test.asset_id]
        tests[test.asset_id].append(test)
    found = {}
    for pk, asset in by_id.items():
        found[pk], end = Series(), until or clock.now(asset.zone)
        for test in _in_order(tests[pk]):
            if test.performed <= end:
                found[pk].add(test)
    return found


def _in_order(entered: Sequence[PeriodicTest]) -> list[PeriodicTest]:
    """Superseded tests drop out. Ties go by order of entry, where a correction takes its original's place."""
    places = {test.pk: test.pk for test in entered}
    for test in entered:
        places[test.pk] = places.pop(test.supersedes_id or 0, test.pk)
    tests = [test for test in entered if test.pk in places]
    dated_only = {test.pk for test in tests if test.performed.astimezone(test.zone).time() == time.min}
    timed_days = {test.day for test in tests if test.pk not in dated_only}

    def key(test: PeriodicTest) -> tuple[object, ...]:
        # Among tests with a time, one with only a date is placed where it can clear nothing.
        clears = test.procedure == Procedure.ADJUST and judge(test, None).verdict == "pass"
        last = test.pk in dated_only and test.day in timed_days and not clears
        return test.day, last, test.performed, places[test.pk]

    return sorted(tests, key=key)
