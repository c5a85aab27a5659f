"""Whether each past due date was met, for the inspector."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta, tzinfo
from itertools import pairwise

from assets.changes import Period
from assets.models import Asset
from assets.models.periods import holds, moment
from maintenance.due.statuses import Due, due_after
from maintenance.judging.catalog import Catalog
from records import clock


@dataclass(frozen=True)
class Deadline:
    """`met` is None while the test is still awaited. Whole days out of service are not late."""

    asset: Asset
    procedure: str
    due: date
    met: date | None
    days_late: int


@dataclass(frozen=True)
class Rate:
    room: str
    quarter: str
    deadlines: int
    on_time: int

    @property
    def percent(self) -> float:
        # Rounded down, so that one late test never shows as 100%.
        return 1000 * self.on_time // self.deadlines / 10


def intervals(row: Due, catalogue: Catalog) -> Iterator[tuple[date, date | None]]:
    """The due date that each pass set, and the day of the next pass.

    By the interval in force at the pass, so that a longer one adopted later hides nothing.
    """
    passes = [test for test, judgement in row.series.judged.items() if judgement.verdict == "pass"]
    for test, following in pairwise([*passes, None]):
        if due := test and due_after(test, catalogue.in_force(row.procedure, test.performed)):
            yield due, following.day if following else None


def deadlines(rows: Iterable[Due], catalogue: Catalog) -> Iterator[Deadline]:
    """Those that were met or missed. One that is awaited while the asset is out of service is neither."""
    for row in rows:
        for due, met in intervals(row, catalogue):
            late = days_late(row.outages, row.asset.zone, due, met or row.now.date())
            if met or late:
                yield Deadline(row.asset, row.procedure, due, met, late)


def days_late(outages: list[Period], zone: tzinfo, due: date, end: date) -> int:
    days = max(0, (end - due).days)
    return days - sum(_idle(outages, zone, due + timedelta(n + 1)) for n in range(days if outages else 0))


def first_late_day(row: Due, due: date, met: date | None) -> date | None:
    """None where it was met in time, or is awaited through an outage with no end."""
    if met and met <= due:
        return None
    zone, first = row.asset.zone, due + timedelta(1)
    returns = [stop.astimezone(zone).date() for _, stop in row.outages if stop]
    days = sorted(day for day in (first, *returns) if first <= day <= (met or date.max))
    return next((day for day in days if not _idle(row.outages, zone, day)), None)


def quarter_of(day: date) -> str:
    return f"{day.year} Q{(day.month + 2) // 3}"


def rates(found: Iterable[Deadline]) -> list[Rate]:
    """By quarter of the due date, newest first: the whole line, then each room."""
    groups = defaultdict(list)
    for deadline in found:
        for room in "", str(deadline.asset.location or "No room"):
            groups[room, quarter_of(deadline.due)].append(not deadline.days_late)
    listed = [Rate(*key, len(met), sum(met)) for key, met in sorted(groups.items())]
    return sorted(listed, key=lambda rate: rate.quarter, reverse=True)


def _idle(outages: list[Period], zone: tzinfo, day: date) -> bool:
    edges = moment(day, zone), clock.end_of(day, zone)
    return any(all(holds(start, stop, edge) for edge in edges) for start, stop in outages)
