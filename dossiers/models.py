"""Dossiers that were written and are kept, and the agency's settings for them."""

import json
from dataclasses import fields
from datetime import datetime
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils import timezone

from assets.models import Asset, Line, Location
from dossiers.document.whole import Document
from dossiers.integrity import proof
from dossiers.scope import Kind, Scope
from hazards.models import Hazard
from records import clock
from records.errors import Refused
from records.files import blobs
from records.models import Record, unique


class Paper(models.TextChoices):
    LETTER = "letter", "Letter"
    A4 = "a4", "A4"


def _subject(model: type[Record]) -> Any:
    return models.ForeignKey(model, models.PROTECT, null=True, blank=True, related_name="+")


class Dossier(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="dossiers")
    kind = models.CharField(max_length=10, choices=Kind.choices, default=Kind.LINE)
    hazard = _subject(Hazard)
    asset = _subject(Asset)
    location = _subject(Location)
    since = models.DateField("period from", null=True, blank=True)
    until = models.DateField("period to", null=True, blank=True)
    as_of = models.DateField(null=True, blank=True)
    known_at = models.DateTimeField("as recorded at", null=True, blank=True)
    sections = ArrayField(
        models.CharField(max_length=20), default=list, blank=True, verbose_name="chosen sections"
    )
    full = models.BooleanField("lists every record", default=False)
    paper = models.CharField(max_length=6, choices=Paper.choices, default=Paper.LETTER)
    draft = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="issued", verbose_name="issued from"
    )
    written_at = models.DateTimeField("written", default=timezone.now)
    reference = models.CharField(max_length=80, blank=True, help_text="As printed on each page.")
    summary = models.JSONField(default=dict, blank=True)
    sha256 = models.CharField("SHA-256", max_length=64)
    job = models.BigIntegerField(
        null=True, unique=True, help_text="So that a repeated job keeps one dossier."
    )

    frozen = "true"

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Dossier {self.pk} of {self.line}"

    @property
    def status(self) -> str:
        return "issued" if self.draft_id else "draft"

    @property
    def scope(self) -> Scope:
        return Scope(**{field.name: getattr(self, field.name) for field in fields(Scope)})

    @property
    def moment(self) -> datetime:
        """The moment on the railway that it shows."""
        written = (self.draft or self).written_at
        return min(written, clock.end_of(self.as_of or self.known_at or written, self.zone))

    def pdf(self) -> bytes:
        if not blobs.is_intact(self.sha256):
            raise Refused(f"The stored copy of dossier {self.pk} is missing or no longer matches its hash.")
        with blobs.open_stored(self.sha256) as stored:
            return bytes(stored.read())

    def data(self) -> Document:
        """What it says, from the file itself."""
        return json.loads(proof.embedded(self.pdf())[proof.DATA])


class Schedule(Record):
    """A draft for each calendar quarter that ends after the schedule was made."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    kind = models.CharField(
        max_length=10,
        choices=[(kind.value, kind.label) for kind in (Kind.LINE, Kind.TESTS, Kind.COVERAGE)],
        default=Kind.LINE,
    )
    wait_days = models.PositiveSmallIntegerField(
        "days to wait",
        default=0,
        validators=[MaxValueValidator(60)],
        help_text="After the quarter ends, so that tests which are entered late still count.",
    )
    full = models.BooleanField("list every record", default=False)
    paper = models.CharField(max_length=6, choices=Paper.choices, default=Paper.LETTER)
    made_at = models.DateTimeField("scheduled", default=timezone.now, editable=False)
    last_quarter = models.DateField("last quarter written", null=True, editable=False)

    needs = ("line",)

    class Meta:
        verbose_name = "quarterly schedule"
        ordering = ["line", "kind"]
        constraints = [
            unique("line", "kind", name="dossier_schedule_once", message="That one is already scheduled.")
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.line}, each quarter"


class Letterhead(Record):
    agency = models.CharField(max_length=200, help_text="Exactly as the agency's lines name it.")
    address = models.CharField(max_length=300, blank=True, help_text="Printed under the name.")
    sha256 = models.CharField("logo's SHA-256", max_length=64, blank=True, editable=False)

    class Meta:
        ordering = ["agency"]
        constraints = [unique("agency", name="letterhead_once", message="That agency has a letterhead.")]

    def __str__(self) -> str:
        return self.agency


class Certificate(Record):
    """A certificate that was installed to sign issues. Its private key is never in the database."""

    subject = models.TextField()
    issuer = models.TextField("issued by")
    fingerprint = models.CharField("SHA-256", max_length=64)
    expires_at = models.DateTimeField("expires")
    installed_at = models.DateTimeField("installed", default=timezone.now)
    withdrawn = models.BooleanField(default=False)

    frozen = "OLD.withdrawn"

    class Meta:
        verbose_name = "signing certificate"
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.subject


class TimestampAuthority(Record):
    """While one is named, each issue's signature carries its timestamp."""

    name = models.CharField(max_length=200)
    address = models.CharField(
        max_length=500,
        help_text="Its RFC 3161 service. First allow its server, under webhook targets.",
    )

    class Meta:
        verbose_name_plural = "timestamp authorities"
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name
