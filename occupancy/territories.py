"""A line's stored circuits as the detector's network, whole or a territory at a time."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property, lru_cache

from django.db.models import BigIntegerField, Count, Q, QuerySet, Sum
from django.db.models.expressions import RawSQL

from assets import network as stored
from assets.models import Circuit, Line, Link, Location, Side
from calculations.occupancy import network
from calculations.occupancy.network import Network


@dataclass
class Territory:
    """`ids` gives the record of each of the network's circuits."""

    network: Network
    ids: list[int]

    @cached_property
    def numbers(self) -> dict[int, int]:
        """Each circuit's number in the network, by its id."""
        return {pk: number for number, pk in enumerate(self.ids)}

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(repr((self.network.circuits, self.ids)).encode()).hexdigest()

    @property
    def name(self) -> str:
        return self.network.codes[0]

    def parts(self) -> list["Territory"]:
        return [
            Territory(Network(self.network.circuits[n] for n in part), [self.ids[n] for n in part])
            for part in self.network.territories()
        ]


def whole_line(line: Line) -> Territory:
    """A stream asks for it every second, so it is built again only when one of its records has changed."""
    tables = (Circuit.objects.filter(line=line), Location.objects.filter(line=line), stored.links(line))
    return _whole_line(line, tuple(map(_state, tables)))


def _state(records: QuerySet[Circuit] | QuerySet[Location] | QuerySet[Link]) -> tuple[int | None, ...]:
    """Versions alone would not tell a dry run from a later edit, so the writing transactions count too."""
    written = RawSQL(f"{records.model._meta.db_table}.xmin::text::bigint", [], BigIntegerField())
    return tuple(records.aggregate(rows=Count("pk"), versions=Sum("version"), written=Sum(written)).values())


@lru_cache(maxsize=8)
def _whole_line(line: Line, state: tuple[tuple[int | None, ...], ...]) -> Territory:
    columns = ("pk", "code", "length_ft", "external_id", "buffer_stop", "location__code", "unlisted")
    rows = list(Circuit.objects.filter(line=line).values_list(*columns))
    codes, sides = {row[0]: row[1] for row in rows}, stored.neighbours(line)
    ids, unlisted = {code: pk for pk, code in codes.items()}, {row[0]: row[-1] or {} for row in rows}

    def named(pk: int, side: str) -> list[str]:
        """A neighbor that the register lacks is a way in, as it is in a file."""
        lacking = [name for name in unlisted[pk].get(side, ()) if name not in ids]
        return [*(codes[other] for other in sides[pk][side] if other in codes), *lacking]

    whole = Network.in_order(
        network.Circuit(code, named(pk, "left"), named(pk, "right"), length, alias, buffer_stop, room or "")
        for pk, code, length, alias, buffer_stop, room, _ in rows
    )
    return Territory(whole, [ids[code] for code in whole.codes])


def at_the_edge(circuits: Collection[int]) -> set[int]:
    """Those that lack a neighbor or a buffer stop on one side, so that trains come and go there unseen."""
    closed = {
        pk: {side} for pk, side in Circuit.objects.filter(pk__in=circuits).values_list("pk", "buffer_stop")
    }
    links = Link.objects.filter(Q(circuit__in=circuits) | Q(neighbour__in=circuits))
    in_use = links.filter(circuit__retired=False, neighbour__retired=False)
    joints = {(one, other): side for one, side, other in in_use.values_list("circuit", "side", "neighbour")}
    for (one, other), side in joints.items():
        closed.setdefault(one, set()).add(side)
        if (other, one) not in joints:
            closed.setdefault(other, set()).add(Side.LEFT if side == Side.RIGHT else Side.RIGHT)
    return {pk for pk in circuits if not closed.get(pk, set()) >= set(Side.values)}
