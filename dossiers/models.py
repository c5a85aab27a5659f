"""A dossier that was written, and is kept."""

import json

from django.db import models
from django.utils import timezone

from assets.models import Line
from dossiers import proof
from records import files
from records.errors import Refused
from records.models import Record


class Paper(models.TextChoices):
    LETTER = "letter", "Letter"
    A4 = "a4", "A4"


class Dossier(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="dossiers")
    as_of = models.DateField(null=True, blank=True)
    full = models.BooleanField("lists every record", default=False)
    paper = models.CharField(max_length=6, choices=Paper.choices, default=Paper.LETTER)
    draft = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="issued", verbose_name="issued from"
    )
    written_at = models.DateTimeField("written", default=timezone.now)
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

    def data(self) -> proof.Json:
        """What it says, from the file itself."""
        if not files.is_intact(self.sha256):
            raise Refused(f"The stored copy of dossier {self.pk} is missing or no longer matches its hash.")
        with files.open_stored(self.sha256) as stored:
            return json.loads(proof.embedded(stored.read())[proof.DATA])
