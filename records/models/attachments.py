"""Files kept with a record."""

from django.db import models

from records.models.base import About, Record


class Attachment(Record, About):
    name = models.CharField(max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64, editable=False)
    size = models.BigIntegerField("size (bytes)", editable=False)
    note = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["about_table", "about_id"])]

    def __str__(self) -> str:
        return self.name

    @property
    def is_picture(self) -> bool:
        return self.name.lower().endswith((".jpg", ".jpeg", ".png", ".webp", ".gif"))
