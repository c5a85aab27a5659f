"""Bulletins and recalls: what must be done to a maker's units, who has read it, and where it is done."""

from django.db import models
from django.utils import timezone

from assets.models.equipment import Manufacturer, Unit
from assets.models.fields import source_field
from assets.models.lines import Line
from assets.models.register import Asset, Kind
from records.models import Record, User, unique


class Bulletin(Record):
    code = models.CharField(max_length=60)
    title = models.CharField(max_length=200)
    recall = models.BooleanField(default=False, help_text="A recall is done only once the units are out.")
    line = models.ForeignKey(
        Line,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="bulletins",
        help_text="Blank for every line.",
    )
    manufacturer = models.ForeignKey(Manufacturer, models.PROTECT, related_name="bulletins")
    unit_kind = models.CharField(
        "kind of unit", max_length=10, choices=Unit.Kind.choices, blank=True, help_text="Blank for both."
    )
    model = models.CharField(max_length=100, blank=True, help_text="Blank for every model.")
    instructions = models.TextField(blank=True)
    issued_on = models.DateField("issued", null=True, blank=True)
    due_on = models.DateField("due", null=True, blank=True)
    source = source_field()

    needs = ("manufacturer",)

    class Meta:
        ordering = ["-id"]
        constraints = [unique("code", name="assets_bulletin_code", message="Another bulletin has this code.")]

    def __str__(self) -> str:
        return f"{self.code} {self.title}"


class Acknowledgement(Record):
    """Someone has read one version of a bulletin."""

    bulletin = models.ForeignKey(Bulletin, models.PROTECT, related_name="acknowledgements")
    bulletin_version = models.PositiveIntegerField()
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    frozen = "true"

    class Meta:
        ordering = ["id"]
        constraints = [
            unique(
                "bulletin",
                "bulletin_version",
                "user",
                name="assets_acknowledged_once",
                message="You have already acknowledged this bulletin.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.bulletin.code}, read by {self.user}"


class Completion(Record):
    """A bulletin's work is done on one circuit."""

    bulletin = models.ForeignKey(Bulletin, models.PROTECT, related_name="completions")
    circuit = models.ForeignKey(
        Asset, models.PROTECT, related_name="completions", limit_choices_to={"kind": Kind.CIRCUIT}
    )
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name="done by")
    at = models.DateTimeField("done", default=timezone.now)
    note = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.bulletin.code} on {self.circuit}"

    @property
    def line(self) -> Line:
        return self.circuit.line
