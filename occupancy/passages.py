"""Counts a circuit's clean passages over a period."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, tzinfo
from math import ceil

from django.utils import timezone

from assets.models import Asset
from assets.models.periods import moment
from occupancy.models import LogDay, Traffic


@dataclass
class Counted:
    """Clean passages, the runs that they come from, and the moment by which they had all begun."""

    passages: int = 0
    runs: list[LogDay] = field(default_factory=list)
    by: datetime | None = None


def count_up_to(needed: int, circuit: Asset, since: datetime) -> Counted:
    counted, zone, now = Counted(), circuit.zone, timezone.now()
    rows = Traffic.objects.filter(circuit=circuit, day__gte=since.astimezone(zone).date()).select_related(
        "run"
    )
    for row in rows.defer("run__unjudged", "run__logged").order_by("day")[: needed + 1]:
        if counted.passages < needed and (more := passages_on(row, zone, since, now)):
            counted.passages += more
            counted.runs.append(row.run)
            slots = len(bytes(row.slots).rstrip(b"\0"))
            midnight = moment(row.day, zone).astimezone(UTC)
            counted.by = min(now, midnight + timedelta(seconds=slots * Traffic.SLOT_S - 1))
    return counted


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
