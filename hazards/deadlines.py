"""The reporting clocks that an occurrence starts, by the rules that bind its line."""

from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

from assets.models import Line
from hazards.models import Occurrence, SentReport
from records import clock
from records.acts import Act
from records.errors import Refused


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


def over_threshold(occurrence: Occurrence) -> bool:
    """A hazard with no threshold set exceeds it at the first occurrence (236.907(a)(6))."""
    hazard = occurrence.hazard
    return list(hazard.occurrences.all()).index(occurrence) >= (hazard.threshold or 0)


def next_business_day(day: date) -> date:
    from holidays import country_holidays

    federal = country_holidays("US", categories="government")
    while day.weekday() >= 5 or day in federal:
        day += timedelta(days=1)
    return day


def deadlines(occurrence: Occurrence) -> list[Deadline]:
    if occurrence.retired:
        return []
    line, start = occurrence.line, occurrence.discovered_at.astimezone(UTC)
    fifteenth = start.astimezone(line.zone).date() + timedelta(days=15)
    duties: list[tuple[str, str, date]] = []
    if line.regime == Line.Regime.FTA and occurrence.accident:
        duties.append(("674.33", "Notify FTA and the oversight agency", start + timedelta(hours=2)))
    if line.regime == Line.Regime.FRA:
        if occurrence.signal_failure and occurrence.accident:
            duties.append(("233.5", "Telephone FRA", start + timedelta(hours=24)))
        if occurrence.signal_failure:
            # This one runs from the failure itself, which is never the later of the two readings.
            failed_on = occurrence.occurred_at.astimezone(line.zone).date()
            duties.append(("233.7", "File form FRA F6180-14", failed_on + timedelta(days=15)))
        if over_threshold(occurrence):
            # Only 236.1023 moves a deadline off a weekend or holiday.
            duties.append(
                ("236.1023", "Notify the vendor and FRA", next_business_day(fifteenth))
                if occurrence.ptc
                else ("236.917", "Report to FRA in writing", fifteenth)
            )
    sent = {report.citation: report for report in occurrence.reports.order_by("-sent_at")}
    return [
        Deadline(cited, duty, clock.end_of(due, line.zone), sent.get(cited)) for cited, duty, due in duties
    ]


def record_sent(act: Act, occurrence: Occurrence, citation: str, sent_at: datetime, recipient: str) -> None:
    if citation not in {deadline.citation for deadline in deadlines(occurrence)}:
        raise Refused(f"This occurrence calls for no report under {citation}.", field="citation")
    if not occurrence.discovered_at <= sent_at <= clock.now():
        raise Refused("This must lie between the discovery and now.", field="sent_at")
    occurrence.reports.create(citation=citation, sent_at=sent_at, recipient=recipient)
