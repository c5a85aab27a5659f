"""Whether each past due date was met, for the inspector."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from assets.models import Asset
from assets.models.periods import holds, moment
from maintenance.catalogue import Catalogue
from maintenance.due import Due, due_after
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


def deadlines(rows: Iterable[Due], catalogue: Catalogue) -> Iterator[Deadline]:
    """By the interval in force at each pass, so that a longer one adopted later hides nothing."""
    for row in rows:
        passes = [test for test, judgement in row.series.judged.items() if judgement.verdict == "pass"]
        for test, following in pairwise([*passes, None]):
            due = test and due_after(test, catalogue.in_force(row.procedure, test.performed))
            met = following.day if following else None
            if due and (met or due < row.now.date()):
                yield Deadline(
                    row.asset, row.procedure, due, met, _days_late(row, due, met or row.now.date())
                )


def rates(found: Iterable[Deadline]) -> list[Rate]:
    """By quarter of the due date, newest first: the whole line, then each room."""
    groups = defaultdict(list)
    for deadline in found:
        quarter = f"{deadline.due.year} Q{(deadline.due.month + 2) // 3}"
        for room in "", str(deadline.asset.location or "No room"):
            groups[room, quarter].append(not deadline.days_late)
    listed = [Rate(*key, len(met), sum(met)) for key, met in sorted(groups.items())]
    return sorted(listed, key=lambda rate: rate.quarter, reverse=True)


def _days_late(row: Due, due: date, end: date) -> int:
    def idle(day: date) -> bool:
        edges = moment(day, row.asset.zone), clock.end_of(day, row.asset.zone)
        return any(all(holds(start, stop, edge) for edge in edges) for start, stop in row.outages)

    days = max(0, (end - due).days)
    return days - sum(idle(due + timedelta(n + 1)) for n in range(days if row.outages else 0))
