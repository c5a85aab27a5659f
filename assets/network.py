"""The circuits of a line as a network."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING

from django.db.models import QuerySet

from assets.models import Circuit, Line, Link, Side

if TYPE_CHECKING:
    import networkx

Sides = dict[str, list[int]]


def links(line: Line) -> QuerySet[Link]:
    """The line's links between circuits in use."""
    return Link.objects.filter(circuit__line=line, circuit__retired=False, neighbour__retired=False)


def neighbours(line: Line) -> dict[int, Sides]:
    """By circuit id, the ids on its "left" and its "right", as that circuit names them."""
    found: dict[int, Sides] = defaultdict(lambda: {side: [] for side in Side.values})
    for circuit, side, neighbour in links(line).values_list("circuit", "side", "neighbour"):
        found[circuit][side].append(neighbour)
    return found


def graph(line: Line) -> "networkx.DiGraph[str]":
    """Nodes are circuit codes, with `id`, `track` and `length_ft`. An edge, with its `side`, is one link."""
    import networkx

    network: networkx.DiGraph[str] = networkx.DiGraph(line=line.code)
    codes = {}
    for pk, code, track, length in Circuit.objects.filter(line=line).values_list(
        "pk", "code", "track", "length_ft"
    ):
        network.add_node(code, id=pk, track=track, length_ft=length)
        codes[pk] = code
    for circuit, side, neighbour in links(line).values_list("circuit", "side", "neighbour"):
        network.add_edge(codes[circuit], codes[neighbour], side=side)
    return network


def runs(circuits: Iterable[int], joints: Iterable[tuple[int, int]]) -> list[list[int]]:
    """Lay circuits out from left to right in unbroken runs, longest first. Each joint is (left, right)."""
    unplaced = dict.fromkeys(circuits)
    rights: dict[int, list[int]] = defaultdict(list)
    followers = set()
    for left, right in joints:
        if left in unplaced and right in unplaced:
            rights[left].append(right)
            followers.add(right)
    found = []
    # Ends come first; what is left after them are branches and loops.
    for start in sorted(unplaced, key=followers.__contains__):
        run: list[int] = []
        here = start if start in unplaced else None
        while here is not None:
            del unplaced[here]
            run.append(here)
            here = next((right for right in rights[here] if right in unplaced), None)
        if run:
            found.append(run)
    return sorted(found, key=len, reverse=True)
