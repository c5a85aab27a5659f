"""Dates and times as people type them into a form or an address."""

from datetime import date, datetime, time, tzinfo

from records.errors import Refused
from tabular import in_zone


def parse(text: str) -> date:
    """An ISO date, or a date and time with or without an offset."""
    text = text.strip()
    try:
        when = date.fromisoformat(text) if len(text) <= 10 else datetime.fromisoformat(text)
    except ValueError:
        raise Refused(
            f"“{text}” is not a date such as 2026-03-31, or a time such as 2026-03-31 14:05."
        ) from None
    if not 1800 <= when.year <= 2300:
        raise Refused(f"The year of “{text}” is not between 1800 and 2300.")
    return when


def place(when: date, zone: tzinfo) -> datetime:
    """Put a local time in its zone; a date is its first instant. A skipped or repeated time is refused."""
    if not isinstance(when, datetime):
        return datetime.combine(when, time.min, zone)
    try:
        return in_zone(when, zone)
    except ValueError as error:
        raise Refused(str(error)) from error


def typed(moment: datetime, zone: tzinfo) -> str:
    """The shortest text that `parse` and `place` turn back into this moment."""
    local = moment.astimezone(zone)
    if local.time() == time.min:
        return local.date().isoformat()
    if local.replace(fold=0).utcoffset() == local.replace(fold=1).utcoffset():
        local = local.replace(tzinfo=None)
    return local.isoformat(" ", "auto" if local.second or local.microsecond else "minutes")
