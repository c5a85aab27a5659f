"""The statuses by which a strip map can be coloured. The floors above add theirs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from assets import mix
from assets.conditions import Level, conditions_of
from assets.models import Asset, Line
from records.django_internals.subqueries import among
from records.models import User

Statuses = Callable[[Line, Sequence[int], User], Mapping[int, str]]


@dataclass(frozen=True)
class Colouring:
    name: str
    label: str
    order: int
    statuses: Statuses


_colourings: dict[str, Colouring] = {}


def coloring(name: str, label: str, *, order: int = 50) -> Callable[[Statuses], Statuses]:
    """`function(line, circuit_ids, user)` gives each id a status word, in a fixed number of queries.

    A word's tone is that of `records.framework.display`, and a circuit that is left out is unknown.
    The lowest order is shown first. Declare it in the app's `resources`.
    """

    def add(function: Statuses) -> Statuses:
        _colourings[name] = Colouring(name, label, order, function)
        return function

    return add


def colourings() -> dict[str, Colouring]:
    return dict(sorted(_colourings.items(), key=lambda entry: entry[1].order))


@coloring("condition", "Condition", order=0)
def _condition(line: Line, circuits: Sequence[int], user: User) -> dict[int, str]:
    found = conditions_of(Asset.objects.filter(pk__in=among(circuits)))
    return {pk: condition.level.value for pk, condition in found.items()}


@coloring("mix", "Manufacturer mix", order=60)
def _mix(line: Line, circuits: Sequence[int], user: User) -> dict[int, str]:
    return {pk: held.status for pk, held in mix.configurations(line, circuits).items()}


@coloring("service", "In service", order=70)
def _service(line: Line, circuits: Sequence[int], user: User) -> dict[int, str]:
    out = [pk for pk, word in _condition(line, circuits, user).items() if word == Level.OUT_OF_SERVICE]
    return dict.fromkeys(circuits, "in_service") | dict.fromkeys(out, "out_of_service")
