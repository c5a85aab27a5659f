"""Counts a circuit's clean passages over a period."""

from collections.abc import Iterable
from datetime import datetime, tzinfo
from math import ceil

from assets.models.periods import moment
from occupancy.models import Traffic


def passages_on(row: Traffic, zone: tzinfo, start: datetime | None, end: datetime | None) -> int:
    """Those of one day from `start` to `end`. Each bound moves on to the next ten minutes."""
    midnight = moment(row.day, zone).timestamp()
    first, last = (
        max(0, ceil((edge.timestamp() - midnight) / Traffic.SLOT_S)) if edge else None
        for edge in (start, end)
    )
    return sum(bytes(row.slots)[first:last])


def passages_in(rows: Iterable[Traffic], zone: tzinfo, start: datetime | None, end: datetime | None) -> int:
    first, last = (edge and edge.astimezone(zone).date() for edge in (start, end))
    return sum(
        passages_on(row, zone, start, end) if row.day in (first, last) else row.passages
        for row in rows
        if (not first or row.day >= first) and (not last or row.day <= last)
    )
