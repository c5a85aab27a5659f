"""What loggers stream. The rows have no history here: each hour they are sealed into a log, which has."""

from django.db import models

from assets.models import Asset, Line
from occupancy.models.logs import Logger
from records.models import Record


class Feed(models.Model):
    """How far one logger has reported. Times of the railway are in microseconds, as in the detector."""

    logger = models.OneToOneField(Logger, models.PROTECT, related_name="feed")
    # The periods for which it has sent every row, oldest first, as [start, end].
    stretches = models.JSONField(default=list)
    unjudged_from = models.BigIntegerField(null=True)
    # When it last reported further than before, and when it will count as silent. None once it does.
    heard_at = models.DateTimeField()
    silent_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"The stream of {self.logger}"

    @property
    def reported_to(self) -> int:
        return int(self.stretches[-1][1])


class LiveRow(models.Model):
    line = models.ForeignKey(Line, models.PROTECT, related_name="+", db_index=False, db_constraint=False)
    circuit = models.ForeignKey(Asset, models.PROTECT, related_name="+", db_index=False, db_constraint=False)
    time_us = models.BigIntegerField()
    occupied = models.BooleanField()
    sealed = models.BooleanField(db_default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["circuit", "time_us", "occupied"], name="live_row_once")
        ]
        indexes = [
            models.Index(fields=["line", "time_us"]),
            models.Index(
                fields=["line", "time_us"], condition=models.Q(sealed=False), name="live_row_unsealed"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.circuit} {'occupied' if self.occupied else 'vacant'}"


class Wiring(models.Model):
    """The logger that last reported a circuit."""

    circuit = models.OneToOneField(Asset, models.PROTECT, primary_key=True, related_name="+")
    feed = models.ForeignKey(Feed, models.PROTECT, related_name="wiring")

    def __str__(self) -> str:
        return f"{self.circuit} on {self.feed.logger}"


class Silence(Record):
    """A time for which a logger that streams did not report."""

    logger = models.ForeignKey(Logger, models.PROTECT, related_name="silences")
    start = models.DateTimeField("last heard")
    end = models.DateTimeField("heard again", null=True, blank=True)

    class Meta:
        ordering = ["-start", "-id"]

    def __str__(self) -> str:
        return f"Silence of {self.logger}"

    @property
    def line(self) -> Line:
        return self.logger.line
