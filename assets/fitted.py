"""What is fitted in each slot of some circuits, in words."""

from collections.abc import Sequence

from assets.models import Asset, Installation, Kind, Slot
from assets.models.periods import covering
from records import clock
from records.django_internals.subqueries import among

NOTHING = "nothing on record"


def fitted(assets: Sequence[Asset]) -> dict[int, dict[str, str]]:
    """By circuit id and slot, as of the clock."""
    found = {asset.pk: dict.fromkeys(Slot.values, NOTHING) for asset in assets if asset.kind == Kind.CIRCUIT}
    held = Installation.objects.filter(
        covering(clock.now(), "installed", "removed"), circuit__in=among(found)
    )
    for each in held.select_related("unit__manufacturer"):
        unit = each.unit
        make = f"{unit.manufacturer or 'maker unknown'} {unit.model}".strip()
        found[each.circuit_id][each.slot] = f"{make}, serial {unit.serial}" if unit.serial else make
    return found
