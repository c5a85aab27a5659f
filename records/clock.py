"""The clock of the railway: when a thing was true. `history.past` has the other, when it was recorded.

Whatever derives a status asks `now` or `today` here, never the system clock, and so works as of any moment.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime, time, tzinfo

from django.utils import timezone

_as_of: ContextVar[date | None] = ContextVar("as_of", default=None)
_as_recorded = ContextVar("as_recorded", default=False)
_stand_in: ContextVar[datetime | None] = ContextVar("stand_in", default=None)


def now(zone: tzinfo | None = None) -> datetime:
    """The moment being looked at. Pass the line's zone: as of a date, it is the end of that local day."""
    zone = zone or timezone.get_default_timezone()
    return end_of(_stand_in.get() or _as_of.get() or timezone.now(), zone).astimezone(zone)


def today(zone: tzinfo | None = None) -> date:
    return now(zone).date()


def is_past() -> bool:
    return _as_of.get() is not None


def is_present() -> bool:
    """Whether `now` gives the real time."""
    return _as_of.get() is None and _stand_in.get() is None


def has_hindsight() -> bool:
    """Whether the past is being looked at through records that were made later, which must be set aside."""
    return is_past() and not _as_recorded.get()


@contextmanager
def as_recorded(is_so: bool = True) -> Iterator[None]:
    """Say that the records in view are no later than the moment being looked at."""
    token = _as_recorded.set(is_so)
    try:
        yield
    finally:
        _as_recorded.reset(token)


def end_of(when: date, zone: tzinfo) -> datetime:
    """A moment as it is; a date as its last instant in the zone."""
    return when if isinstance(when, datetime) else datetime.combine(when, time.max, zone).replace(fold=1)


@contextmanager
def as_of(when: date | None) -> Iterator[None]:
    """Look at the railway as it was on a date or at a moment. None means the present."""
    token, stand_in = _as_of.set(when), _stand_in.set(None if when else _stand_in.get())
    try:
        yield
    finally:
        _as_of.reset(token)
        _stand_in.reset(stand_in)


@contextmanager
def standing_in(moment: datetime) -> Iterator[None]:
    """Have `now` give this moment, while `is_past` answers as before."""
    token = _stand_in.set(moment)
    try:
        yield
    finally:
        _stand_in.reset(token)
