"""What a circuit's tests say of whether it has been mended since it lost a train."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta

from assets.models import Asset
from assets.models.periods import moment
from maintenance.due.statuses import Due, due_for
from maintenance.judging.verdicts import is_legacy
from maintenance.models import PeriodicTest

ADJUSTMENT = "TC-ADJUST"


@dataclass
class Tests:
    """One circuit under each of its procedures."""

    rows: list[Due] = field(default_factory=list)

    @property
    def adjusting(self) -> Due | None:
        return next((row for row in self.rows if ADJUSTMENT in (row.rules.code, row.rules.adjustment)), None)

    @property
    def read(self) -> list[PeriodicTest]:
        return [test for row in self.rows for test in row.series.judged]

    @property
    def last_failed(self) -> PeriodicTest | None:
        """Under any procedure: a failed shunt or oscillation test says what a lost train says."""
        judged = (each for row in self.rows for each in row.series.judged.items())
        failed = (test for test, judgement in judged if judgement.verdict == "fail")
        return max(failed, key=lambda test: test.performed, default=None)

    @property
    def standing_failure(self) -> str:
        return next((row.failure_cause for row in self.rows if row.failure_cause), "")

    @property
    def retest_cause(self) -> str:
        return self.adjusting.retest_cause if self.adjusting else ""

    def adjustment_after(self, fault: datetime) -> PeriodicTest | None:
        """The first on today's equipment, so that a routine adjustment later does not restart the count."""
        if not (row := self.adjusting):
            return None
        if failed := self.last_failed:
            fault = max(fault, failed.performed)
        passed = [
            test
            for test, judgement in row.series.judged.items()
            if test.procedure == ADJUSTMENT and judgement.verdict == "pass" and test.performed > fault
            # A result with no readings does not show that the shunts were tried.
            if not is_legacy(test)
        ]
        changed = max((each.at for each in row.changes if each.at <= row.now), default=fault)
        return next((test for test in passed if test.performed >= changed), passed[-1] if passed else None)

    def mending(self, fault: datetime) -> PeriodicTest | None:
        """The adjustment since the fault, if nothing on record has overtaken it."""
        return None if self.standing_failure or self.retest_cause else self.adjustment_after(fault)


def tests_of(circuits: Iterable[Asset]) -> defaultdict[int, Tests]:
    """As of the clock, by id, in a fixed number of queries."""
    found: defaultdict[int, Tests] = defaultdict(Tests)
    for row in due_for(circuits):
        found[row.asset.pk].rows.append(row)
    return found


def finished(test: PeriodicTest) -> datetime:
    """A test with only a date may have been made at any time of that day."""
    if test.performed.astimezone(test.zone).time() == time.min:
        return moment(test.day + timedelta(1), test.zone)
    return test.performed
