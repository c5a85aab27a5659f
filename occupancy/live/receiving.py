"""Stores a batch, and only then judges it, so that a row which was acknowledged is never lost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import connection
from django.utils import timezone

from occupancy.events import lock_events
from occupancy.limits import SILENT_AFTER
from occupancy.live.batches import Batch, read_batch
from occupancy.live.judging import judge_new_rows
from occupancy.logs.times import to_moment
from occupancy.models import Event, Feed, Logger, Silence
from occupancy.storage import UPLOADERS
from occupancy.territories import whole_line
from records.history.acts import Act, acting
from records.models import User


@dataclass(frozen=True)
class Receipt:
    """`stored` leaves out the rows that had come before. `events` are those that were raised or changed."""

    stored: int
    reported_to: datetime
    unknown: list[str]
    events: list[Event]


def receive(
    user: User | None, logger: Logger, rows: Sequence[Mapping[str, str]], through: str = "", since: str = ""
) -> Receipt:
    """Call it outside any act. Sending a batch again changes nothing."""
    Act(user, "").require(*UPLOADERS)
    whole = whole_line(logger.line)
    batch = read_batch(logger, whole, rows, through, since)
    stored = store_batch(user, logger, batch)
    events = judge_new_rows(logger.line, whole)
    reported_to = to_moment(Feed.objects.get(logger=logger).reported_to, logger.zone)
    return Receipt(stored, reported_to, batch.unknown, events)


def store_batch(user: User | None, logger: Logger, batch: Batch) -> int:
    """Returns the number of rows that had not come before."""
    with acting(user, f"{logger} reported") as act:
        act.measurement = True
        lock_events(logger.line)
        return _store(_advance(logger, batch), batch)


def _advance(logger: Logger, batch: Batch) -> Feed:
    feed = Feed.objects.filter(logger=logger).first() or Feed(logger=logger)
    before = feed.reported_to if feed.pk else None
    earliest = min([batch.through, *(time for _, time, _ in batch.rows)])
    if batch.since is None:
        covered = [earliest if before is None else min(earliest, before), batch.through]
    else:
        covered = [batch.since, batch.through]
    feed.stretches = _joined([*feed.stretches, covered])
    feed.unjudged_from = min(covered[0], feed.unjudged_from or covered[0])
    if before is None or feed.reported_to > before:
        now = timezone.now()
        if feed.silent_at is None:
            Silence.objects.filter(logger=logger, end=None).update(end=now)
        feed.heard_at, feed.silent_at = now, now + timedelta(seconds=SILENT_AFTER.on(logger.line))
    feed.save()
    return feed


def _joined(stretches: list[list[int]]) -> list[list[int]]:
    joined: list[list[int]] = []
    for start, end in sorted(stretches):
        if joined and start <= joined[-1][1]:
            joined[-1][1] = max(end, joined[-1][1])
        else:
            joined.append([start, end])
    return joined


def _store(feed: Feed, batch: Batch) -> int:
    if not batch.rows:
        return 0
    circuits, times, states = map(list, zip(*batch.rows, strict=True))
    with connection.cursor() as cursor:
        cursor.execute(
            """INSERT INTO occupancy_wiring (circuit_id, feed_id) SELECT DISTINCT unnest(%s::bigint[]), %s
            ON CONFLICT (circuit_id) DO UPDATE SET feed_id = excluded.feed_id
            WHERE occupancy_wiring.feed_id <> excluded.feed_id""",
            [circuits, feed.pk],
        )
        cursor.execute(
            """INSERT INTO occupancy_liverow (line_id, circuit_id, time_us, occupied)
            SELECT %s, * FROM unnest(%s::bigint[], %s::bigint[], %s::boolean[]) ON CONFLICT DO NOTHING""",
            [feed.logger.line_id, circuits, times, states],
        )
        return int(cursor.rowcount)
