"""The reporting clocks that an occurrence starts, by the rules that bind its line."""

from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from functools import cache
from typing import Any, NamedTuple

from django.db.models import BooleanField, ExpressionWrapper, F, Func, IntegerField, Q, Value
from django.db.models.functions import Coalesce
from django.db.models.lookups import IsNull
from django.utils.timesince import timeuntil

from assets.models import Line
from hazards.models import Occurrence, SentReport
from hazards.risk import DECIDERS
from records import clock
from records.django_internals.subqueries import Prepared, outer
from records.errors import Refused
from records.history.acts import Act


class Deadline(NamedTuple):
    citation: str
    duty: str
    due: datetime
    sent: SentReport | None

    @property
    def status(self) -> str:
        if self.sent:
            return "sent" if self.sent.sent_at <= self.due else "late"
        return "overdue" if clock.now() > self.due else "pending"

    @property
    def countdown(self) -> str:
        return f"{timeuntil(self.due, clock.now())} left" if self.status == "pending" else self.status


class ReportingRule(NamedTuple):
    """`due` gives a moment, or a day that counts to its local end."""

    citation: str
    text: str
    applies: Q
    due: Callable[[Occurrence], date]

    @property
    def flag(self) -> str:
        return "under_" + self.citation.replace(".", "_")


def next_business_day(day: date) -> date:
    while day.weekday() >= 5 or day in _federal_holidays():
        day += timedelta(days=1)
    return day


@cache
def _federal_holidays() -> Any:
    from holidays import country_holidays

    return country_holidays("US", categories="government")


def _hours(count: int) -> Callable[[Occurrence], date]:
    return lambda occurrence: occurrence.discovered_at.astimezone(UTC) + timedelta(hours=count)


def _fifteenth(occurrence: Occurrence, start: datetime) -> date:
    return start.astimezone(occurrence.zone).date() + timedelta(days=15)


_FRA, _FTA = (Q(hazard__line__regime=regime) for regime in (Line.Regime.FRA, Line.Regime.FTA))
DUTIES = [
    ReportingRule("674.33", "Notify FTA and the oversight agency", _FTA & Q(accident=True), _hours(2)),
    ReportingRule("233.5", "Telephone FRA", _FRA & Q(signal_failure=True, accident=True), _hours(24)),
    # This one runs from the failure itself, which is never the later of the two readings.
    ReportingRule(
        "233.7",
        "File form FRA F6180-14",
        _FRA & Q(signal_failure=True),
        lambda o: _fifteenth(o, o.occurred_at),
    ),
    ReportingRule(
        "236.917",
        "Report to FRA in writing",
        _FRA & Q(ptc=False, over=True),
        lambda o: _fifteenth(o, o.discovered_at),
    ),
    # Only 236.1023 moves a deadline off a weekend or holiday.
    ReportingRule(
        "236.1023",
        "Notify the vendor and FRA",
        _FRA & Q(ptc=True, over=True),
        lambda o: next_business_day(_fifteenth(o, o.discovered_at)),
    ),
]


def with_clocks(occurrences: Any = None) -> Any:
    """Occurrences whose `deadlines` and `over_threshold` need no further query.

    A hazard with no threshold set exceeds it at the first occurrence (236.907(a)(6)).
    """
    counted = Prepared(_earlier, "hazard_id", "discovered_at", "pk", output_field=IntegerField())
    return (
        (Occurrence.objects if occurrences is None else occurrences)
        .alias(earlier=counted, tolerated=Coalesce("hazard__held_threshold", "hazard__threshold", 0))
        .annotate(over=_whether(Q(retired=False, earlier__gte=F("tolerated"))))
        .annotate(**{duty.flag: _whether(duty.applies) for duty in DUTIES})
        .select_related("hazard__line")
        .prefetch_related("reports")
    )


def any_unsent() -> Q:
    """A filter on `with_clocks`, for occurrences that have a report to send."""
    sent = [Prepared(_first_report, "pk", Value(d.citation), output_field=IntegerField()) for d in DUTIES]
    owed = [Q(duty.applies, IsNull(first, True)) for duty, first in zip(DUTIES, sent, strict=True)]
    return Q(*owed, _connector=Q.OR)


def over_threshold(occurrence: Occurrence) -> bool:
    return bool(_loaded(occurrence).over)


def deadlines(occurrence: Occurrence) -> list[Deadline]:
    loaded = _loaded(occurrence)
    latest_first = sorted(loaded.reports.all(), key=lambda report: report.sent_at, reverse=True)
    first = {report.citation: report for report in latest_first}
    return [
        Deadline(
            duty.citation, duty.text, clock.end_of(duty.due(loaded), loaded.zone), first.get(duty.citation)
        )
        for duty in DUTIES
        if getattr(loaded, duty.flag) and not loaded.retired
    ]


def record_sent(
    act: Act, occurrence: Occurrence, citation: str, sent_at: datetime, recipient: str, content: str = ""
) -> None:
    act.require(*DECIDERS)
    if citation not in {deadline.citation for deadline in deadlines(occurrence)}:
        raise Refused(f"This occurrence calls for no report under {citation}.", field="citation")
    if not occurrence.discovered_at <= sent_at <= clock.now():
        raise Refused("This must lie between the discovery and now.", field="sent_at")
    occurrence.reports.create(citation=citation, sent_at=sent_at, recipient=recipient, content=content)


def _earlier() -> Any:
    before = Q(discovered_at__lt=outer(1)) | Q(discovered_at=outer(1), pk__lt=outer(2))
    earlier = Occurrence.objects.filter(before, hazard=outer(0)).order_by()
    return earlier.values(n=Func("pk", function="count", output_field=IntegerField()))


def _first_report() -> Any:
    return SentReport.objects.filter(occurrence=outer(0), citation=outer(1)).values("pk")[:1]


def _whether(condition: Q) -> ExpressionWrapper:
    return ExpressionWrapper(condition, BooleanField())


def _loaded(occurrence: Occurrence) -> Any:
    return (
        occurrence
        if hasattr(occurrence, "over")
        else with_clocks(Occurrence.everything).get(pk=occurrence.pk)
    )
