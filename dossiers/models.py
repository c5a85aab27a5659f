"""A dossier that was written, and is kept."""

from django.db import models
from django.utils import timezone

from assets.models import Line
from records.models import Record


class Dossier(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="dossiers")
    as_of = models.DateField(null=True, blank=True)
    full = models.BooleanField("lists every record", default=False)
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
