"""Indexes for counting and ranking a million tests. They are not records, and can always be rebuilt."""

from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.db import models

from assets.models import Asset, Line, Location


def _pointer(model: type[models.Model], **options: Any) -> Any:
    return models.ForeignKey(model, models.DO_NOTHING, db_constraint=False, related_name="+", **options)


class DueIndex(models.Model):
    """A row of today's due list."""

    asset = _pointer(Asset)
    line = _pointer(Line, null=True, db_index=False)
    procedure = models.CharField(max_length=30)
    rank = models.PositiveSmallIntegerField()
    due = models.DateField(null=True)
    valid_until = models.DateTimeField(null=True, db_index=True)
    # What a list shows of it: see `index.Summary`. An earlier version left it empty.
    summary = models.JSONField(null=True)

    notes_rewrites = True
    # A line counts as changed only where a status has, or the last pass of a test that has no due date.
    changes_by_line = True

    class Meta:
        db_table = "maintenance_standing"
        indexes = [
            models.Index(fields=["rank", "due", "asset"]),
            models.Index(fields=["line", "procedure", "rank"], name="standing_counts"),
        ]

    def __str__(self) -> str:
        return f"{self.procedure} of asset {self.asset_id}"


class DailyIndex(models.Model):
    """The same row at the end of each local day on which something happened to it, oldest first.

    The ranks leave out what time alone brings about: `ok` also stands for due soon and overdue.
    """

    asset = _pointer(Asset)
    procedure = models.CharField(max_length=30)
    days = ArrayField(models.DateField())
    ranks = ArrayField(models.PositiveSmallIntegerField())
    dues = ArrayField(models.DateField(null=True))
    # Where an exemption keeps the row off today's list: when to look at it again.
    returns_at = models.DateTimeField(null=True, db_index=True)

    notes_rewrites = True

    class Meta:
        db_table = "maintenance_course"

    def __str__(self) -> str:
        return f"{self.procedure} of asset {self.asset_id}"


class DueDate(models.Model):
    """The date that one pass set. It counts from `settled`: the day it was met, or its first late day."""

    asset = _pointer(Asset)
    line = _pointer(Line, db_index=False)
    location = _pointer(Location, null=True, db_index=False)
    procedure = models.CharField(max_length=30)
    due = models.DateField()
    met = models.DateField(null=True)
    settled = models.DateField()
    late = models.BooleanField()

    notes_rewrites = True

    class Meta:
        indexes = [
            models.Index(
                fields=["due"], include=["line", "location", "settled", "late"], name="due_date_by_day"
            ),
            models.Index(fields=["due", "asset"], condition=models.Q(late=True), name="due_date_missed"),
        ]

    def __str__(self) -> str:
        return f"{self.procedure} of asset {self.asset_id}, due {self.due}"


class LedgerCursor(models.Model):
    """One row: how far along the ledger the indexes are checked, for any change and for plain SQL."""

    position = models.BigIntegerField()
    plain_sql = models.BigIntegerField(default=0)

    class Meta:
        db_table = "maintenance_followed"

    def __str__(self) -> str:
        return f"position {self.position}"
