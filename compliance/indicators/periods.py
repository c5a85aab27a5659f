"""Calendar months and quarters."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo

from maintenance.models.procedures import months_after
from records import clock
from records.errors import Refused

MONTHS_IN = {"month": 1, "quarter": 3}
_WRITTEN = re.compile(r"((?:19|20|21)[0-9]{2})(?:[ -]?[Qq]([1-4])|-(0[1-9]|1[0-2]))")


@dataclass(frozen=True)
class Period:
    first: date
    months: int

    def __str__(self) -> str:
        if self.months == 1:
            return f"{self.first:%Y-%m}"
        return f"{self.first.year} Q{(self.first.month + 2) // 3}"

    @property
    def label(self) -> str:
        return f"{self.first:%b %Y}" if self.months == 1 else str(self)

    @property
    def by(self) -> str:
        return "month" if self.months == 1 else "quarter"

    @property
    def last(self) -> date:
        return months_after(self.first, self.months) - timedelta(1)

    def start(self, zone: tzinfo) -> datetime:
        return datetime.combine(self.first, time.min, zone)

    def end(self, zone: tzinfo) -> datetime:
        """Its last instant, or the clock's time while it runs."""
        return min(clock.end_of(self.last, zone), clock.now(zone))

    def is_running(self, zone: tzinfo) -> bool:
        return clock.now(zone) < clock.end_of(self.last, zone)

    def with_those_before(self, count: int) -> list["Period"]:
        """Oldest first."""
        return [Period(months_after(self.first, n * self.months), self.months) for n in range(1 - count, 1)]


def period_of(day: date, by: str) -> Period:
    if by not in MONTHS_IN:
        raise Refused("Indicators are by month or by quarter.", field="by")
    if not 1900 <= day.year < 2200:
        raise Refused("Indicators cover the years 1900 to 2199.")
    return Period(date(day.year, day.month - (day.month - 1) % MONTHS_IN[by], 1), MONTHS_IN[by])


def period_named(text: str) -> Period:
    if not (written := _WRITTEN.fullmatch(text.strip())):
        raise Refused("Write a month such as 2026-03, or a quarter such as 2026 Q1.", field="period")
    year, quarter, month = written.groups()
    if quarter:
        return Period(date(int(year), 3 * int(quarter) - 2, 1), 3)
    return Period(date(int(year), int(month), 1), 1)
