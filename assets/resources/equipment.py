"""The pages and API of manufacturers, units and installations."""

from collections import defaultdict
from typing import Any

from django import forms
from django.utils import timezone

from assets import replacing
from assets.forms import staying
from assets.manufacturers import merge
from assets.models import Alias, Asset, Circuit, Installation, Location, Manufacturer, Slot, Unit
from assets.models.periods import covering
from assets.replacing import FITTERS
from records import clock
from records.acts import Act
from records.display import declare_tone
from records.errors import Refused
from records.forms import Form, MomentField, RecordField, form_for
from records.resource import Action, Resource, Value, register
from records.roles import Role

declare_tone("good", "single_make", "installed")
declare_tone("neutral", "in_store", "scrapped")


class Replacement(Form):
    slot = forms.ChoiceField(choices=[("", ""), *Slot.choices])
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

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.record:
            fields: Any = self.fields
            fields["shared_with"].queryset = Circuit.objects.filter(
                pk__in=self.record.links.values("neighbour")
            )
            fields["store"].queryset = self.record.line.locations.all()


def _replace(
    act: Act,
    circuit: Asset,
    slot: str,
    manufacturer: Any,
    model: str,
    serial: str,
    leave_empty: bool,
    at: Any,
    shared_with: Any,
    shared_slot: str,
    **fate: Any,
) -> None:
    if leave_empty and (manufacturer or model or serial):
        raise Refused("Describe the new unit, or leave the slot empty, not both.", field="leave_empty")
    if not (leave_empty or manufacturer):
        raise Refused("Say who made the new unit.", field="manufacturer")
    if bool(shared_with) != bool(shared_slot):
        raise Refused("Give both the other circuit and its slot.", field="shared_slot")
    unit = None if leave_empty else replacing.unit_for(slot, manufacturer, model, serial)
    sharing = (shared_with, shared_slot) if shared_with else None
    replacing.replace(act, circuit, slot, unit, at or timezone.now(), shared_with=sharing, **fate)


REPLACE = Action(
    name="replace",
    label="Replace equipment",
    help="Each circuit that the unit serves then needs a full adjustment. After a bond, check cab signal levels too.",
    run=_replace,
    roles=FITTERS,
    form=Replacement,
    needs_version=False,
)


class Redating(Form):
    at = MomentField(label="Replaced")


class Merging(Form):
    into = RecordField(Manufacturer.objects.all(), label="It is the same maker as")


def _locate(units: list[Any]) -> None:
    serving = defaultdict(list)
    rows = Installation.objects.filter(covering(clock.now(), "installed", "removed"), unit__in=units)
    for row in rows.select_related("circuit"):
        serving[row.unit_id].append(row.circuit)
    for unit in units:
        unit.circuits = serving[unit.pk]


def _whereabouts(unit: Any) -> str:
    if unit.circuits:
        return "installed"
    if unit.scrapped_at and unit.scrapped_at <= clock.now():
        return "scrapped"
    return "in_store" if unit.store_id else "unknown"


register(
    Resource(
        model=Unit,
        slug="units",
        title="Bonds and modules",
        section="Assets",
        columns=["label", "serial", "status", "circuits", "store"],
        values=[Value("status", "Status", "status", _whereabouts), Value("circuits", "Serves", "records")],
        rows=lambda: Unit.objects.select_related("manufacturer"),
        prepare=_locate,
        filters=["kind", "manufacturer", "store"],
        search=["serial", "model"],
        empty="None yet. Import installations under Data, or use “Replace equipment” on a circuit.",
        history=lambda unit: [Installation.everything.filter(unit=unit)],
        writers=FITTERS,
        form=staying(
            form_for(Unit, "kind", "manufacturer", "model", "serial", "store", "scrapped_at", "note"), "kind"
        ),
        attachments=True,
    )
)
register(
    Resource(
        model=Installation,
        slug="installations",
        columns=["slot", "circuit", "unit", "installed", "removed"],
        rows=lambda: Installation.objects.select_related("circuit__line", "unit__manufacturer"),
        filters=["circuit", "unit", "slot"],
        writers=FITTERS,
        form=form_for(Installation, "circuit", "slot", "unit", "installed", "removed", "note", "source"),
        parent="circuit",
        actions=[
            Action(
                name="redate",
                label="Correct the date",
                help="Moves the old unit's end and this one's start together, in each circuit that it serves.",
                run=lambda act, installation, at: replacing.redate(act, installation, at),
                roles=FITTERS,
                form=Redating,
                needs_reason=True,
                offered=lambda installation: installation.installed,
            ),
            Action(
                name="withdraw",
                label="Withdraw",
                help="For a replacement that never happened: the earlier unit is put back on record.",
                run=replacing.withdraw,
                roles=FITTERS,
                needs_reason=True,
                offered=lambda installation: installation.installed and not installation.removed,
            ),
        ],
    )
)
register(
    Resource(
        model=Manufacturer,
        slug="manufacturers",
        section="Assets",
        columns=["name", "also"],
        values=[Value("also", "Also known as", "records", lambda maker: maker.aliases.all())],
        rows=lambda: Manufacturer.objects.prefetch_related("aliases"),
        search=["name"],
        history=lambda maker: [Alias.everything.filter(manufacturer=maker)],
        writers=(Role.ENGINEER,),
        form=form_for(Manufacturer, "name"),
        actions=[
            Action(
                name="merge",
                label="Merge",
                help="Its name becomes an alias, and its units pass to the other maker. This can end a mix.",
                run=merge,
                roles=(Role.SAFETY,),
                form=Merging,
                needs_reason=True,
            )
        ],
    )
)
register(
    Resource(
        model=Alias,
        slug="aliases",
        columns=["name", "manufacturer"],
        filters=["manufacturer"],
        writers=(Role.ENGINEER,),
        form=form_for(Alias, "manufacturer", "name"),
        parent="manufacturer",
    )
)
