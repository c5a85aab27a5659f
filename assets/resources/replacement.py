"""The form and action that replace equipment."""

from datetime import datetime
from typing import cast

from django import forms
from django.utils import timezone

from assets import replacing
from assets.fitted import fitted
from assets.models import Asset, Circuit, Location, Manufacturer, Slot
from assets.replacing import FITTERS
from records.errors import Refused
from records.framework.forms import Form, MomentField, RecordField
from records.framework.resource import Action
from records.history.acts import Act
from records.models import User


class Replacement(Form):
    slot = forms.ChoiceField(label="What was replaced", choices=[("", "Choose one"), *Slot.choices])
    manufacturer = RecordField(Manufacturer.objects.all(), required=False, label="New unit's manufacturer")
    model = forms.CharField(max_length=100, required=False)
    serial = forms.CharField(max_length=100, required=False, label="Serial number")
    leave_empty = forms.BooleanField(required=False, label="Nothing was put in its place")
    at = MomentField(label="Replaced", required=False, help_text="Blank means now.")
    shared_with = RecordField(
        Circuit.objects.all(),
        required=False,
        label="The bond also serves",
        help_text="Needed only where the register does not yet know that the bond is shared.",
    )
    shared_slot = forms.ChoiceField(choices=[("", ""), *Slot.choices[:2]], required=False, label="As its")
    store = RecordField(Location.objects.all(), required=False, label="The old unit goes to")
    scrap = forms.BooleanField(required=False, label="The old unit is scrapped")
    note = forms.CharField(max_length=300, required=False)

    rare = ("leave_empty", "at", "shared_with", "shared_slot", "store", "scrap", "note")
    rare_title = "An earlier time, a shared bond, or where the old unit went"

    def __init__(self, *args: object, user: User | None = None, record: Asset | None = None) -> None:
        super().__init__(*args, user=user, record=record)
        if record:
            neighbors = Circuit.objects.filter(pk__in=record.links.values("neighbour"))
            cast(RecordField, self.fields["shared_with"]).queryset = neighbors
            cast(RecordField, self.fields["store"]).queryset = record.line.locations.all()

    def visible_fields(self) -> list[forms.BoundField]:
        """The menu of slots says what is in each."""
        held = fitted([self.record])[self.record.pk]
        slots = [(slot.value, f"{slot.label}: {held[slot]}") for slot in Slot]
        cast(forms.ChoiceField, self.fields["slot"]).choices = [("", "Choose one"), *slots]
        return super().visible_fields()

    @property
    def uses_rare(self) -> bool:
        return any(self[name].value() for name in self.rare)


def _replace(
    act: Act,
    circuit: Asset,
    slot: str,
    manufacturer: Manufacturer | None,
    model: str,
    serial: str,
    leave_empty: bool,
    at: datetime | None,
    shared_with: Asset | None,
    shared_slot: str,
    store: Location | None,
    scrap: bool,
    note: str,
) -> None:
    if leave_empty and (manufacturer or model or serial):
        raise Refused("Describe the new unit, or leave the slot empty, not both.", field="leave_empty")
    if not (leave_empty or manufacturer):
        raise Refused("Say who made the new unit.", field="manufacturer")
    if bool(shared_with) != bool(shared_slot):
        raise Refused("Give both the other circuit and its slot.", field="shared_slot")
    unit = None if leave_empty else replacing.unit_for(slot, manufacturer, model, serial)
    sharing = (shared_with, shared_slot) if shared_with else None
    replacing.replace(
        act,
        circuit,
        slot,
        unit,
        at or timezone.now(),
        shared_with=sharing,
        store=store,
        scrap=scrap,
        note=note,
    )


REPLACE = Action(
    name="replace",
    label="Replace equipment",
    help="Each circuit that it serves then needs a full adjustment; after a bond, check cab levels too.",
    run=_replace,
    roles=FITTERS,
    form=Replacement,
    needs_version=False,
)
