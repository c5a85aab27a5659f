"""The pages and API of manufacturers, units and installations."""

from collections import defaultdict
from typing import Any

from assets import replacing
from assets.forms import staying
from assets.manufacturers import merge
from assets.models import Alias, Installation, Manufacturer, Unit
from assets.models.periods import covering
from assets.replacing import FITTERS
from assets.resources.periods import correctable, save_or_correct
from records import clock
from records.framework.display import declare_tone
from records.framework.forms import Form, MomentField, RecordField, form_for
from records.framework.resource import Action, Resource, Value, register
from records.roles import Role

declare_tone("good", "single_make", "installed")
declare_tone("neutral", "in_store", "scrapped")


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
        rows_are_steady=True,
        prepare=_locate,
        filters=["kind", "manufacturer", "store"],
        search=["serial", "model"],
        empty="None yet. Import installations under Data, or use “Replace equipment” on a circuit.",
        history=lambda unit: [Installation.everything.filter(unit=unit)],
        writers=FITTERS,
        form=staying(
            correctable(
                form_for(Unit, "kind", "manufacturer", "model", "serial", "store", "scrapped_at", "note")
            ),
            "kind",
        ),
        save=save_or_correct,
        attachments=True,
    )
)
register(
    Resource(
        model=Installation,
        slug="installations",
        columns=["slot", "circuit", "unit", "installed", "removed"],
        rows_are_steady=True,
        rows=lambda: Installation.objects.select_related("circuit__line", "unit__manufacturer").order_by(
            "-removed", "id"
        ),
        filters=["circuit", "unit", "slot"],
        writers=FITTERS,
        form=correctable(
            form_for(Installation, "circuit", "slot", "unit", "installed", "removed", "note", "source")
        ),
        save=save_or_correct,
        parent="circuit",
        actions=[
            Action(
                name="redate",
                label="Correct the date",
                help="Moves the old unit's end and this one's start together, in both circuits.",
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
        rows_are_steady=True,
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
