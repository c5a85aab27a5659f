"""The trace graph: from claims and recommendations, through hazards and findings, to evidence."""

from collections.abc import Iterator
from typing import Any

from django.utils.html import format_html

import drawing
from compliance.coverage import judge
from compliance.models import Claim, Recommendation
from compliance.recommendations import status_of
from hazards.models import Finding, Hazard, with_status
from records.display import tone_of
from records.models import Record

HEADINGS = ["Claim or recommendation", "Hazard", "Finding or control", "Evidence"]
COLOURS = {"good": drawing.GOOD, "warn": drawing.WARN, "bad": drawing.BAD}
PER_LAYER = 12


def statuses_on_record() -> Iterator[tuple[Record, str]]:
    """Each record whose status rests on findings."""
    yield from ((each, each.status) for each in with_status())
    for model in (Hazard, Claim, Recommendation):
        yield from ((each, _place(each)[1]) for each in model.objects.all())


def graph_around(record: Any) -> Any:
    """The record, all that it rests on, and all that rests on it."""
    import networkx

    graph = networkx.DiGraph()
    graph.add_node(record)
    for step, add in ((_below, graph.add_edge), (_above, lambda lower, upper: graph.add_edge(upper, lower))):
        waiting = [record]
        while waiting:
            node = waiting.pop()
            for other in step(node):
                add(node, other)
                waiting.append(other)
    return graph


def _below(node: Any) -> list[Any]:
    if isinstance(node, Finding):
        return [node.evidence]
    return [each for name in ("hazards", "controls", "findings") for each in _linked(node, name)]


def _above(node: Any) -> list[Any]:
    if isinstance(node, Finding):
        return [*node.hazards.all(), *node.claims.all(), *node.recommendations.all()]
    return list(node.recommendations.all()) if isinstance(node, Hazard) else []


def _linked(node: Any, name: str) -> Any:
    return (
        getattr(node, name).all()
        if isinstance(node, Claim | Recommendation | Hazard) and hasattr(node, name)
        else ()
    )


def _place(node: Any) -> tuple[int, str]:
    """Its column and its status."""
    match node:
        case Claim():
            return 0, judge(node)[0]
        case Recommendation():
            return 0, status_of(node)
        case Hazard():
            return 1, node.status
        case Finding():
            return 2, node.current_status()
    if hasattr(node, "verified_at"):
        return 2, "verified" if node.verified_at else "proposed"
    return 3, node.verdict if node.current else "stale"


def picture(record: Any) -> str | None:
    """The graph as SVG, bad news first; None where the record is linked to nothing."""
    graph = graph_around(record)
    if not graph.edges:
        return None
    places = {node: _place(node) for node in graph}
    shown: dict[Any, drawing.Box] = {}
    for layer in range(len(HEADINGS)):
        # Evidence is drawn only beside its finding.
        nodes = [n for n in graph if places[n][0] == layer and (layer < 3 or shown.keys() & graph.pred[n])]
        for node in sorted(nodes, key=lambda n: tone_of(places[n][1]) != "bad")[:PER_LAYER]:
            status = places[node][1]
            colour = COLOURS.get(tone_of(status), drawing.MUTED)
            note = status.replace("_", " ")
            key, url = f"n{len(shown)}", node.get_absolute_url()
            shown[node] = drawing.Box(key, str(node), layer=layer, note=note, colour=colour, href=url)
    arrows = [drawing.Arrow(shown[a].key, shown[b].key) for a, b in graph.edges if a in shown and b in shown]
    counted = f"Showing {len(shown)} of {len(graph)} linked records."
    svg = drawing.diagram(f"Trace of {record}", counted, [*shown.values()], arrows, headings=HEADINGS)
    return format_html('<div class="scroll">{}</div><p class="muted">{}</p>', svg, counted)
