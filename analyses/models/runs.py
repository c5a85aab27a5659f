"""A stored run: all that a calculation was given, and all that it gave."""

from django.db import models
from django.utils import timezone

from analyses import kinds
from assets.models import Line
from records.models import Evidence, Record, unique


class FleetRoster(Record):
    """Gains a version when a line's fleets change. Evidence pins it, and not all of the line's assets."""

    line = models.OneToOneField(Line, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"of {self.line.code}"


class VehicleRoster(Record):
    """The same for a line's cars, and for what is known of their brakes. See `analyses.rosters`."""

    class Topic(models.TextChoices):
        BRAKES = "brakes", "car timers and brake tests"
        CARS = "cars", "cars in service"

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    topic = models.CharField(max_length=10, choices=Topic)

    class Meta:
        verbose_name = "list"
        constraints = [unique("line", "topic", name="analyses_roster_topic", message="That list exists.")]

    def __str__(self) -> str:
        return f"of {self.get_topic_display()} on {self.line.code}"


class Run(Record):
    """A what-if run has no evidence, so nothing can rest on it."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="runs")
    service = models.CharField("analysis", max_length=20, choices=kinds.choices)
    what_if = models.BooleanField("what-if", default=False)
    at = models.DateTimeField("run", default=timezone.now)
    summary = models.TextField()
    method_version = models.PositiveIntegerField()
    inputs = models.JSONField()
    files = models.JSONField(default=dict, help_text="The SHA-256 of each file read, by name.")
    results = models.JSONField()
    evidence = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="+")

    frozen = "true"

    class Meta:
        verbose_name = "analysis run"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.get_service_display()}{', what-if' if self.what_if else ''}, run {self.pk}"
