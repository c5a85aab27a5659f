"""Records of periodic tests. They hold what was measured; the verdict is always worked out."""

from datetime import date, datetime, time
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

    class Stated(models.TextChoices):
        PASS = "pass"
        FAIL = "fail"

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="tests")
    procedure = models.CharField(max_length=30)
    judged_by = models.ForeignKey(Procedure, models.PROTECT, related_name="+")
    performed = models.DateTimeField()
    entered = models.DateTimeField(default=timezone.now)
    tester = models.CharField(max_length=150, blank=True)
    # Text by measurement, so that a level exactly 10% off its baseline is judged as it was written.
    readings = models.JSONField(default=dict, blank=True)
    # The result that an old record gives in place of readings.
    stated = models.CharField(
        "result as stated", max_length=4, choices=Stated.choices, blank=True, default="", db_default=""
    )
    repairs = models.TextField(blank=True)
    replacements = models.TextField(blank=True)
    adjustments = models.TextField(blank=True)
    condition_left = models.TextField("condition left in", blank=True)
    note = models.TextField(blank=True)
    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, blank=True, related_name="+")
    calibration_lapsed = models.BooleanField(null=True, blank=True)
    qualification_lapsed = models.BooleanField(null=True, blank=True)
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

    # Who took it off its asset, when and why. A voided record is retired too.
    voided = models.TextField(blank=True, default="", db_default="")

    # It can only be retired: by being voided, or if it is transcribed, by the withdrawal of its import.
    frozen = (
        "NOT NEW.retired OR OLD.voided <> '' OR (OLD.origin <> 'transcribed' AND "
        "(NEW.voided = '' OR NEW.supersedes_id IS DISTINCT FROM OLD.supersedes_id)) OR "
        "to_jsonb(NEW) - '{retired,version,supersedes_id,voided}'::text[] <> "
        "to_jsonb(OLD) - '{retired,version,supersedes_id,voided}'::text[]"
    )
    # Set as a series is read: its place in the order of entry, whether it corrects a transcribed record,
    # and whether it was adopted as the baseline.
    turn = 0
    began_on_paper = False
    adopted = False

    never_awaited = ("entered",)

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

    @cached_property
    def dated_only(self) -> bool:
        return self.performed.astimezone(self.zone).time() == time.min

    @property
    def exact_time(self) -> datetime:
        """A test that is entered as it is made is stamped to the second, and its entry gives the rest."""
        return self.entered if self.entered.replace(microsecond=0) == self.performed else self.performed

    @property
    def signed(self) -> bool:
        return self.origin == self.Origin.SIGNED

    @property
    def firsthand(self) -> bool:
        """A new measurement, which can end bad news with no second person."""
        return self.signed and not self.supersedes_id

    def keep_site(self) -> None:
        asset, line = self.asset, self.asset.line
        self.railroad, self.place = line.agency, asset.location
        self.dot_number = asset.dot_number or (asset.crossing.dot_number if asset.crossing else "")
        where = (asset.location, asset.track and f"track {asset.track}", asset.marker, line.name or line.code)
        self.site = f"{asset.code} at {', '.join(str(part) for part in where if part)}"

    def number(self, name: str) -> Decimal | None:
        reading = self.readings.get(name)
        return None if reading in (None, "pass", "fail") else Decimal(reading)


class AdoptedBaseline(Record):
    """Lets a routine test's readings stand as the baseline, where no full adjustment is on record."""

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="+")
    test = models.ForeignKey(PeriodicTest, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]
        constraints = [unique("test", name="baseline_adopted_once", message="It is already the baseline.")]

    def __str__(self) -> str:
        return f"Baseline of {self.asset}"

    @property
    def line(self) -> Line:
        return self.asset.line
