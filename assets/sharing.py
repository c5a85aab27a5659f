"""What circuits hold as of the clock, and which of them hold the same unit."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from assets.models import Asset, Installation
from assets.models.periods import covering
from records import clock
from records.django_internals.subqueries import among, given_ids, prepared_list


class Shared(NamedTuple):
    """`kind` is that of the unit, which is nearly always a bond."""

    circuit: int
    other: int
    kind: str


def fitted(assets: Sequence[Asset]) -> QuerySet[Installation]:
    """The installations in force on these assets, which come with their `line`."""
    return Installation.objects.filter(_in_force(assets), circuit__in=among(asset.pk for asset in assets))


def fitted_columns(assets: Sequence[Asset], *columns: str) -> list[tuple[Any, ...]]:
    """As `fitted(assets).values_list(*columns)`, in any order."""
    if clock.is_past():
        return list(fitted(assets).order_by().values_list(*columns))
    return prepared_list(_fitted_now, [asset.pk for asset in assets], *columns)


def _fitted_now(*columns: str) -> QuerySet[Installation, tuple[object, ...]]:
    return (
        Installation.objects.filter(_in_force(()), circuit__in=given_ids()).order_by().values_list(*columns)
    )


def sharing_units(assets: Sequence[Asset]) -> list[Shared]:
    """Paired here, since a self-join can take minutes on tables that have no statistics yet."""
    own = fitted_columns(assets, "circuit", "unit", "unit__kind")
    if not own:
        return []
    beside = Installation.objects.filter(_in_force(assets), unit__in=among({unit for _, unit, _ in own}))
    users = defaultdict(set)
    for unit, circuit in beside.order_by().values_list("unit", "circuit"):
        users[unit].add(circuit)
    return sorted(
        {Shared(circuit, other, kind) for circuit, unit, kind in own for other in users[unit] - {circuit}}
    )


def _in_force(assets: Sequence[Asset]) -> Q:
    """As of a date, each line's day ends at its own time."""
    if not clock.is_past():
        return covering(clock.now(), "installed", "removed")
    in_force = Q(pk=None)
    for line in {asset.line for asset in assets}:
        in_force |= Q(circuit__line=line.pk) & covering(clock.now(line.zone), "installed", "removed")
    return in_force
