"""The trace graph: from requirements and recommendations, through hazards and evidence, to assets."""

from collections.abc import Callable, Iterable
from typing import Any

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, When
from django.template.loader import render_to_string

import drawing
from analyses.runs import latest_runs
from assets.models import Asset
from assets.wording import with_names_in_words
from compliance.coverage import claims_in_use, judge_all
from compliance.links import MODELS, Link, links, pairs_from
from compliance.models import Claim, Document, Recommendation
from compliance.recommendations import standings
from hazards.models import Control, Finding, Hazard, with_status
from hazards.models.status import with_status_and_risk
from records.django_internals.relations import load_related
from records.django_internals.subqueries import given_ids, prepared_list
from records.framework.display import name_of, tone_of
from records.models import Evidence, Record, is_current

HEADINGS = ["Requirement", "Claim or recommendation", "Hazard", "Control or finding", "Evidence", "Asset"]
LAYERS = dict(zip(MODELS, (0, 1, 1, 2, 3, 3, 4, 4, 5), strict=True))
COLOURS = {"good": drawing.GOOD, "warn": drawing.WARN, "bad": drawing.BAD}
PER_KIND = 6

Statuses = Callable[[], Iterable[tuple[int, str]]]
# Each kind of record whose status a change elsewhere can move.
WATCHED: dict[Any, Statuses] = {
    Finding: lambda: with_status().order_by().values_list("pk", "status"),
    Hazard: lambda: with_status_and_risk(None, "standing").order_by().values_list("pk", "standing"),
    Claim: lambda: _statuses(Claim, claims_in_use()).items(),
    Recommendation: lambda: _statuses(Recommendation, list(Recommendation.objects.all())).items(),
}


def graph_around(record: Any, limit: int = PER_KIND) -> Any:
    """The record, all that it rests on, and all that rests on it, each node with its `status`.

    Of each kind it takes at most `limit` each way, bad news first. `graph.graph["left_out"]` counts the rest.
    """
    import networkx

    graph, every = networkx.DiGraph(left_out={}), links()
    model = record._meta.concrete_model
    graph.add_node(record)
    place = MODELS.index(model)
    # A claim names its requirement, which is therefore drawn only on its own page.
    for near, far, order in (("upper", "lower", MODELS[place:]), ("lower", "upper", MODELS[place:0:-1])):
        reached: dict[Any, dict[int, Any]] = {model: {record.pk: record}}
        for kind in order:
            if arriving := [k for k in every if getattr(k, far) is kind and reached.get(getattr(k, near))]:
                _extend(graph, reached, kind, arriving, near, far, limit)
    for kind in MODELS:
        nodes = [node for node in graph if node._meta.concrete_model is kind]
        load_related(nodes if kind is Control else (), "hazard__line")
        statuses = _statuses(kind, nodes)
        networkx.set_node_attributes(graph, {node: statuses[node.pk] for node in nodes}, "status")
    return graph


def _extend(
    graph: Any,
    reached: dict[Any, dict[int, Any]],
    kind: Any,
    arriving: list[Link],
    near: str,
    far: str,
    limit: int,
) -> None:
    known, at = reached.setdefault(kind, {}), ("upper", "lower").index(far)
    pairs = {link: pairs_from(link, near, reached[getattr(link, near)]) for link in arriving}
    ends = {pair[at] for own in pairs.values() for pair in own if pair[at] is not None} - known.keys()
    room = max(0, limit - len(known))
    found = {each.pk: each for each in prepared_list(_first, ends, kind, _at_least(room))[:room]}
    if len(found) == room < len(ends) and (more := len(prepared_list(_drawable_ids, ends, kind)) - room):
        graph.graph["left_out"][f"{kind._meta.verbose_name_plural}"] = more
    known |= found
    for link, own in pairs.items():
        ids = {near: reached[getattr(link, near)], far: known}
        for upper, lower in sorted(pair for pair in own if pair[at] in known):
            graph.add_edge(ids["upper"][upper], ids["lower"][lower], verb=link.verb)
    if found and kind is Recommendation and any(link.upper is link.lower for link in arriving):
        _extend(graph, reached, kind, arriving, near, far, limit)


def _at_least(room: int) -> int:
    """One of a few sizes, since a query is kept for each."""
    return 2 ** room.bit_length() if room > PER_KIND else PER_KIND


def _first(kind: type[Record], most: int) -> QuerySet[Record]:
    return _ranked(kind)[:most]


def _drawable_ids(kind: type[Record]) -> QuerySet[Record, int]:
    return _ranked(kind).order_by().values_list("pk", flat=True)


def _ranked(kind: Any) -> Any:
    rows = kind.objects.filter(pk__in=given_ids())
    if kind is Finding:
        return with_status(rows).order_by("-status", "-pk")
    if kind is Hazard:
        settled = Case(When(standing__in=["closed", "accepted"], then=1), default=0)
        return with_status_and_risk(rows, "standing").order_by(settled, "pk")
    if kind is Evidence:
        in_use = Exists(Finding.objects.filter(evidence=OuterRef("pk"))) | Q(
            pk__in=latest_runs().values("evidence")
        )
        return rows.filter(in_use).annotate(holds=is_current()).order_by("holds", "passed", "-pk")
    if kind is Claim:
        return rows.filter(system__retired=False).select_related("system", "requirement")
    return rows.select_related("line") if kind is Document else rows


def _statuses(kind: Any, records: list[Any]) -> dict[int, str]:
    """A record that its page has loaded carries its status, which is not worked out twice."""
    found = {each.pk: vars(each)["status"] for each in records if "status" in vars(each)}
    rest = [each for each in records if each.pk not in found]
    if kind in (Claim, Recommendation):
        return found | {pk: v.status for pk, v in (judge_all if kind is Claim else standings)(rest).items()}
    if kind is Evidence:
        return {each.pk: each.verdict if each.holds else "stale" for each in records}
    if kind is Finding:
        return found | {each.pk: each.current_status() for each in rest}
    return {each.pk: each.status if kind in (Hazard, Control, Document) else "" for each in records}


def label(node: Record) -> str:
    return node.summary if isinstance(node, Evidence) else str(node)


def as_json(graph: Any) -> dict[str, Any]:
    def key(node: Record) -> str:
        return f"{(node._meta.concrete_model or node)._meta.model_name}/{node.pk}"

    return {
        "nodes": [
            {"id": key(node), "label": label(node), "status": status or None, "url": node.get_absolute_url()}
            for node, status in graph.nodes(data="status")
        ],
        "edges": [{"from": key(a), "link": verb, "to": key(b)} for a, b, verb in graph.edges(data="verb")],
        "left_out": graph.graph["left_out"],
    }


def picture(record: Record) -> str | None:
    """The graph as SVG; None where the record is linked to nothing."""
    graph = graph_around(record)
    if not graph.edges:
        return None
    layers, headings = {node: LAYERS[node._meta.concrete_model] for node in graph}, HEADINGS
    if isinstance(record, Recommendation):
        import networkx

        layers |= dict.fromkeys([record, *networkx.ancestors(graph, record)], 0)
        headings = ["Recommendation", "Waits for", *HEADINGS[2:]]
    boxes = {
        node: drawing.Box(
            f"n{number}",
            with_names_in_words(label(node)),
            layers[node],
            note=status.replace("_", " "),
            colour=COLOURS.get(tone_of(status), drawing.MUTED),
            href=node.get_absolute_url(),
            bold=node == record,
        )
        for number, (node, status) in enumerate(graph.nodes(data="status"))
    }
    arrows = [
        drawing.Arrow(boxes[a].key, boxes[b].key, f"{name_of(a)} {verb} {name_of(b)}")
        for a, b, verb in graph.edges(data="verb")
    ]
    told = "Each arrow leads to what a record rests on."
    if left_out := graph.graph["left_out"]:
        rest = ", ".join(f"{noun} {count:,}" for noun, count in left_out.items())
        told += f" What is open or failing comes first. Not drawn: {rest}, and what lies beyond them."
    if isinstance(record, Asset):
        told += (
            " A change to this asset can reopen what leads to it: “Preview its effects” lists exactly what."
        )
    svg = drawing.diagram(f"Trace of {record}", told, [*boxes.values()], arrows, headings=headings)
    return render_to_string("hazards/diagram.html", {"name": "Trace", "svg": svg, "legend": told})
