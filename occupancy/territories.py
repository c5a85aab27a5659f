"""A line's stored circuits as the detector's network, whole or a territory at a time."""

from dataclasses import dataclass

from assets import network as stored
from assets.models import Circuit, Line
from calculations.occupancy import network
from calculations.occupancy.network import Network


@dataclass
class Territory:
    """`ids` gives the record of each of the network's circuits."""

    network: Network
    ids: list[int]

    @property
    def name(self) -> str:
        return self.network.codes[0]

    def parts(self) -> list["Territory"]:
        return [
            Territory(Network(self.network.circuits[n] for n in part), [self.ids[n] for n in part])
            for part in self.network.territories()
        ]


def whole_line(line: Line) -> Territory:
    rows = list(Circuit.objects.filter(line=line).values_list("pk", "code", "length_ft", "external_id"))
    codes, sides = {row[0]: row[1] for row in rows}, stored.neighbours(line)

    def named(pk: int, side: str) -> list[str]:
        return sorted(codes[other] for other in sides[pk][side] if other in codes)

    circuits = (
        network.Circuit(code, named(pk, "left"), named(pk, "right"), length, alias)
        for pk, code, length, alias in rows
    )
    return Territory(Network(circuits), list(codes))
