"""Who tests what, and when."""

from datetime import date

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from assets.models import Asset, Line, Location
from assets.models.register import same_line
from maintenance.models.procedures import Procedure, due_after, interval_in_words
from records.models import Record, User


class Assignment(Record):
    """Applies a procedure that is not automatic, or adopts a federal one on a line that it does not bind."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    procedure = models.CharField(max_length=30)
    asset = models.ForeignKey(
        Asset,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Blank means all of its kind.",
    )

    class Meta:
        ordering = ["procedure", "id"]

    def __str__(self) -> str:
        return f"{self.procedure} on {self.asset or self.line}"

    def clean(self) -> None:
        same_line(self, "asset")


class Exemption(Record):
    """Excuses assets from a procedure, or gives them another interval. It counts once approved."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    procedure = models.CharField(max_length=30)
    asset = models.ForeignKey(
        Asset,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="A fleet stands for its cars. Blank means all of the procedure's kind on the line.",
    )
    interval = models.PositiveSmallIntegerField(
        "approved interval",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(4000)],
        help_text="Blank means that the test is not required at all.",
    )
    counting = models.CharField(
        "counted in", max_length=10, choices=Procedure.Counting.choices, default=Procedure.Counting.DAYS
    )
    reference = models.CharField(
        max_length=300,
        help_text="The FRA approval, waiver or safety plan, or the plans that show it is absent.",
    )
    until = models.DateField(null=True, blank=True, help_text="Its last day. Blank means that it has no end.")
    approved_at = models.DateTimeField("approved", null=True, editable=False)
    withdrawn_at = models.DateTimeField("withdrawn", null=True, editable=False)

    frozen = (
        "OLD.approved_at IS NOT NULL AND (OLD.withdrawn_at IS NOT NULL OR "
        "to_jsonb(NEW) - '{withdrawn_at,version}'::text[] <> "
        "to_jsonb(OLD) - '{withdrawn_at,version}'::text[])"
    )

    class Meta:
        ordering = ["-id"]
        verbose_name = "exemption or approved interval"
        verbose_name_plural = "exemptions and approved intervals"

    def __str__(self) -> str:
        return f"{self.procedure} on {self.asset or self.line}: {self.period}"

    @property
    def period(self) -> str:
        return (
            interval_in_words(self.interval, self.get_counting_display()) if self.interval else "not required"
        )

    def due_after(self, passed: date) -> date | None:
        return due_after(passed, self.interval, self.counting)

    def clean(self) -> None:
        same_line(self, "asset")


class Crew(Record):
    name = models.CharField(max_length=100)
    locations = models.ManyToManyField(Location, related_name="crews")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Deferral(Record):
    """Leave to miss one due date. The test still shows as late."""

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="+")
    procedure = models.CharField(max_length=30)
    due = models.DateField()
    until = models.DateField()

    frozen = "true"

    def __str__(self) -> str:
        return f"{self.procedure} of {self.asset}, deferred until {self.until}"

    @property
    def line(self) -> Line:
        return self.asset.line


class Feed(Record):
    """A secret address from which a calendar program reads one person's work list."""

    name = models.CharField(max_length=100, help_text="What the calendar program will call it.")
    user = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name="owner")
    line = models.ForeignKey(Line, models.PROTECT, null=True, blank=True, related_name="+")
    location = models.ForeignKey(
        Location, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="room"
    )
    crew = models.ForeignKey(Crew, models.PROTECT, null=True, blank=True, related_name="+")
    revoked_at = models.DateTimeField("revoked", null=True, blank=True)

    frozen = "OLD.revoked_at IS NOT NULL"

    class Meta:
        verbose_name = "calendar feed"
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name
