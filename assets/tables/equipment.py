"""Manufacturers, and the installations of their units."""

from collections.abc import Iterator
from typing import Any

from assets.manufacturers import directory, name_key
from assets.models import Alias, Installation, Manufacturer, Slot, Unit
from assets.replacing import FITTERS
from assets.tables.plain import KEEPERS, SOURCE, exported, fields_of, in_period, resolve
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from tabular import Choice, List, Row, Text, Time

COLUMNS = [
    Text("circuit", required=True),
    Choice("slot", {slot.value: slot.label for slot in Slot}, required=True),
    Text("serial", aliases=["serial number"], longest=100),
    Text("manufacturer", aliases=["maker"], required=True, blank=True, longest=100),
    Text("model", longest=100),
    Time("installed", help="Blank means before records began."),
    Time("removed", help="Blank means that it is still there."),
    Text("note"),
    SOURCE,
]
OF_UNIT = {"serial": "unit__serial", "manufacturer": "unit__manufacturer__name", "model": "unit__model"}
FIELDS = fields_of([column for column in COLUMNS if column.name not in OF_UNIT]) | {"unit": "unit"}


def _installations(scope: Scope) -> Any:
    rows = Installation.objects.filter(in_period(scope, "installed", "removed"), circuit__line=scope.line)
    return exported(scope, rows.order_by("circuit__code", "slot", "removed"), fields_of(COLUMNS, **OF_UNIT))


def _import_installations(batch: Batch) -> None:
    resolve(batch, FIELDS)
    stored = Installation.objects.filter(circuit__line=batch.line)
    _resolve_makers(batch)
    displaced = _resolve_units(batch, stored)
    upsert(batch, stored, FIELDS, key=["circuit", "slot", "installed"])
    # A unit with no serial number was only ever the row that has now been corrected.
    Unit.objects.filter(pk__in=displaced, serial="", installations=None).update(retired=True)


def _resolve_makers(batch: Batch) -> None:
    known = directory()
    for row in batch:
        name = row["manufacturer"]
        if name and name_key(name) not in known:
            known[name_key(name)] = Manufacturer.objects.create(name=name)
            batch.created("manufacturers", name)
        row["manufacturer"] = known[name_key(name)] if name else None


def _resolve_units(batch: Batch, stored: Any) -> list[int]:
    """Give each row its `unit`, and return the ids of the units that those take the place of."""
    held = {(each.circuit_id, each.slot, each.installed): each.unit for each in stored.select_related("unit")}
    serials = {row["serial"] for row in batch if row.get("serial")}
    numbered = {(unit.manufacturer_id, unit.serial): unit for unit in Unit.objects.filter(serial__in=serials)}
    new, displaced = [], []
    for row in batch:
        old = held.get((row["circuit"].pk, row["slot"], row.get("installed")))
        unit = _described(row, old)
        if old and (old.manufacturer_id, old.model, old.serial) == (
            unit.manufacturer_id,
            unit.model,
            unit.serial,
        ):
            row["unit"] = old
            continue
        row["unit"] = numbered.setdefault((unit.manufacturer_id, unit.serial), unit) if unit.serial else unit
        if row["unit"] is unit:
            new.append(unit)
        elif row.get("model") and row["model"].casefold() != row["unit"].model.casefold():
            _learn_model(batch, row)
        displaced += [old.pk] if old else []
    Unit.objects.bulk_create(new, 5000)
    batch.table.headers["unit"] = batch.table.headers.get("serial", "serial")
    return displaced


def _described(row: Row, old: Unit | None) -> Unit:
    """The unit as the row has it. A column that the file lacks is as stored, unless the maker differs."""
    maker = row["manufacturer"]
    kept = old if old and old.manufacturer_id == (maker and maker.pk) else Unit()
    model, serial = row.get("model", kept.model), row.get("serial", kept.serial)
    return Unit(kind=Slot(row["slot"]).takes, manufacturer=maker, model=model, serial=serial)


def _learn_model(batch: Batch, row: Row) -> None:
    unit = row["unit"]
    if unit.model:
        batch.table.refuse(
            row, "model", f"Serial number {unit.serial} is already given as model {unit.model}."
        )
        return
    unit.model = row["model"]
    if unit.pk:
        unit.save()
        batch.created("models of units", unit)


def _manufacturers(scope: Scope) -> Iterator[dict[str, Any]]:
    for maker in Manufacturer.objects.prefetch_related("aliases"):
        yield {"manufacturer": maker.name, "aliases": [alias.name for alias in maker.aliases.all()]}


def _import_manufacturers(batch: Batch) -> None:
    """Adds names, and takes none away: an alias is retired on its own page."""
    for row in batch:
        known = directory()
        with batch.trying(row):
            maker = known.get(name_key(row["manufacturer"])) or Manufacturer(name=row["manufacturer"])
            is_new = maker.pk is None
            maker.save()
            known[name_key(maker.name)] = maker
            names = {name_key(name): name for name in row.get("aliases", ())}
            added = [name for key, name in names.items() if known.get(key) != maker]
            for name in added:
                alias = Alias(manufacturer=maker, name=name)
                alias.clean()
                alias.save()
            if is_new:
                batch.added(row, maker)
            else:
                batch.compared(row, maker, {"aliases": ((), added)} if added else {})


register(
    Kind(
        "installations",
        "Installations",
        columns=COLUMNS,
        rows=_installations,
        apply=_import_installations,
        importers=FITTERS,
        resource="units",
    )
)
register(
    Kind(
        "manufacturers",
        "Manufacturers",
        columns=[
            Text("manufacturer", required=True, aliases=["name"], longest=100),
            List("aliases", of=Text("alias", longest=100)),
        ],
        rows=_manufacturers,
        apply=_import_manufacturers,
        importers=KEEPERS,
        per_line=False,
        resource="manufacturers",
    )
)
