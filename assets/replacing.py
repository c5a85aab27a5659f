"""Replacing equipment in one step. Retests follow by themselves: see `assets.changes`."""

from datetime import date, datetime

from django.db.models import Q
from django.utils import timezone

from assets.models import Asset, Installation, Location, Slot, Unit
from assets.models.periods import covering, moment
from records.acts import Act, take_turns
from records.errors import Refused
from records.roles import Role

FITTERS = (Role.MAINTAINER, Role.ENGINEER)
Place = tuple[Asset, str]


def replace(
    act: Act,
    circuit: Asset,
    slot: str,
    unit: Unit | None,
    when: date,
    *,
    shared_with: Place | None = None,
    store: Location | None = None,
    scrap: bool = False,
    note: str = "",
) -> list[Asset]:
    """Put a unit in a slot (None leaves it empty), and return the circuits that this touches.

    A bond is replaced in each circuit that it serves; `shared_with` names one that is not yet on record.
    The old unit goes to `store`, or is scrapped.
    """
    act.require(*FITTERS)
    take_turns(f"equipment {circuit.line_id}")
    at = moment(when, circuit.zone)
    if at > timezone.now():
        raise Refused("That time is in the future. Record a change once it is made.", field="at")
    if shared_with and {Slot(slot).takes, Slot(shared_with[1]).takes} != {Unit.Kind.BOND}:
        raise Refused("Only a bond can be shared.", field="shared_with")
    if store and scrap:
        raise Refused("The old unit goes to a store or is scrapped, not both.", field="store")
    named = [(circuit, slot), *([shared_with] if shared_with else [])]
    old = _held(named, at)
    places = list(dict.fromkeys([*named, *((row.circuit, row.slot) for row in old)]))
    _check(unit, old, places, at)
    Installation.objects.filter(pk__in=[row.pk for row in old]).update(removed=at)
    Unit.objects.filter(pk__in=[row.unit_id for row in old]).update(
        store=store, scrapped_at=at if scrap else None
    )
    if unit:
        Unit.objects.filter(pk=unit.pk).update(store=None)
        Installation.objects.bulk_create(
            Installation(circuit=place, slot=name, unit=unit, installed=at, note=note)
            for place, name in places
        )
    return [place for place, _ in places]


def withdraw(act: Act, installation: Installation) -> None:
    """Take back a replacement that never happened, in each circuit that it touched. History keeps both."""
    act.require(*FITTERS)
    take_turns(f"equipment {installation.circuit.line_id}")
    if installation.installed is None or installation.removed:
        raise Refused(
            "Only the latest replacement in a slot can be withdrawn. Edit the installation instead."
        )
    at = installation.installed
    wrong = list(Installation.objects.filter(unit=installation.unit_id, installed=at))
    Installation.objects.filter(pk__in=[row.pk for row in wrong]).update(retired=True)
    for row in wrong:
        earlier = Installation.objects.filter(circuit=row.circuit_id, slot=row.slot, removed=at)
        Unit.objects.filter(installations__in=earlier).update(store=None, scrapped_at=None)
        earlier.update(removed=row.removed)


def _in(places: list[Place]) -> Q:
    return Q(*(Q(circuit=circuit, slot=slot) for circuit, slot in places), _connector=Q.OR)


def _held(places: list[Place], at: datetime) -> list[Installation]:
    """What is in these slots at that moment, with the same units' rows in other circuits."""
    rows = Installation.objects.filter(covering(at, "installed", "removed"))
    return list(rows.filter(unit__in=rows.filter(_in(places)).values("unit")).select_related("circuit"))


def _check(unit: Unit | None, old: list[Installation], places: list[Place], at: datetime) -> None:
    if later := Installation.objects.filter(_in(places), Q(installed__gte=at) | Q(removed__gt=at)).first():
        raise Refused(
            f"The {later} has a change on record at or after that time. Correct its installations instead.",
            field="at",
        )
    if unit is None and not old:
        raise Refused("That slot is already empty.", field="slot")
    if unit and any(row.unit_id == unit.pk for row in old):
        raise Refused(f"The {unit} is the one being taken out.", field="serial")
    if unit and unit.scrapped_at:
        raise Refused(f"The {unit} has been scrapped.", field="serial")
