"""Hands a log that has arrived to the workers."""

from typing import Any

from assets.models import Line
from records.jobs.runner import enqueue
from records.models import Job, User


def queue_log(
    user: User | None, line: Line, name: str, sha256: str, positions: str = "", **stated: Any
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
