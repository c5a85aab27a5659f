"""Hands a log that has arrived, or a day to judge, to the workers."""

from datetime import date

from assets.models import Line
from records.jobs.runner import enqueue
from records.models import Job, User


def queue_log(
    user: User | None, line: Line, name: str, sha256: str, positions: str = "", **stated: str
) -> Job:
    """The file, and any position reports, are already in the store."""
    title = f"Read the occupancy log {name}"
    return enqueue(
        "occupancy-log",
        title,
        user,
        line=line.pk,
        name=name,
        sha256=sha256,
        positions=positions,
        stated=stated,
    )


def queue_day(user: User | None, line: Line, day: date, territory: str, *, again: bool = False) -> Job:
    """With `again`, the user is the author of what changes, and so cannot confirm its clearance."""
    title = f"Find lost trains on {line} on {day}, from {territory}"
    more = {"again": True} if again else {}
    return enqueue(
        "occupancy-day", title, user, line=line.pk, day=day.isoformat(), territory=territory, **more
    )
