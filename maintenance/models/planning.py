"""Who tests what, and when."""

from django.db import models

from assets.models import Asset, Line, Location
from assets.models.register import same_line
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
