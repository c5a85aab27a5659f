"""The codes sent over curves, approvals of cant deficiency, and time code change points."""

from django.core.exceptions import ValidationError
from django.db import models

from analyses.models.bases import OfFleet
from assets.models import Asset, Block, CabCode, Curve, Kind, Line
from assets.models.fields import measure, source_field
from calculations.curves import CLASS_SPEEDS_MPH
from records.models import Record, unique


class CantApproval(OfFleet):
    """The regulator's leave for a vehicle type to exceed 3 in. It counts once a second person confirms it."""

    cant_deficiency_in = measure("cant deficiency (in)", 12, 3)
    reference = models.CharField(max_length=300, help_text="The letter or docket that grants it.")
    curves = models.TextField(
        "curves that it names",
        blank=True,
        help_text="Separated by semicolons. More than 5 in counts only on these (49 CFR 213.57(h)(2)).",
    )
    confirmed = models.BooleanField(default=False, editable=False)

    frozen = "OLD.confirmed AND NOT NEW.retired"

    class Meta:
        verbose_name = "cant deficiency approval"
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.cant_deficiency_in:g} in for {self.fleet.code}"


class CurveCode(Record):
    """The fastest code that is sent over a curve in one direction."""

    curve = models.ForeignKey(Curve, models.PROTECT, related_name="codes_sent")
    direction = models.CharField(max_length=30, default="both", help_text="Such as eastbound, or both.")
    cab_code = models.ForeignKey(CabCode, models.PROTECT, related_name="+")
    track_class = models.PositiveSmallIntegerField(
        "class of track",
        null=True,
        blank=True,
        choices=[(number, f"Class {number}") for number in CLASS_SPEEDS_MPH],
        help_text="It caps the speed and the elevation (49 CFR 213.9 and 213.57(a)).",
    )
    source = source_field()

    class Meta:
        ordering = ["id"]
        constraints = [
            unique("curve", "direction", name="analyses_curve_code", message="That direction has a code.")
        ]

    def __str__(self) -> str:
        return f"{self.curve}, {self.direction}"

    @property
    def line(self) -> Line:
        return self.curve.line

    def clean(self) -> None:
        if self.curve_id and self.cab_code_id and self.cab_code.line_id != self.curve.line_id:
            raise ValidationError({"cab_code": "That code belongs to another line."})


class ChangePoint(Record):
    """A timer that delays the downgrade in a block. The timer's `delay_s` setting says for how long."""

    block = models.ForeignKey(Block, models.PROTECT, related_name="change_points")
    timer = models.ForeignKey(Asset, models.PROTECT, related_name="+", limit_choices_to={"kind": Kind.TIMER})

    class Meta:
        verbose_name = "time code change point"
        ordering = ["id"]
        constraints = [unique("block", name="analyses_change_point", message="The block has a change point.")]

    def __str__(self) -> str:
        return f"{self.timer.code} in {self.block}"

    @property
    def line(self) -> Line:
        return self.block.line

    def clean(self) -> None:
        if self.block_id and self.timer_id and self.timer.line_id != self.block.line_id:
            raise ValidationError({"timer": "That timer belongs to another line."})
