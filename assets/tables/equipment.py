"""Manufacturers, and the installations of their units."""

import re
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from assets.manufacturers import directory, name_key
from assets.models import Alias, Installation, Manufacturer, Slot, Unit
from assets.replacing import FITTERS
from assets.tables.plain import (
    KEEPERS,
    PLANNED_AHEAD,
    SOURCE,
    exported,
    fields_of,
    in_period,
    refuse_future,
    resolve,
)
from assets.tables.undated import Periods
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, Tagged, register
from exchange.upserting import upsert
from records.models.codes import Natural
from tabular import Choice, Code, List, Raw, Row, Text, Time
from tabular.codes import code_key

COLUMNS = [
    Text("circuit", required=True),
    Choice("slot", {slot.value: slot.label for slot in Slot}, required=True, across=True),
    Code("serial", title="serial number", longest=100),
    Text("manufacturer", aliases=["maker"], required=True, blank=True, longest=100, unknown=True),
    Text("model", longest=100, unknown=True),
    Time("installed", aliases=["install date"], help="Blank means before records began."),
    Time("removed", unknown=False, help="Blank means that it is still there."),
    Text("note"),
    SOURCE,
]
OF_UNIT = {"serial": "unit__serial", "manufacturer": "unit__manufacturer__name", "model": "unit__model"}
FIELDS = fields_of([column for column in COLUMNS if column.name not in OF_UNIT]) | {"unit": "unit"}


def _installations(scope: Scope) -> Iterator[Tagged]:
    rows = Installation.objects.filter(in_period(scope, "installed", "removed"), circuit__line=scope.line)
    rows = rows.order_by(Natural("circuit__code"), "circuit", "slot", "removed")
    for row in exported(scope, rows, fields_of(COLUMNS, **OF_UNIT) | {"unit": "unit_id"}):
        yield Tagged(Unit, row.pop("unit"), row)


def _import_installations(batch: Batch) -> None:
    resolve(batch, FIELDS)
    stored = Installation.objects.filter(circuit__line=batch.line)
    refuse_future(batch, "installed")
    refuse_future(batch, "removed", PLANNED_AHEAD)
    _resolve_makers(batch)
    periods = Periods(
        stored.select_related("unit__manufacturer"), FIELDS, "circuit", "slot", "installed", "removed"
    )
    ended = periods.date_rows(batch, _is_another_unit)
    displaced = _resolve_units(batch, stored)
    for row, _, differences in upsert(
        batch, stored, FIELDS, key=["circuit", "slot", "installed"], count=False
    ):
        label = f"{row['circuit']} {row['slot']}"
        if id(row) in ended:
            batch.compared(row, label, {"unit": (ended[id(row)].unit, row["unit"])})
        elif differences is None:
            batch.added(row, label)
        else:
            batch.compared(row, label, differences)
    # A unit with no serial number was only ever the row that has now been corrected.
    Unit.objects.filter(pk__in=displaced, serial="", installations=None).update(retired=True)


def _resolve_makers(batch: Batch) -> None:
    known, exact = directory(), {maker.name: maker for maker in Manufacturer.objects.all()}
    # Single names come first, so that "A / B" is held against the makers of the same file.
    for row in sorted(batch, key=lambda row: "/" in row["manufacturer"]):
        name = row["manufacturer"]
        if name and name_key(name) not in known:
            parts = {known.get(name_key(part)) for part in re.split(r"[/(]| or ", name) if part.strip()}
            if len(parts) > 1:
                cause = "It could be more than one maker. Write one, or add this name to the manufacturers."
                batch.table.refuse(row, "manufacturer", cause)
                continue
            if not (maker := next(iter(parts), None)):
                maker = Manufacturer.objects.create(name=name)
                batch.created("manufacturers", name)
            known[name_key(name)] = maker
        row["manufacturer"] = exact.get(name) or known[name_key(name)] if name else None


def _resolve_units(batch: Batch, stored: QuerySet[Installation]) -> list[int]:
    """Give each row its `unit`, and return the ids of the units that those take the place of."""
    held = {(each.circuit_id, each.slot, each.installed): each.unit for each in stored.select_related("unit")}
    units = (
        Unit.objects.exclude(serial="").order_by("-pk") if batch.table.has("serial") else Unit.objects.none()
    )
    numbered = {_identity(unit): unit for unit in units}
    new, displaced = [], []
    for row in batch:
        old = held.get((row["circuit"].pk, row["slot"], row.get("installed")))
        unit = _described(row, old)
        if old and not _differs(unit, old):
            row["unit"] = old
            continue
        row["unit"] = numbered.setdefault(_identity(unit), unit) if unit.serial else unit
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
    model, serial = (
        row[name] if name in row and not row.lacks(name) else getattr(kept, name)
        for name in ("model", "serial")
    )
    return Unit(kind=Slot(row["slot"]).takes, manufacturer=maker, model=model, serial=serial)


def _identity(unit: Unit) -> tuple[int | None, str]:
    return unit.manufacturer_id, code_key(unit.serial)


def _differs(one: Unit, other: Unit) -> bool:
    return _identity(one) != _identity(other) or code_key(one.model) != code_key(other.model)


def _is_another_unit(row: Row, current: Installation) -> bool:
    """A unit that keeps its serial number is the same one, whatever its model is now called."""
    unit = _described(row, current.unit)
    return _identity(unit) != _identity(current.unit) if unit.serial else _differs(unit, current.unit)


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
    known = directory()
    for row in batch:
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
                known[name_key(name)] = maker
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
        extras=[Raw("location", help="Passed over: it is the circuit's.")],
        switches=["correction"],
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
