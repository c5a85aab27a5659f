"""The signalling design: braking blocks, curves and cab codes."""

from django.core.exceptions import ValidationError
from django.db import models

from assets.models.fields import measure, source_field
from assets.models.lines import Line
from assets.models.register import Asset, Kind, same_line
from calculations.checks import BadInput
from records.models import Record, unique
from records.models.codes import Natural


class Block(Record):
    """The distance in which a train entering `train` at its authorized speed must stop short of `shunt`."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="blocks")
    code = models.CharField(max_length=100)
    train = models.CharField(
        "train in", max_length=100, blank=True, help_text="The circuit that the train enters."
    )
    shunt = models.CharField("shunt in", max_length=100, blank=True, help_text="The occupied circuit ahead.")
    grade_pct = measure("grade (%)", 15, -15, help_text="Negative is downhill.")
    authorized_mph = measure("authorized speed (mph)", 250)
    length_ft = measure("length (ft)", 100_000)
    target_mph = measure("target speed (mph)", 250, 0, default=0, help_text="0 for a stop.")
    grade_profile = models.TextField(
        blank=True,
        help_text="Replaces the grade: length_ft:grade_pct from the entry on, as in 400:-1.5; 600:0.5.",
    )
    both_directions = models.BooleanField(default=False, help_text="Check it in reverse too.")
    fleet = models.ForeignKey(
        Asset,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="blocks",
        limit_choices_to={"kind": Kind.FLEET},
        help_text="Blank where every vehicle type uses the block.",
    )
    source = source_field()

    needs = ("line",)

    class Meta:
        ordering = [Natural("code"), "id"]
        constraints = [
            unique("line", "code", name="assets_block_code", message="The line has a block with this code.")
        ]

    def __str__(self) -> str:
        return self.code

    def clean(self) -> None:
        from calculations.braking.grades import parse_profile

        same_line(self, "fleet")
        try:
            if self.grade_profile:
                parse_profile(self.grade_profile)
        except BadInput as error:
            raise ValidationError({"grade_profile": str(error)}) from error


class CabCode(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="cab_codes")
    code_ppm = measure("code rate (ppm)", 10_000, 0)
    aspect = models.CharField(max_length=60, blank=True)
    passenger_mph = measure(
        "passenger speed (mph)",
        250,
        0,
        null=True,
        blank=True,
        help_text="Blank means stop by the end of the block.",
    )
    freight_mph = measure(
        "freight speed (mph)",
        250,
        0,
        null=True,
        blank=True,
        help_text="Blank where it gives freight no speed.",
    )
    overspeed_mph = measure("overspeed (mph)", 250, 0, null=True, blank=True)
    source = source_field()

    needs = ("line",)

    class Meta:
        ordering = ["-code_ppm", "id"]
        constraints = [
            unique(
                "line", "code_ppm", name="assets_cab_code_rate", message="The line has a code at this rate."
            )
        ]

    def __str__(self) -> str:
        return f"{self.code_ppm:g} ppm {self.aspect}".strip()


class Curve(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="curves")
    code = models.CharField(max_length=100)
    degrees = measure("curvature (degrees)", 90, null=True, blank=True)
    elevation_in = measure("elevation (in)", 12, -12, null=True, blank=True)
    cant_deficiency_in = measure("cant deficiency (in)", 12, 0, null=True, blank=True)
    note = models.TextField(blank=True)
    source = source_field()

    needs = ("line",)

    class Meta:
        ordering = [Natural("code"), "id"]
        constraints = [
            unique("line", "code", name="assets_curve_code", message="The line has a curve with this code.")
        ]

    def __str__(self) -> str:
        return self.code
