"""A failure or a needed retest that still stands, because the edit that took it away was rejected."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from django.db.models import QuerySet

from hazards.models.clearances import Clearance, Improvement, unconfirmed
from records.django_internals.subqueries import given_ids, prepared_list

# The kind of bad news that a failure or a waiting retest is.
UNPROVED = "unproved"
FAILED = "failed"


class Held(NamedTuple):
    improvement: int
    was: str
    clearance: int
    edited_at: datetime
    rejected_at: datetime

    def __str__(self) -> str:
        return f"It was {self.was} before an edit that was rejected ({Clearance(pk=self.clearance)})."


def held_news(assets: Iterable[int]) -> dict[tuple[int, str], Held]:
    """By asset id and procedure."""
    return {row[:2]: Held._make(row[2:]) for row in prepared_list(_rejected, assets)}


def rejected() -> QuerySet[Improvement]:
    return Improvement.objects.filter(kind=UNPROVED, clearance__status=Clearance.Status.REJECTED)


def _rejected() -> QuerySet[Improvement, tuple[int, str, int, str, int, datetime, datetime | None]]:
    standing = (unconfirmed() & rejected()).filter(about_id__in=given_ids()).order_by("weight")
    return standing.values_list(
        "about_id", "part", "pk", "before", "clearance", "at", "clearance__decided_at"
    )
