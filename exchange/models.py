"""Files on their way in, and the imports that came of them."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from records.models import Job, Record, User


class Import(Record):
    """An import that changed something. Its own changes are those of `revision`, up to `last_change`."""

    file = models.CharField(max_length=255)
    kind = models.CharField("table", max_length=60)
    line_code = models.CharField("line", max_length=30, blank=True)
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name="imported by")
    at = models.DateTimeField("imported", default=timezone.now)
    summary = models.CharField("rows", max_length=200)
    revision = models.BigIntegerField()
    last_change = models.BigIntegerField()
    withdrawn = models.DateTimeField(null=True, blank=True)

    frozen = "OLD.withdrawn IS NOT NULL"

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Import {self.pk}, of {self.file}"


class Upload(models.Model):
    """Work in hand, with no history of its own. Its kind is blank until its sheets have been chosen."""

    class State(models.TextChoices):
        WAITING = "waiting"
        PREVIEWED = "previewed"
        REFUSED = "refused"
        IMPORTED = "imported"

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    kind = models.CharField(max_length=60)
    line = models.CharField(max_length=30, blank=True)
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField()
    why = models.TextField(blank=True)
    settings = models.JSONField(default=dict, help_text="The date order, decimal mark, encoding and sheet.")
    mapping = models.JSONField(null=True, help_text="The header chosen for each field; null until one is.")
    headers = models.JSONField(default=list)
    state = models.CharField(max_length=10, choices=State.choices, default=State.WAITING)
    outcome = models.JSONField(default=dict)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])
