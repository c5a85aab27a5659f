"""Turns streamed rows into a log with a hash, whose days are then judged like any other's."""

from datetime import timedelta

import numpy as np
from django.db.models import Min
from django.utils import timezone

from assets.models import Line
from calculations.occupancy.results import HORIZON, HOUR
from occupancy.live import rows as stored
from occupancy.live.judging import OLDEST
from occupancy.logs.engine import Engine
from occupancy.logs.times import to_moment
from occupancy.models import Feed, LiveRow, Log
from occupancy.storage import store
from occupancy.territories import whole_line

# A stream that has paused for this long is sealed without waiting for the hour.
PAUSE = timedelta(minutes=1)


def first_unsealed(line: Line) -> int | None:
    return LiveRow.objects.filter(line=line, sealed=False).aggregate(first=Min("time_us"))["first"]


def is_due(line: Line) -> bool:
    first, feeds = first_unsealed(line), list(Feed.objects.filter(logger__line=line))
    if first is None:
        return False
    paused = max(each.heard_at for each in feeds) <= timezone.now() - PAUSE
    return paused or max(each.reported_to for each in feeds) - first >= HOUR


def seal(work: Engine, line: Line) -> Log | None:
    """Call it inside an act. None if there is nothing to seal."""
    whole = whole_line(line)
    rows = stored.seal(line, whole)
    if not len(rows):
        return None
    work.table("codes", {"number": "INTEGER", "circuit": "VARCHAR"}, list(enumerate(whole.network.codes)))
    work.database.register(
        "streamed", {"time_us": rows.time, "number": rows.circuit, "occupied": rows.occupied}
    )
    query = "SELECT time_us, circuit, occupied FROM streamed JOIN codes USING (number) ORDER BY ALL"
    sha256 = store(work.write(query, "zstd"))
    first, last = int(np.min(rows.time)), int(np.max(rows.time))
    stored.forget(line, last - OLDEST - 2 * HORIZON)
    return Log.objects.create(
        line=line,
        name=f"Stream to {to_moment(last, line.zone):%Y-%m-%d %H%M%S}.parquet",
        sha256=sha256,
        parquet_sha256=sha256,
        rows=len(rows),
        start=to_moment(first),
        end=to_moment(last),
    )
