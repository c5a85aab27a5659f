"""Why a figure that meets its target may not show that the target is met."""

from datetime import datetime, timedelta

from django.db.models import Q

from compliance.indicators.counting import Scope
from compliance.indicators.of_the_track import log_coverage
from compliance.indicators.periods import Period
from hazards.finding_order import with_severity
from hazards.findings import open_findings
from records import clock
from records.evidence.terms import Severity

# A rate from fewer than this share of the circuit-days says little of the rest.
LEAST_COVERAGE = 0.5
# A target may be any number of days, and a date cannot be earlier than the year 1.
LONGEST_WAIT = timedelta(days=36_500)


def still_unrepaired(scope: Scope, period: Period, target_days: float) -> str:
    """A mean of the repairs that were made leaves out the slowest: those that have not been."""
    with scope.at_end_of(period):
        end = min(period.end(scope.zone), clock.now(scope.zone))
        at_the_end = _unsafe(scope)
    if not at_the_end:
        return ""
    late = at_the_end & _unsafe_at(scope, end - min(timedelta(days=target_days), LONGEST_WAIT))
    return "An unsafe finding had been open for longer than the target." if late else ""


def _unsafe_at(scope: Scope, moment: datetime) -> set[int]:
    with clock.as_of(moment), clock.as_recorded(False):
        return _unsafe(scope)


def _unsafe(scope: Scope) -> set[int]:
    unsafe = with_severity(open_findings(line__in=scope.lines)).filter(Q(severity=Severity.UNSAFE))
    return set(unsafe.order_by().values_list("pk", flat=True))


def thinly_logged(scope: Scope, period: Period, target: float) -> str:
    tally = dict(log_coverage(Scope(scope.lines, [period]))).get(period)
    if tally and tally.amount >= LEAST_COVERAGE * tally.out_of:
        return ""
    return "Logs cover less than half of the circuit-days."
