"""How often a circuit dropped and cleared with no train. At Fort Totten, that was the warning."""

from dataclasses import dataclass
from datetime import datetime

from assets.models import Asset
from occupancy import coverage
from occupancy.logs.times import to_micros
from occupancy.models import Event, LogDay, Wiring


@dataclass(frozen=True)
class Bobbing:
    """Where the circuit is not `logged`, having no bobs says nothing. Each spell is an ARB event."""

    logged: bool
    spells: list[Event]

    @property
    def bobs(self) -> int:
        return sum(each.bobs for each in self.spells)


def bobbing_of(circuit: Asset, start: datetime, end: datetime) -> Bobbing:
    """The spells that touch the period, oldest first. None is dismissed, or lies in declared work."""
    spells = Event.objects.filter(circuit=circuit, end__gte=start, bobs__gt=0, dismissed=False, start__lt=end)
    found = list(spells.select_related("circuit", "line").defer("trace").order_by("start"))
    days = [each.astimezone(circuit.zone).date() for each in (start, end)]
    in_a_log = (
        coverage.of_circuit(circuit, LogDay.objects.filter(line=circuit.line, day__range=days)).days > 0
    )
    return Bobbing(bool(found) or in_a_log or _streamed(circuit, start, end), found)


def _streamed(circuit: Asset, start: datetime, end: datetime) -> bool:
    stretches = Wiring.objects.filter(circuit=circuit).values_list("feed__stretches", flat=True).first() or []
    return any(since < to_micros(end) and until >= to_micros(start) for since, until in stretches)
