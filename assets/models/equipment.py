"""Bonds and modules, who made them, and where each has been."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower

from assets.models.fields import source_field
from assets.models.lines import Line, Location
from assets.models.periods import in_order, no_overlap
from assets.models.register import Asset, Kind
from records.models import Record


def _unique_name(name: str, message: str) -> models.UniqueConstraint:
    return models.UniqueConstraint(
        Lower("name"), name=name, condition=models.Q(retired=False), violation_error_message=message
    )


class Manufacturer(Record):
    name = models.CharField(max_length=100)

    class Meta:
        ordering = ["name"]
        constraints = [_unique_name("assets_manufacturer_name", "A manufacturer has this name.")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if alias := Alias.objects.filter(name__iexact=self.name).exclude(manufacturer=self.pk).first():
            raise ValidationError({"name": f"{alias} is an alias of {alias.manufacturer}."})


class Alias(Record):
    """Another name for the same maker, as after a merger."""

    manufacturer = models.ForeignKey(Manufacturer, models.PROTECT, related_name="aliases")
    name = models.CharField(max_length=100)

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "aliases"
        constraints = [_unique_name("assets_alias_name", "This alias is in use.")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if Manufacturer.objects.filter(name__iexact=self.name).exists():
            raise ValidationError({"name": f"{self.name} is a manufacturer in its own right."})


class Unit(Record):
    """One physical bond or module. Without a serial number it is known only by where it was installed."""

    class Kind(models.TextChoices):
        BOND = "bond", "Impedance bond"
        MODULE = "module", "Module"

    kind = models.CharField(max_length=10, choices=Kind.choices)
    manufacturer = models.ForeignKey(
        Manufacturer, models.PROTECT, null=True, blank=True, related_name="units"
    )
    model = models.CharField(max_length=100, blank=True)
    serial = models.CharField("serial number", max_length=100, blank=True, db_index=True)
    store = models.ForeignKey(
        Location,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="units",
        help_text="Where it is kept while it is not installed.",
    )
    scrapped_at = models.DateTimeField("scrapped", null=True, blank=True)
    note = models.TextField(blank=True)

    needs = ("manufacturer",)

    class Meta:
        ordering = ["serial", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["manufacturer", "serial"],
                name="assets_unit_serial",
                condition=models.Q(retired=False) & ~models.Q(serial=""),
                nulls_distinct=False,
                violation_error_message="This manufacturer has a unit with this serial number.",
            )
        ]

    def __str__(self) -> str:
        return " ".join(str(part) for part in (self.manufacturer, self.model, self.kind, self.serial) if part)


class Slot(models.TextChoices):
    TX_BOND = "tx_bond", "Transmitter bond"
    RX_BOND = "rx_bond", "Receiver bond"
    TX_MODULE = "tx_module", "Transmitter module"
    RX_MODULE = "rx_module", "Receiver module"

    @property
    def takes(self) -> Unit.Kind:
        return Unit.Kind(self.value.partition("_")[2])


class Installation(Record):
    """A unit in one slot of a circuit for a period. A bond that two circuits share has a row for each.

    placement.sql keeps a unit from being in two unrelated places at once.
    """

    circuit = models.ForeignKey(
        Asset, models.PROTECT, related_name="installations", limit_choices_to={"kind": Kind.CIRCUIT}
    )
    slot = models.CharField(max_length=10, choices=Slot.choices)
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="installations")
    installed = models.DateTimeField(null=True, blank=True, help_text="Blank means before records began.")
    removed = models.DateTimeField(null=True, blank=True, help_text="Blank means that it is still there.")
    note = models.CharField(max_length=300, blank=True)
    source = source_field()

    needs = ("unit",)

    class Meta:
        ordering = ["id"]
        constraints = [
            in_order("installed", "removed", name="assets_installation_in_order"),
            no_overlap(
                "circuit",
                "slot",
                "installed",
                "removed",
                name="assets_installation_one_per_slot",
                message="That slot already holds a unit for part of this period.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_slot_display().lower()} of {self.circuit}"

    @property
    def line(self) -> Line:
        return self.circuit.line
