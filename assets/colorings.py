"""The statuses by which a strip map can be coloured. The floors above add theirs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from assets import mix
from assets.models import Line
from assets.models.settings import IN_SERVICE
from assets.settings import in_force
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


@coloring("mix", "Manufacturer mix", order=60)
def _mix(line: Line, circuits: Sequence[int], user: User) -> dict[int, str]:
    return {pk: held.status for pk, held in mix.configurations(line, circuits).items()}


@coloring("service", "In service", order=70)
def _service(line: Line, circuits: Sequence[int], user: User) -> dict[int, str]:
    out = in_force(line, circuits).filter(name=IN_SERVICE, value="no").values_list("asset", flat=True)
    return dict.fromkeys(circuits, "in_service") | dict.fromkeys(out, "out_of_service")
