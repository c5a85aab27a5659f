"""Lines, and the places along them."""

from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.db import models

from assets.models.fields import source_field
from records.django_internals.subqueries import prepared_list
from records.models import Record, unique
from records.models.codes import Natural

_zones = cache(available_timezones)


def known_zone(name: str) -> None:
    if name not in _zones():
        raise ValidationError("That is not a known time zone. Use a name such as America/New_York.")


class Line(Record):
    class Regime(models.TextChoices):
        FRA = "FRA", "FRA"
        FTA = "FTA", "FTA"
        OTHER = "other", "Other"

    class Origin(models.TextChoices):
        REAL = "real", "Agency records"
        PUBLISHED = "published", "Published facts"
        INVENTED = "invented", "Invented data"

    code = models.CharField(max_length=30)
    name = models.CharField(max_length=200, blank=True)
    agency = models.CharField(max_length=200, blank=True)
    regime = models.CharField(max_length=10, choices=Regime.choices, help_text="Whose rules bind the line.")
    time_zone = models.CharField(
        max_length=60, validators=[known_zone], help_text="Such as America/New_York."
    )
    origin = models.CharField(max_length=10, choices=Origin.choices, default=Origin.REAL)
    source = source_field()

    class Meta:
        ordering = ["code"]
        constraints = [unique("code", name="assets_line_code", message="Another line has this code.")]
        # A list in the order of lines can then stop at the first few, and need not sort every row.
        indexes = [models.Index(fields=["code"], name="line_in_order")]

    def __str__(self) -> str:
        return self.code

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


class Location(Record):
    class Kind(models.TextChoices):
        ROOM = "room", "Train control room"
        STATION = "station", "Station"
        WAYSIDE = "wayside", "Wayside"
        YARD = "yard", "Yard or shop"
        STORE = "store", "Store"

    line = models.ForeignKey(Line, models.PROTECT, related_name="locations")
    code = models.CharField(max_length=100)
    name = models.CharField(max_length=200, blank=True)
    kind = models.CharField(max_length=10, choices=Kind.choices, default=Kind.ROOM)
    beside = models.ForeignKey(
        "assets.Asset",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"kind": "circuit"},
        verbose_name="beside circuit",
        help_text="Places a station on the track diagram. A room stands over the circuits that it feeds.",
    )
    source = source_field()

    needs = ("line",)

    class Meta:
        ordering = [Natural("code"), "id"]
        constraints = [
            unique(
                "line", "code", name="assets_location_code", message="The line has a location with this code."
            )
        ]

    def __str__(self) -> str:
        return f"{self.code} {self.name}".strip()

    def clean(self) -> None:
        if self.beside and self.line_id and self.beside.line_id != self.line_id:
            raise ValidationError({"beside": f"{self.beside} belongs to another line."})


def line_ids(*, with_published: bool = True) -> list[int]:
    """Retired lines included."""
    return prepared_list(_line_ids, None, with_published)


def _line_ids(with_published: bool) -> models.QuerySet[Line, int]:
    lines = Line.everything.all() if with_published else Line.everything.exclude(origin=Line.Origin.PUBLISHED)
    return lines.values_list("pk", flat=True)
