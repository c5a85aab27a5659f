"""The faults found in logs."""

from datetime import datetime

from django.db import models

from assets.models import Asset, Line
from records.models import Record


class Kind(models.TextChoices):
    LOS = "los", "LOS"
    NRB = "nrb", "NRB"
    ARB = "arb", "ARB"


class Event(Record):
    """One that a later analysis no longer finds is retired."""

    class Confidence(models.TextChoices):
        HIGH = "high"
        LOW = "low"

    class Cause(models.TextChoices):
        OSCILLATION = "oscillation", "Parasitic oscillation"
        CORRUGATION = "corrugation", "Corrugated rail"
        CONTAMINATION = "contamination", "Rust or other contamination"
        ADJUSTMENT = "adjustment", "Out of adjustment"
        EQUIPMENT = "equipment", "Failed module, bond or relay"
        WIRING = "wiring", "Wiring or a connection"
        RAIL = "rail", "Broken rail or failed joint"
        BALLAST = "ballast", "Wet or fouled ballast"
        VEHICLE = "vehicle", "Poorly shunting vehicle"
        OTHER = "other", "Other, as noted"

    line = models.ForeignKey(Line, models.PROTECT, related_name="+", db_index=False)
    circuit = models.ForeignKey(Asset, models.PROTECT, related_name="occupancy_events", db_index=False)
    kind = models.CharField(max_length=3, choices=Kind.choices)
    start = models.DateTimeField()
    end = models.DateTimeField(null=True, blank=True)
    confidence = models.CharField(max_length=4, choices=Confidence.choices)
    reason = models.TextField()
    suspects = models.JSONField("also suspect", default=list, blank=True)
    trace = models.JSONField(default=dict, blank=True)
    cause = models.CharField(max_length=20, choices=Cause.choices, blank=True)
    note = models.TextField(blank=True)
    dismissed = models.BooleanField(default=False)
    bobs = models.PositiveIntegerField("times it bobbed", default=0, db_default=0)
    # A digest of the network, thresholds and method under which it was found.
    basis = models.CharField(max_length=16, blank=True, default="", db_default="")
    # Withdrawn because later rows showed what happened, with nothing else changed.
    explained = models.BooleanField("explained by later rows", default=False, db_default=False)

    class Meta:
        verbose_name = "occupancy event"
        ordering = ["-start", "-id"]
        indexes = [models.Index(fields=["line", "start"]), models.Index(fields=["-start", "-id"])]
        constraints = [
            models.UniqueConstraint(fields=["circuit", "kind", "start"], name="occupancy_event_once")
        ]

    def __str__(self) -> str:
        return (
            f"{self.kind.upper()} on {self.circuit} at {self.start.astimezone(self.zone):%Y-%m-%d %H:%M:%S}"
        )

    @property
    def last_seen(self) -> datetime:
        return self.end or self.start

    @property
    def status(self) -> str:
        if self.retired or self.dismissed:
            return "withdrawn" if self.retired else "dismissed"
        return "fault" if self.cause or self.confidence == self.Confidence.HIGH else "to_review"


# A fault is an event of high confidence, or one that a reviewer has confirmed by giving its cause.
FAULT = models.Q(dismissed=False) & (models.Q(confidence=Event.Confidence.HIGH) | ~models.Q(cause=""))
TO_REVIEW = models.Q(dismissed=False, confidence=Event.Confidence.LOW, cause="")
