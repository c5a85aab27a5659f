"""Everything that can be tested, set or blamed is a row of one table, so that one foreign key reaches it."""

from typing import Any, ClassVar, Self

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models

from assets.models.fields import measure, source_field
from assets.models.lines import Line, Location
from assets.models.periods import in_order
from assets.models.types import KIND_OF_TYPE, EquipmentType
from records.models import Record, unique
from records.models.codes import Natural


class Kind(models.TextChoices):
    CIRCUIT = "circuit", "Track circuit"
    CAR = "car", "Car"
    FLEET = "fleet", "Fleet"
    SWITCH = "switch", "Switch"
    SIGNAL = "signal", "Signal"
    RELAY = "relay", "Relay"
    TIMER = "timer", "Timer"
    CROSSING = "crossing", "Crossing"
    CABLE = "cable", "Cable"
    INTERLOCKING = "interlocking", "Interlocking"
    OTHER = "other", "Other"


class Side(models.TextChoices):
    LEFT = "left", "Left"
    RIGHT = "right", "Right"


# The other kinds are wayside equipment.
OWN_PAGES = (Kind.CIRCUIT, Kind.CAR, Kind.FLEET)
CROSSING_PARTS = (Kind.TIMER, Kind.RELAY, Kind.CABLE)


def same_line(record: Any, *names: str) -> None:
    """Refuse a reference to a record of another line."""
    for name in names:
        other = getattr(record, name, None)
        if other and record.line_id and other.line_id != record.line_id:
            raise ValidationError({name: f"{other} belongs to another line."})


class Asset(Record):
    Kind = Kind
    # The kind that a proxy stands for.
    only: ClassVar[str] = ""

    line = models.ForeignKey(Line, models.PROTECT, related_name="assets")
    kind = models.CharField(max_length=20, choices=Kind.choices)
    code = models.CharField(max_length=100)
    name = models.CharField("description", max_length=200, blank=True)
    location = models.ForeignKey(Location, models.PROTECT, null=True, blank=True, related_name="assets")
    track = models.CharField(max_length=30, blank=True)
    marker = models.CharField(
        "chain marker",
        max_length=20,
        blank=True,
        validators=[
            RegexValidator(
                r"^(-?[0-9]+\+[0-9]{2}(\.[0-9]+)?|MP [A-Z]{0,4} ?-?[0-9]+(\.[0-9]+)?)\Z",
                "Write a chain marker such as 311+25, or a milepost such as MP 12.5.",
            )
        ],
        help_text="Hundreds of feet, then feet (311+25), or a milepost (MP 12.5).",
    )
    length_ft = measure("length (ft)", 100_000, null=True, blank=True)
    grade_pct = measure("grade (%)", 15, -15, null=True, blank=True, help_text="Uphill to the right.")
    buffer_stop = models.CharField(
        max_length=5,
        choices=Side.choices,
        blank=True,
        default="",
        db_default="",
        help_text="The end of the circuit at which the track ends, if it does.",
    )
    # Neighbors that a table named and the register lacks, by side: {"left": ["SIDING-1"]}.
    unlisted = models.JSONField(
        "neighbors not in the register", default=dict, db_default={}, blank=True, editable=False
    )
    carrier_hz = measure("carrier (Hz)", 100_000, null=True, blank=True)
    fleet = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="cars",
        limit_choices_to={"kind": Kind.FLEET},
    )
    dot_number = models.CharField(
        "DOT inventory number",
        max_length=7,
        blank=True,
        validators=[RegexValidator(r"^[0-9]{6}[A-Z]\Z", "Write six digits and a capital letter: 123456A.")],
    )
    equipment_type = models.CharField(
        "type",
        max_length=20,
        choices=EquipmentType.choices,
        blank=True,
        default="",
        db_default="",
        help_text="It decides which federal tests apply. Blank means all that are usual for its kind.",
    )
    crossing = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="parts",
        limit_choices_to={"kind": Kind.CROSSING},
        help_text="For a timer, relay or cable of a crossing's warning system, which Part 234 then governs.",
    )
    external_id = models.CharField(
        "id elsewhere", max_length=100, blank=True, help_text="What loggers or another system call it."
    )
    note = models.TextField(blank=True)
    source = source_field()

    needs = ("line", "location", "fleet", "crossing")

    class Meta:
        ordering = [Natural("code"), "id"]
        indexes = [
            models.Index(fields=["kind", "code", "id"]),
            models.Index(models.F("kind"), Natural("code"), models.F("id"), name="assets_asset_natural"),
            models.Index(Natural("code"), models.F("id"), name="assets_of_any_kind"),
        ]
        constraints = [
            unique("line", "code", name="assets_asset_code", message="The line has an asset with this code.")
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        if self.only and not args:
            kwargs.setdefault("kind", self.only)
        super().__init__(*args, **kwargs)

    def __str__(self) -> str:
        return self.code

    def clean(self) -> None:
        same_line(self, "location", "fleet", "crossing")
        if self.equipment_type and KIND_OF_TYPE.get(self.equipment_type) != self.kind:
            raise ValidationError({"equipment_type": f"That is not a type of {self.kind}."})
        if self.crossing and self.crossing.kind != Kind.CROSSING:
            raise ValidationError({"crossing": f"{self.crossing} is not a crossing."})
        if self.crossing and self.kind not in CROSSING_PARTS:
            raise ValidationError({"crossing": "Only a timer, a relay or a cable is tied to a crossing."})


class OfKind(models.Manager[Any]):
    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().filter(kind=self.model.only)


class OfKindInUse(OfKind):
    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().filter(retired=False)


class Circuit(Asset):
    only = Kind.CIRCUIT
    objects: ClassVar[models.Manager[Self]] = OfKindInUse()
    everything: ClassVar[models.Manager[Self]] = OfKind()

    class Meta:
        proxy = True


class Car(Asset):
    only = Kind.CAR
    objects: ClassVar[models.Manager[Self]] = OfKindInUse()
    everything: ClassVar[models.Manager[Self]] = OfKind()

    class Meta:
        proxy = True


class Fleet(Asset):
    """A vehicle type. It holds the settings that all of its cars share."""

    only = Kind.FLEET
    objects: ClassVar[models.Manager[Self]] = OfKindInUse()
    everything: ClassVar[models.Manager[Self]] = OfKind()

    class Meta:
        proxy = True


class Link(Record):
    """One circuit names another as its neighbour. A sound joint has two links, one from each side."""

    circuit = models.ForeignKey(
        Asset, models.PROTECT, related_name="links", limit_choices_to={"kind": Kind.CIRCUIT}
    )
    side = models.CharField(max_length=5, choices=Side.choices)
    neighbour = models.ForeignKey(
        Asset, models.PROTECT, related_name="links_in", limit_choices_to={"kind": Kind.CIRCUIT}
    )

    class Meta:
        ordering = ["id"]
        constraints = [
            unique(
                "circuit", "side", "neighbour", name="assets_link_once", message="They are already linked."
            ),
            models.CheckConstraint(
                condition=~models.Q(circuit=models.F("neighbour")),
                name="assets_link_to_another",
                violation_error_message="A circuit cannot be its own neighbour.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.neighbour}, {self.side} of {self.circuit}"

    @property
    def line(self) -> Line:
        return self.circuit.line

    def clean(self) -> None:
        if self.circuit_id and self.neighbour_id and self.circuit.line_id != self.neighbour.line_id:
            raise ValidationError({"neighbour": f"{self.neighbour} belongs to another line."})


class Modification(Record):
    """A change to a car, a fleet or another asset that is neither a setting nor a swapped unit."""

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="modifications")
    title = models.CharField(max_length=200)
    made_at = models.DateTimeField("made", null=True, blank=True, help_text="Blank where it is not known.")
    note = models.TextField(blank=True)
    source = source_field()
    # Another than the default where it stands for a setting or a unit that was overwritten: see `amendments`.
    kind = models.CharField(max_length=20, default="modification", db_default="modification", editable=False)

    class Meta:
        ordering = ["made_at", "id"]

    def __str__(self) -> str:
        return f"{self.title} on {self.asset}"

    @property
    def line(self) -> Line:
        return self.asset.line


class Observation(Record):
    """Something that a report or a log book says of an asset, where there is no test or log to hold it."""

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="observations")
    title = models.CharField("what was seen", max_length=200)
    start = models.DateTimeField("from", null=True, blank=True)
    end = models.DateTimeField(
        "to", null=True, blank=True, help_text="With both dates, it is on the timeline."
    )
    note = models.TextField(blank=True)
    source = source_field()

    class Meta:
        ordering = ["start", "id"]
        constraints = [in_order("start", "end", name="assets_observation_in_order")]

    def __str__(self) -> str:
        return f"{self.title} on {self.asset}"

    @property
    def line(self) -> Line:
        return self.asset.line
