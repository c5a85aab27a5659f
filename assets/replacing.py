"""Replacing equipment in one step. Retests follow by themselves: see `assets.changes`."""

from datetime import date, datetime

from django.db.models import Q
from django.utils import timezone

from assets.models import Asset, Installation, Location, Manufacturer, Slot, Unit
from assets.models.periods import covering, moment
from records.errors import Refused
from records.history.acts import Act, advisory_lock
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
    if circuit.kind != Asset.Kind.CIRCUIT:
        raise Refused(f"{circuit} is not a track circuit.")
    advisory_lock(f"equipment {circuit.line_id}")
    at = past_moment(when, circuit)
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
    advisory_lock(f"equipment {installation.circuit.line_id}")
    if installation.installed is None or installation.removed:
        raise Refused(
            "Only the latest replacement in a slot can be withdrawn. Edit the installation instead."
        )
    at, act.correction = installation.installed, True
    wrong = list(Installation.objects.filter(unit=installation.unit_id, installed=at))
    Installation.objects.filter(pk__in=[row.pk for row in wrong]).update(retired=True)
    for row in wrong:
        earlier = Installation.objects.filter(circuit=row.circuit_id, slot=row.slot, removed=at)
        Unit.objects.filter(installations__in=earlier).update(store=None, scrapped_at=None)
        earlier.update(removed=row.removed)


def redate(act: Act, installation: Installation, when: date) -> None:
    """Correct the time of a replacement: the old unit's end and the new one's start, in each circuit."""
    act.require(*FITTERS)
    advisory_lock(f"equipment {installation.circuit.line_id}")
    was, at = installation.installed, past_moment(when, installation.circuit)
    if was is None:
        raise Refused("This unit was there before records began. Edit the installation instead.")
    new = list(
        Installation.objects.filter(unit=installation.unit_id, installed=was).select_related("circuit")
    )
    old = Installation.objects.filter(_in([(row.circuit, row.slot) for row in new]), removed=was)
    moves = [
        (Installation.objects.filter(pk__in=[row.pk for row in new]), {"installed": at}),
        (old, {"removed": at}),
    ]
    Unit.objects.filter(installations__in=old, scrapped_at=was).update(scrapped_at=at)
    # The period that shrinks goes first, so that the two never overlap.
    for rows, change in moves if at > was else reversed(moves):
        rows.update(**change)


def unit_for(slot: str, manufacturer: Manufacturer | None, model: str, serial: str) -> Unit:
    """The unit with this maker and serial number, which is registered if it is new."""
    known = Unit.objects.filter(manufacturer=manufacturer, serial=serial).first() if serial else None
    if known and model and known.model and known.model.casefold() != model.casefold():
        raise Refused(f"Serial number {serial} is on record as model {known.model}.", field="model")
    if known and model and not known.model:
        known.model = model
        known.save()
    return known or Unit.objects.create(
        kind=Slot(slot).takes, manufacturer=manufacturer, model=model, serial=serial
    )


def past_moment(when: date, asset: Asset) -> datetime:
    at = moment(when, asset.zone)
    if at > timezone.now():
        raise Refused("That time is in the future. Record a change once it is made.", field="at")
    return at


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
