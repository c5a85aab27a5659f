"""Records of periodic tests. They hold what was measured; the verdict is always worked out."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from assets.models import Asset, Line
from records.models import Record


class Procedure(models.TextChoices):
    QUARTERLY = "TC-QUARTERLY", "TC-QUARTERLY"
    ADJUST = "TC-ADJUST", "TC-ADJUST"


class Shunt(models.TextChoices):
    PASS = "pass", "Relay dropped"
    FAIL = "fail", "Relay stayed up"


SHUNT_POINTS = {"shunt_tx": "transmitter end", "shunt_mid": "middle", "shunt_rx": "receiver end"}
MEASUREMENTS = ("power_pct", "receiver_v", *SHUNT_POINTS)


def _reading(label: str, most: int) -> Any:
    """Decimal, so that a level of exactly 10% off its baseline is judged as written."""
    limits = [MinValueValidator(Decimal(0)), MaxValueValidator(Decimal(most))]
    return models.DecimalField(
        label, max_digits=8, decimal_places=4, null=True, blank=True, validators=limits
    )


def _shunt(name: str) -> Any:
    return models.CharField(
        f"shunt at the {SHUNT_POINTS[name]}", max_length=4, choices=Shunt.choices, blank=True
    )


class PeriodicTest(Record):
    class Origin(models.TextChoices):
        SIGNED = "signed", "Signed by the tester"
        TRANSCRIBED = "transcribed", "Transcribed"

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="tests")
    procedure = models.CharField(max_length=30, choices=Procedure.choices)
    performed = models.DateTimeField()
    tester = models.CharField(max_length=150, blank=True)
    power_pct = _reading("power level (%)", 100)
    receiver_v = _reading("receiver level (V)", 1000)
    shunt_tx = _shunt("shunt_tx")
    shunt_mid = _shunt("shunt_mid")
    shunt_rx = _shunt("shunt_rx")
    note = models.TextField(blank=True)
    origin = models.CharField(max_length=12, choices=Origin.choices, default=Origin.TRANSCRIBED)
    supersedes = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="correction"
    )

    frozen = "true"

    class Meta:
        verbose_name = "test"
        ordering = ["-performed", "-id"]
        indexes = [models.Index(fields=["-performed", "-id"])]

    def __str__(self) -> str:
        return f"{self.procedure} of {self.asset} on {self.day}"

    @property
    def line(self) -> Line:
        return self.asset.line

    @property
    def day(self) -> date:
        return self.performed.astimezone(self.zone).date()
