"""Dates and times as people write them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta
from typing import TypeVar

from tabular.cells import spelled
from tabular.codes import plain_hyphens

_Moment = TypeVar("_Moment")

_MONTHS = "january february march april may june july august september october november december"
MONTH_NUMBERS = {
    spelling: number for number, name in enumerate(_MONTHS.split(), 1) for spelling in (name, name[:3])
} | {"sept": 9}
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?", re.ASCII)
_CLOCK = re.compile(
    r"(?:,? at |, ?| |t)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)?"
    r" ?(?:(z|utc|gmt)|(?:utc|gmt)?([+-]\d\d(?::?\d\d)?))?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* ")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|((?:19|20)\d\d)(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)(?!\d)")
_DAY, _NAME, _YEAR = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[a-z]+)", r"(?P<year>\d{4}|\d\d)"
_NAMED = [
    re.compile("[-/., ]+".join(parts))
    for parts in ((_DAY, _NAME, _YEAR), (_NAME, _DAY, _YEAR), (r"(?P<year>\d{4})", _NAME, _DAY))
] + [re.compile(_DAY + r"(?P<month>[a-z]{3})" + _YEAR)]
_MILITARY = re.compile(r"([01]?\d|2[0-3])([0-5]\d) ?(?:h|hrs?\.?)?|(\d\d?)[:h](\d\d) ?(?:h|hrs?\.?)?")
_WHOLE_HOUR = re.compile(r"(\d\d?) ?([ap]\.?m\.?)")
_SERIAL = re.compile(r"[2-7]\d{4}([.,]\d+)?")
_SERIAL_ZERO, _SERIAL_ZERO_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
_CENTURY_TURNS_AT = 50
_NOT_A_DATE = "It is not a date. Write it as 2025-03-31, or with a time as 2025-03-31 14:30."


def parse_moment(
    text: str, order: str, note: Callable[[str], None] = lambda _: None, *, from_1904: bool = False
) -> date:
    """A date, or a datetime if the text has a time. `note` hears of each convention that was relied on."""
    if iso := _ISO.fullmatch(text):
        return _checked(datetime.fromisoformat if iso[1] else date.fromisoformat, text)
    text = " ".join(plain_hyphens(unicodedata.normalize("NFKC", text)).casefold().split())
    if _SERIAL.fullmatch(text):
        zero = _SERIAL_ZERO_1904 if from_1904 else _SERIAL_ZERO
        example = (datetime(2025, 1, 1) - zero).days
        note(f"Numbers given as dates were read as spreadsheet days, where {example} is 2025-01-01.")
        moment = zero + timedelta(milliseconds=round(float(text.replace(",", ".")) * 86_400_000))
        return moment.date() if text.isdigit() else moment
    clock = _CLOCK.search(text)
    day = _day(_WEEKDAY.sub("", text[: clock.start()] if clock else text), order, note)
    return datetime.combine(day, _time(clock)) if clock else day


def parse_clock(cell: object) -> time:
    """A time of day from a cell of its own: 15:00, 3 PM, 1500, or the fraction of a day."""
    if isinstance(cell, datetime | time):
        return cell.timetz() if isinstance(cell, datetime) else cell
    if isinstance(cell, float) and 0 < cell < 1:
        return (_SERIAL_ZERO + timedelta(seconds=round(cell * 86_400))).time()
    text = " ".join(unicodedata.normalize("NFKC", spelled(cell)).casefold().split())
    if found := _MILITARY.fullmatch(text):
        text = ":".join(filter(None, found.groups()))
    elif found := _WHOLE_HOUR.fullmatch(text):
        text = f"{found[1]}:00 {found[2]}"
    if clock := _CLOCK.fullmatch(f" {text}"):
        return _time(clock)
    raise ValueError("It is not a time of day, such as 14:30.")


def date_order(texts: Iterable[str]) -> str:
    """The order shown by most of the dates that fit only one, or "" if none does."""
    votes: Counter[str] = Counter()
    for text in texts:
        found = _YEAR_LAST.match(text.strip())
        if found and (int(found[1]) > 12) != (int(found[2]) > 12):
            votes["dmy" if int(found[1]) > 12 else "mdy"] += 1
    return max(("mdy", "dmy"), key=votes.__getitem__) if votes else ""


def _day(text: str, order: str, note: Callable[[str], None]) -> date:
    if found := _YEAR_FIRST.fullmatch(text):
        return _checked(date, *(int(part) for part in found.groups() if part))
    if found := _YEAR_LAST.fullmatch(text):
        month, day = _month_and_day(int(found[1]), int(found[2]), order)
        return _checked(date, _year(found[3], note), month, day)
    for form in _NAMED:
        if (found := form.fullmatch(text)) and found["month"] in MONTH_NUMBERS:
            return _checked(
                date, _year(found["year"], note), MONTH_NUMBERS[found["month"]], int(found["day"])
            )
    raise ValueError(_NOT_A_DATE)


def _month_and_day(first: int, second: int, order: str) -> tuple[int, int]:
    if not order and first != second and max(first, second) <= 12:
        raise ValueError(
            "It is ambiguous: day or month could come first. Give --date-order mdy or --date-order dmy."
        )
    month, day = (second, first) if order == "dmy" or (not order and first > 12) else (first, second)
    if month > 12 >= day:
        raise ValueError(f"There is no month {month}: this file's dates are read in the order {order}.")
    return month, day


def _year(digits: str, note: Callable[[str], None]) -> int:
    if len(digits) == 4:
        return int(digits)
    note("Two-digit years were read as the last part of each date, from 1950 to 2049.")
    return int(digits) + (2000 if int(digits) < _CENTURY_TURNS_AT else 1900)


def _time(clock: re.Match[str]) -> time:
    hours, minutes, seconds, fraction, half, utc, offset = clock.groups("")
    hour = int(hours)
    if half:
        if not 1 <= hour <= 12:
            raise ValueError("A time with AM or PM has an hour from 1 to 12.")
        hour = hour % 12 + (12 if half == "p" else 0)
    written = f"{hour:02}:{minutes}:{seconds or '00'}.{fraction or '0'}{'Z' if utc else offset}"
    return _checked(time.fromisoformat, written)


def _checked(build: Callable[..., _Moment], *parts: int | str) -> _Moment:
    try:
        return build(*parts)
    except ValueError as error:
        raise ValueError(f"There is no such date or time: {error}.") from None
