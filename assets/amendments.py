"""Overwriting what an asset holds now is a change made now, unless the user says that it is a correction.

Tests were made on the value or unit that was there before. So whichever way it is overwritten or retired, the
act leaves a modification, and that calls for the retests.
"""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import QuerySet
from django.db.models.expressions import RawSQL
from django.utils import timezone

from assets.models import Asset, Installation, Kind, Manufacturer, Modification, Setting, Slot, Unit
from assets.models.periods import covering
from assets.models.settings import IN_SERVICE, in_words, unit_of
from records.django_internals.subqueries import among
from records.history.acts import Act, Changed
from records.models import Change, Record

NOTE = "The record was edited in place, and the edit was not marked as a correction."
# A circuit is adjusted for these, so they count among its settings.
TUNED_FOR = {"length_ft": ("Length", "ft"), "carrier_hz": ("Carrier", "Hz")}


def note_overwrites(act: Act, changed: Changed) -> None:
    if act.correction or not any(model in changed for model in (Setting, Installation, Unit, Asset)):
        return
    now = timezone.now()
    found = [*_settings(changed, now), *_equipment(changed, now), *_circuits(act, changed)]
    for each in found:
        each.made_at, each.note = now, NOTE
    Modification.objects.bulk_create(found)


def _settings(changed: Changed, now: datetime) -> Iterator[Modification]:
    before = _overwritten(changed, Setting, "value", "name", "asset_id", "retired")
    for setting in Setting.everything.filter(covering(now), pk__in=before):
        old = before[setting.pk]
        name = str(old.get("name", setting.name))
        if name == IN_SERVICE:
            continue
        title = f"{in_words(name)} changed"
        if "value" in old:
            title += f" from {old['value']} to {setting.value} {unit_of(name)}".rstrip()
        for asset in {setting.asset_id, int(old.get("asset_id") or setting.asset_id)}:
            yield Modification(asset_id=asset, kind="setting", title=title[:200])


def _equipment(changed: Changed, now: datetime) -> Iterator[Modification]:
    before = _overwritten(changed, Installation, "unit_id", "slot", "circuit_id", "retired")
    in_force = Installation.everything.filter(covering(now, "installed", "removed"))
    rows = [*in_force.filter(pk__in=before), *in_force.filter(unit__in=_other_units(changed), retired=False)]
    places = {(row.circuit_id, row.slot) for row in rows}
    for row in rows:
        old = before.get(row.pk, {})
        places.add((int(old.get("circuit_id") or row.circuit_id), str(old.get("slot", row.slot))))
    for circuit, slot in sorted(places):
        yield Modification(asset_id=circuit, kind=Slot(slot).takes, title=f"{Slot(slot).label} changed")


def _circuits(act: Act, changed: Changed) -> list[Modification]:
    """Filling a blank changes nothing on the railway."""
    before, found = _overwritten(changed, Asset, *TUNED_FOR), []
    for circuit in Asset.objects.filter(pk__in=among(before), kind=Kind.CIRCUIT) if before else ():
        for column, (name, unit) in TUNED_FOR.items():
            if old := before[circuit.pk].get(column):
                title = f"{name} changed from {float(old):,g} {unit}"
                found.append(Modification(asset=circuit, kind="setting", title=title))
    if found:
        act.notes.append("Another length or carrier calls for a retest, unless it is marked as a correction.")
    return found


def _other_units(changed: Changed) -> list[int]:
    """Units that now describe another piece of equipment. Filling a blank or merging makers does not."""
    before = _overwritten(changed, Unit, "serial", "model", "manufacturer_id")
    if not before:
        return []
    makers = set(Manufacturer.objects.values_list("pk", flat=True))
    return [
        pk
        for pk, old in before.items()
        if old.get("serial") or old.get("model") or old.get("manufacturer_id") in makers
    ]


def _overwritten(changed: Changed, model: type[Record], *columns: str) -> dict[int, dict[str, str | int]]:
    """By row id, the earlier values of the rows in which one of these columns changed."""
    if model not in changed:
        return {}
    updates: QuerySet[Change] = Change.objects.filter(
        revision=RawSQL("SELECT railcase_setting('revision')", []),
        id__range=(changed.after + 1, changed.last),
        table_name=model._meta.db_table,
        before__has_any_keys=columns,
    )
    return {pk: before for pk, before in updates.order_by("-id").values_list("row_id", "before") if before}
