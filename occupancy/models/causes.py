"""What explains a log's states other than a circuit's own fault: declared work, a room, a vehicle."""

from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import models

from assets.models import Asset, Line
from records.models import Record, unique

# Work hides faults, so it is declared a shift at a time.
LONGEST_WORK = timedelta(hours=24)


class WorkWindow(Record):
    circuit = models.ForeignKey(
        Asset, models.PROTECT, related_name="+", limit_choices_to={"kind": Asset.Kind.CIRCUIT}
    )
    start = models.DateTimeField("from")
    end = models.DateTimeField("to")
    purpose = models.CharField(
        max_length=200, blank=True, help_text="Such as shunt tests, or a hi-rail move."
    )

    class Meta:
        verbose_name = "declared work"
        verbose_name_plural = "declared work"
        ordering = ["-start", "-id"]
        indexes = [models.Index(fields=["-start", "-id"])]
        constraints = [
            unique("circuit", "start", name="work_window_once", message="Work is already declared from then.")
        ]

    def __str__(self) -> str:
        return f"Work on {self.circuit} from {self.start.astimezone(self.zone):%Y-%m-%d %H:%M}"

    @property
    def line(self) -> Line:
        return self.circuit.line

    def clean(self) -> None:
        if not (self.start and self.end):
            return
        if self.end <= self.start:
            raise ValidationError({"end": "It must end after it starts."})
        if self.end - self.start > LONGEST_WORK:
            raise ValidationError({"end": "Declare at most 24 hours at a time, since work hides faults."})


class Note(Record):
    """One that a later analysis no longer finds is retired."""

    class Kind(models.TextChoices):
        POWER = "power", "Loss of power"
        SILENT = "silent", "Silent room"
        VEHICLE = "vehicle", "Poorly shunting vehicle"
        BOND = "bond", "Shared bond"
        BOUNCE = "bounce", "Contact bounce"
        WORK = "work", "Declared work"

    line = models.ForeignKey(Line, models.PROTECT, related_name="+", db_index=False)
    kind = models.CharField(max_length=10, choices=Kind.choices)
    subject = models.TextField("blamed on")
    circuits = models.JSONField(default=list)
    start = models.DateTimeField()
    end = models.DateTimeField(null=True, blank=True)
    reason = models.TextField()

    class Meta:
        verbose_name = "occupancy note"
        ordering = ["-start", "-id"]
        indexes = [models.Index(fields=["line", "start"]), models.Index(fields=["-start", "-id"])]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} at {self.start.astimezone(self.zone):%Y-%m-%d %H:%M:%S}"
