"""A line's speeds and stops, and the timetable that they must allow."""

from django.db import models

from assets.models import Block, Line
from assets.models.fields import measure
from assets.models.register import same_line
from records.models import Record, unique


class Section(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="sections")
    code = models.CharField(max_length=100)
    sequence = models.PositiveIntegerField(help_text="Its place in the run, lowest first.")
    length_ft = measure("length (ft)", 1_000_000, 1)
    speed_mph = measure("speed (mph)", 250, 1)
    dwell_s = measure("dwell (s)", 3600, 0, null=True, blank=True, help_text="For a stop at its end.")
    block = models.ForeignKey(
        Block,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Its speed caps the section's.",
    )

    class Meta:
        verbose_name = "speed section"
        ordering = ["line_id", "sequence", "id"]
        constraints = [unique("line", "code", name="analyses_section_code", message="That section exists.")]

    def __str__(self) -> str:
        return self.code

    def clean(self) -> None:
        same_line(self, "block")


class Timetable(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="timetables")
    acceleration_mphps = measure("service acceleration (mph/s)", 8, 0.05)
    braking_mphps = measure("service braking (mph/s)", 8, 0.05)
    train_length_ft = measure("train length (ft)", 20_000, 0)
    run_time_s = measure("run time allowed (s)", 200_000, null=True, blank=True)
    headway_s = measure("closest headway (s)", 86_400, null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [unique("line", name="analyses_one_timetable", message="The line has a timetable.")]

    def __str__(self) -> str:
        return f"{self.line.code} timetable"
