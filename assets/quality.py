"""What is missing or contradictory in a line's register."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from assets import mix, network
from assets.models import Circuit, Installation, Line
from assets.models.periods import covering
from records import clock
from tabular.codes import Spellings, natural_key

FLAWS = {
    "island": "Cut off from the main network",
    "one_way_link": "One-way links",
    "same_side": "Neighbors that name the same side",
    "missing_length": "Missing lengths",
    "missing_location": "Missing locations",
    "empty_slot": "Empty slots",
    "unknown_maker": "Units of unknown make",
    "look_alike": "Codes that differ only in case, spacing or hyphen",
    "bond_apart": "Shared bonds between circuits that are not linked",
}


class Flaw(NamedTuple):
    flaw: str
    circuit_id: int
    circuit: str
    detail: str


def flaws(line: Line) -> list[Flaw]:
    graph = network.graph(line)
    found = [
        *_islands(graph),
        *_links(graph),
        *_gaps(line, graph),
        *_equipment(line, graph),
        *_look_alikes(graph),
    ]
    order = list(FLAWS)
    found.sort(key=lambda row: (order.index(row[0]), natural_key(row[1])))
    return [Flaw(flaw, graph.nodes[code]["id"], code, detail) for flaw, code, detail in found]


def _islands(graph: Any) -> Iterator[tuple[str, str, str]]:
    import networkx

    for island in sorted(networkx.weakly_connected_components(graph), key=len, reverse=True)[1:]:
        detail = f"One of {len(island):,} circuits linked only to each other."
        yield "island", min(island), detail if len(island) > 1 else "It has no neighbors."


def _links(graph: Any) -> Iterator[tuple[str, str, str]]:
    for code, other, side in graph.edges(data="side"):
        if not graph.has_edge(other, code):
            yield "one_way_link", code, f"It names {other} on its {side}, but {other} does not name it."
        elif graph[other][code]["side"] == side and code < other:
            yield "same_side", code, f"It and {other} each name the other on the {side}."


def _gaps(line: Line, graph: Any) -> Iterator[tuple[str, str, str]]:
    for code, length in graph.nodes(data="length_ft"):
        if length is None:
            yield "missing_length", code, "No length is recorded."
    for code in Circuit.objects.filter(line=line, location=None).values_list("code", flat=True):
        yield "missing_location", code, "No room is recorded."


def _look_alikes(graph: Any) -> Iterator[tuple[str, str, str]]:
    for first, *others in Spellings(graph.nodes).look_alikes():
        yield "look_alike", first, f"It looks like {' and '.join(others)}. Rename or retire one."


def _equipment(line: Line, graph: Any) -> Iterator[tuple[str, str, str]]:
    held = mix.configurations(line)
    for code, pk in graph.nodes(data="id"):
        if unknown := held[pk].unknown_slots:
            for flaw, filled in (("empty_slot", False), ("unknown_maker", True)):
                if slots := [slot.value for slot in unknown if (slot in held[pk].makers) == filled]:
                    yield flaw, code, ", ".join(slots)
    serving = defaultdict(list)
    bonds = Installation.objects.filter(
        covering(clock.now(line.zone), "installed", "removed"),
        circuit__line=line,
        circuit__retired=False,
        slot__endswith="bond",
    )
    for unit, code in bonds.values_list("unit", "circuit__code"):
        serving[unit].append(code)
    for first, *others in serving.values():
        for other in others:
            if not (graph.has_edge(first, other) or graph.has_edge(other, first)):
                yield "bond_apart", first, f"It shares a bond with {other}."
