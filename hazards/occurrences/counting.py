"""How each rule counts its time."""

from calendar import FRIDAY, SATURDAY, SUNDAY, monthrange
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import cache

from hazards.occurrences.rulebook import Clock, Holiday, rulebook
from records.clock import end_of

AT_ONCE = "at_once"
HOURS = "hours"
_IN_WORDS = {
    AT_ONCE: "Immediately on {start}",
    HOURS: "{count} hours after {start}",
    "days": "The end of the {count}th day after {start}, whatever day that is",
    "days_to_business_day": "The end of the {count}th day after {start}, moved past weekends and holidays",
    "days_after_month": "{count} days after the end of the month of {start}",
}


def due_under(rule: Clock, count: int, start: datetime, zone: tzinfo) -> datetime:
    """Hours are elapsed hours, whatever the wall clock does. Days are local, and count to their end."""
    if rule.counting in (AT_ONCE, HOURS):
        return start.astimezone(UTC) + timedelta(hours=count)
    day = start.astimezone(zone).date()
    if rule.counting == "days_after_month":
        day = day.replace(day=monthrange(day.year, day.month)[1])
    day += timedelta(days=count)
    if rule.counting == "days_to_business_day":
        day = next_business_day(day)
    return end_of(day, zone).astimezone(UTC)


def in_words(rule: Clock) -> str:
    count = f"{rule.count} or {rule.otherwise['count']}" if rule.otherwise else rule.count
    start = "the event" if rule.start == "occurred" else "discovery"
    return _IN_WORDS[rule.counting].format(count=count, start=start)


def next_business_day(day: date) -> date:
    while day.weekday() > FRIDAY or is_legal_holiday(day):
        day += timedelta(days=1)
    return day


def is_legal_holiday(day: date) -> bool:
    # A New Year's Day that falls on a Saturday is kept in the year before.
    return day in _kept_for(day.year) or day in _kept_for(day.year + 1)


@cache
def _kept_for(year: int) -> set[date]:
    return {_kept_on(each, year) for each in rulebook().holidays if year >= each.since}


def _kept_on(holiday: Holiday, year: int) -> date:
    if holiday.day:
        day = date(year, holiday.month, holiday.day)
        return day + timedelta(days={SATURDAY: -1, SUNDAY: 1}.get(day.weekday(), 0))
    first_weekday, length = monthrange(year, holiday.month)
    days = range(1 + (holiday.weekday - first_weekday) % 7, length + 1, 7)
    return date(year, holiday.month, days[-1] if holiday.week < 0 else days[holiday.week - 1])
