"""Work in hand: background jobs, periodic duties and notices. These are not records, and have no history."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from records.models.people import User


class Job(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    name = models.CharField(max_length=60)
    title = models.TextField()
    arguments = models.JSONField(default=dict)
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State.choices, default=State.QUEUED, db_index=True)
    percent = models.PositiveSmallIntegerField(default=0)
    message = models.TextField(blank=True, help_text="The step in hand, or the cause of a failure.")
    result_url = models.TextField(blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    queued_at = models.DateTimeField(default=timezone.now)
    touched_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def finished(self) -> bool:
        return self.state in (self.State.DONE, self.State.FAILED)


class Duty(models.Model):
    """When a periodic function last ran."""

    name = models.CharField(max_length=200, primary_key=True)
    ran_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name


class Notice(models.Model):
    user = models.ForeignKey(User, models.PROTECT, related_name="notices")
    key = models.CharField(max_length=200, help_text="Names the occasion, so that it is told once.")
    text = models.TextField()
    url = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)
    read = models.BooleanField(default=False)
    mailed = models.BooleanField(default=False)

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="notice_told_once")]

    def __str__(self) -> str:
        return self.text
