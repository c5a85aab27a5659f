"""Records of periodic tests. They hold what was measured; the verdict is always worked out."""

from datetime import date
from decimal import Decimal
from functools import cached_property

from django.db import models
from django.utils import timezone

from assets.models import Asset, Line, Location
from maintenance.models.procedures import Procedure
from records.models import Record, unique


class Instrument(Record):
    code = models.CharField(max_length=60)
    name = models.CharField("description", max_length=200, blank=True)
    calibrated_until = models.DateField()

    class Meta:
        ordering = ["code"]
        constraints = [unique("code", name="instrument_code", message="Another instrument has this code.")]

    def __str__(self) -> str:
        return self.code


class PeriodicTest(Record):
    class Origin(models.TextChoices):
        SIGNED = "signed", "Signed by the tester"
        TRANSCRIBED = "transcribed", "Transcribed"

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="tests")
    procedure = models.CharField(max_length=30)
    judged_by = models.ForeignKey(Procedure, models.PROTECT, related_name="+")
    performed = models.DateTimeField()
    entered = models.DateTimeField(default=timezone.now)
    tester = models.CharField(max_length=150, blank=True)
    # Text by measurement, so that a level exactly 10% off its baseline is judged as it was written.
    readings = models.JSONField(default=dict, blank=True)
    repairs = models.TextField(blank=True)
    replacements = models.TextField(blank=True)
    adjustments = models.TextField(blank=True)
    condition_left = models.TextField("condition left in", blank=True)
    note = models.TextField(blank=True)
    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, blank=True, related_name="+")
    calibration_lapsed = models.BooleanField(null=True, blank=True)
    origin = models.CharField(max_length=12, choices=Origin.choices, default=Origin.TRANSCRIBED)
    supersedes = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="correction"
    )
    key = models.UUIDField(null=True, blank=True, unique=True)
    # As they were at entry, whatever is renamed or moved later. Records from before these were kept have no
    # `site`.
    site = models.TextField("equipment and place, as entered", blank=True)
    railroad = models.CharField(max_length=200, blank=True)
    place = models.ForeignKey(
        Location, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    dot_number = models.CharField(max_length=7, blank=True)

    frozen = "true"

    class Meta:
        verbose_name = "test"
        ordering = ["-performed", "-id"]
        indexes = [
            models.Index(fields=["-performed", "-id"]),
            # The list is sorted, filtered and searched by these.
            *(models.Index(fields=[name, "id"]) for name in ("procedure", "tester", "origin")),
            models.Index(fields=["id"], condition=~models.Q(note=""), name="test_with_note"),
        ]

    def __str__(self) -> str:
        return f"{self.procedure} of {self.asset} on {self.day}"

    @property
    def line(self) -> Line:
        return self.asset.line

    @cached_property
    def day(self) -> date:
        return self.performed.astimezone(self.zone).date()

    def keep_site(self) -> None:
        asset, line = self.asset, self.asset.line
        self.railroad, self.place, self.dot_number = line.agency, asset.location, asset.dot_number
        where = (asset.location, asset.track and f"track {asset.track}", asset.marker, line.name or line.code)
        self.site = f"{asset.code} at {', '.join(str(part) for part in where if part)}"

    def number(self, name: str) -> Decimal | None:
        reading = self.readings.get(name)
        return None if reading in (None, "pass", "fail") else Decimal(reading)
