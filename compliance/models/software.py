"""The software that each site should run, and what was found there (49 CFR 236.18)."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from assets.models import Asset, Line
from records.models import Record


class SiteSoftware(Record):
    """One version of one program on one asset."""

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="+")
    program = models.CharField(max_length=100, help_text="Such as executive or application logic.")
    release = models.CharField("software version", max_length=100)
    checksum = models.CharField(max_length=130, blank=True, help_text="The CRC or hash, if it has one.")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.program} {self.release} on {self.asset}"

    @property
    def line(self) -> Line:
        return self.asset.line


class ApprovedSoftware(SiteSoftware):
    """It counts once a second person signs it. It then never changes: a later approval takes its place."""

    reference = models.CharField(
        max_length=200, blank=True, help_text="The drawing, change order or release note."
    )
    approved_at = models.DateTimeField("approved", null=True, editable=False)

    frozen = "OLD.approved_at IS NOT NULL AND (OLD.retired OR NOT NEW.retired)"

    class Meta:
        ordering = ["-id"]
        verbose_name = "intended software version"


class InstalledSoftware(SiteSoftware):
    """What someone read from the equipment. A later reading takes its place."""

    read_at = models.DateTimeField("read")
    read_by = models.CharField(max_length=150)
    signed = models.BooleanField(default=False, help_text="No where it was transcribed from a file.")

    frozen = "OLD.retired OR NOT NEW.retired"

    class Meta:
        ordering = ["-read_at", "-id"]
        verbose_name = "software reading"

    def clean(self) -> None:
        if self.read_at and self.read_at > timezone.now():
            raise ValidationError({"read_at": "That is in the future."})
