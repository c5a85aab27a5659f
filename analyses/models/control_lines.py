"""The control line chart in service, its speed limits, and its revisions."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from assets.models import Asset, CabCode, Curve, Kind, Line
from assets.models.fields import measure, source_field
from assets.models.register import same_line
from calculations.control_lines.report import row_name
from records.models import Record, unique

_CIRCUITS = {"kind": Kind.CIRCUIT}


class ControlLine(Record):
    """One row of the chart in the field: the code sent in `train` while `shunt` is occupied."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="control_lines")
    shunt = models.ForeignKey(
        Asset, models.PROTECT, related_name="+", limit_choices_to=_CIRCUITS, help_text="The occupied circuit."
    )
    train = models.ForeignKey(
        Asset, models.PROTECT, related_name="+", limit_choices_to=_CIRCUITS, help_text="A circuit behind it."
    )
    code_ppm = measure("code (ppm)", 10_000, 0, help_text="The code sent in that circuit. 0 is a stop.")
    source = source_field()

    needs = ("line",)

    class Meta:
        verbose_name = "control line row"
        ordering = ["id"]
        constraints = [
            unique("shunt", "train", name="analyses_control_line_once", message="The chart has this row.")
        ]

    def __str__(self) -> str:
        return row_name(self.train.code, self.shunt.code)

    @property
    def asset_id(self) -> int:
        """A row's finding is filed under the circuit that sends the code."""
        return self.train_id

    def clean(self) -> None:
        same_line(self, "shunt", "train")
        if self.train_id and self.train_id == self.shunt_id:
            raise ValidationError({"train": "It is the shunt itself. Give a circuit behind it."})


def code_rates(line: Line) -> set[float]:
    """No code at all is a stop on every line."""
    return {0, *CabCode.objects.filter(line=line).values_list("code_ppm", flat=True)}


class CircuitSpeed(Record):
    """The most that a code may allow in a circuit, or on the whole line. It also places a curve."""

    class Direction(models.TextChoices):
        BOTH = "both"
        LEFT = "left"
        RIGHT = "right"

    line = models.ForeignKey(Line, models.PROTECT, related_name="circuit_speeds")
    circuit = models.ForeignKey(
        Asset,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to=_CIRCUITS,
        help_text="Blank for the whole line.",
    )
    direction = models.CharField("running", max_length=5, choices=Direction, default=Direction.BOTH)
    curve = models.ForeignKey(
        Curve, models.PROTECT, null=True, blank=True, related_name="+", help_text="A curve in the circuit."
    )
    limit_mph = measure(
        "limit (mph)",
        250,
        0,
        null=True,
        blank=True,
        help_text="Blank for the curve's own speed. 0 where no move is signaled in this direction.",
    )
    source = source_field()

    needs = ("line",)

    class Meta:
        verbose_name = "speed limit"
        ordering = ["id"]

    def __str__(self) -> str:
        limit = self.curve if self.limit_mph is None else f"{self.limit_mph:g} mph"
        return f"{limit} on {self.circuit or self.line.code}"

    def clean(self) -> None:
        same_line(self, "circuit", "curve")
        if self.limit_mph is None and not self.curve_id:
            raise ValidationError({"limit_mph": "Give a limit, or a curve that sets one."})
        if self.curve_id and not self.circuit_id:
            raise ValidationError({"circuit": "Say which circuit the curve is in."})
        if self.curve_id and self.direction != self.Direction.BOTH:
            raise ValidationError({"direction": "A curve's speed holds both ways."})


class ChartRevision(Record):
    """A whole chart under a drawing number. The one in service is what the field is compared with."""

    class Origin(models.TextChoices):
        FASTEST = "fastest", "Proposed as the fastest safe chart"
        FILE = "file", "Read from a file"
        FIELD = "field", "Drawn as in service"

    class Standing(models.TextChoices):
        WHAT_IF = "what-if", "What-if"
        APPROVED = "approved"
        IN_SERVICE = "in service", "In service"
        SUPERSEDED = "superseded"

    line = models.ForeignKey(Line, models.PROTECT, related_name="chart_revisions")
    drawing = models.CharField(max_length=100, help_text="The drawing's number and revision.")
    origin = models.CharField(max_length=10, choices=Origin)
    standing = models.CharField(max_length=10, choices=Standing, default=Standing.WHAT_IF)
    at = models.DateTimeField("made", default=timezone.now)
    summary = models.TextField()
    chart = models.JSONField(help_text="By shunt, the code in each circuit behind it.")
    replaces = models.JSONField(help_text="The chart that was in service when this one was made.")
    inputs = models.JSONField(help_text="The circuits, limits, codes and models that it was checked against.")
    costs = models.JSONField()

    frozen = "OLD.chart <> NEW.chart OR OLD.replaces <> NEW.replaces OR OLD.drawing <> NEW.drawing"

    class Meta:
        verbose_name = "chart revision"
        ordering = ["-id"]
        constraints = [
            unique("line", "drawing", name="analyses_chart_drawing", message="The line has such a drawing.")
        ]

    def __str__(self) -> str:
        return f"{self.line.code} chart {self.drawing}"


class TrackLayout(Record):
    """Gains a version when a line's links change. Evidence pins it, and not each link."""

    line = models.OneToOneField(Line, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"of {self.line.code}"


class LostTrainSpeed(models.Model):
    """An index of the latest run: how fast a follower would reach a lost train."""

    circuit = models.OneToOneField(
        Asset, models.DO_NOTHING, db_constraint=False, primary_key=True, related_name="+"
    )
    rank = models.PositiveIntegerField()
    direction = models.CharField(max_length=5)
    follower_in = models.CharField(max_length=100)
    code_ppm = models.FloatField()
    arrival_mph = models.FloatField()
    basis = models.CharField(max_length=10)

    notes_rewrites = True

    def __str__(self) -> str:
        return f"{self.arrival_mph:g} mph"
