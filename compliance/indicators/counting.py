"""What a measure is asked, and what it answers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, tzinfo
from functools import cached_property
from typing import NamedTuple

from django.db.models import F, Min, QuerySet

from assets.models import Line
from compliance.indicators.periods import Period
from records import clock
from records.models import Change, Record


class Row(NamedTuple):
    """One of the records behind a figure."""

    label: str
    url: str
    line: str
    note: str


class Tally(NamedTuple):
    """A count; or with `out_of`, a share or a mean. Its `rows` are read only when they are asked for."""

    amount: float
    rows: Callable[[], Iterable[Row]]
    out_of: float = 0


@dataclass(frozen=True)
class Scope:
    """Lines that share a time zone, and so share the edges of each period."""

    lines: Sequence[Line]
    periods: Sequence[Period]

    @property
    def zone(self) -> tzinfo:
        return self.lines[0].zone

    @property
    def span(self) -> tuple[datetime, datetime]:
        return self.periods[0].start(self.zone), self.periods[-1].end(self.zone)

    def holds(self, period: Period, moment: datetime) -> bool:
        return period.start(self.zone) <= moment <= period.end(self.zone)

    def last_day(self, period: Period) -> date:
        return period.end(self.zone).date()

    def since(self, *beginnings: datetime | None) -> Iterator[Period]:
        """The periods that ended after the first of these. Earlier ones have no data."""
        began = min(filter(None, beginnings), default=None)
        return (period for period in self.periods if began and began <= period.end(self.zone))

    @contextmanager
    def at_end_of(self, period: Period, *, whole_day: bool = False) -> Iterator[None]:
        """An earlier period is always seen with hindsight, even where the present is seen as recorded."""
        if period.end(self.zone) == clock.now(self.zone) or period.is_running(self.zone):
            yield
            return
        with clock.as_of(period.last if whole_day else period.end(self.zone)), clock.as_recorded(False):
            yield

    @cached_property
    def entered(self) -> datetime | None:
        """When the first of its lines was put on record."""
        return first_entered(Line.objects.filter(pk__in=[line.pk for line in self.lines]))


# It leaves out the periods for which there is no data.
Measure = Callable[[Scope], Iterable[tuple[Period, Tally]]]
# Given a target that the period's figure meets, it says why that proves nothing, or is empty.
Doubt = Callable[[Scope, Period, float], str]


def earliest(rows: QuerySet[Record], field: str) -> datetime | None:
    found: datetime | None = rows.aggregate(first=Min(field))["first"]
    return found


def first_entered(rows: QuerySet[Record], *, are_few: bool = False) -> datetime | None:
    """With `are_few`, all of them are read, rather than a large table from its start until one is met."""
    oldest = rows.order_by(F("pk") + 0 if are_few else "pk").values("pk")[:1]
    changes = Change.objects.filter(table_name=rows.model._meta.db_table, row_id__in=oldest)
    return changes.order_by(F("pk") + 0).values_list("revision__at", flat=True).first()


def row_of(record: Record, line: Line, note: str) -> Row:
    return Row(str(record), record.get_absolute_url(), line.code, note)
