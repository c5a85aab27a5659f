"""A file on its way in. It is work in hand, with no history of its own: what it changes has that."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from records.models import Job, User


class Upload(models.Model):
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
