"""Track circuits with their neighbours, and the reports on them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from assets import bulletins, mix, network, quality
from assets.models import Bulletin, Circuit, Link, Side
from assets.tables import washington
from assets.tables.plain import KEEPERS, LOCATION, SOURCE, exported, fields_of, resolve
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from tabular import List, Number, Row, Text

COLUMNS = [
    Text("circuit", required=True, aliases=["track circuit", "circuit name", "code"]),
    LOCATION,
    Text("track"),
    Number("length_ft", unit="ft", above=0),
    List("left", help="The circuits on its left."),
    List("right", help="The circuits on its right."),
    Text("marker", aliases=["chain marker"]),
    Number("carrier_hz", unit="Hz", above=0),
    Text("name", aliases=["description"]),
    Text("external_id", help="What loggers or another system call it."),
    Text("note"),
    SOURCE,
]
FIELDS = fields_of([column for column in COLUMNS if column.name not in Side.values], circuit="code")


def _named_links(line: Any) -> dict[tuple[str, str], dict[str, int]]:
    """For each circuit and side, its neighbours' codes with the ids of the links."""
    found: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for pk, code, side, other in network.links(line).values_list(
        "pk", "circuit__code", "side", "neighbour__code"
    ):
        found[code, side][other] = pk
    return found


def _circuits(scope: Scope) -> Iterator[dict[str, Any]]:
    links = _named_links(scope.line)
    for row in exported(scope, Circuit.objects.filter(line=scope.line), FIELDS):
        yield row | {side: sorted(links[row["circuit"], side]) for side in Side.values}


def _import_circuits(batch: Batch) -> None:
    _match_nameless(batch)
    resolve(batch, FIELDS)
    written = upsert(
        batch, Circuit.objects, FIELDS, key=["circuit"], within={"line": batch.line}, count=False
    )
    relinked = _relink(batch, [row for row, _, _ in written])
    for row, circuit, differences in written:
        if differences is None:
            batch.added(row, circuit)
        else:
            batch.compared(row, circuit, differences | relinked[row.number])
    _warn_of_one_way_links(batch)


def _match_nameless(batch: Batch) -> None:
    """A circuit that is known only by its id elsewhere is the same as a named one with that id."""
    if not batch.table.has("external_id"):
        return
    stored = {
        each.external_id: each for each in Circuit.objects.filter(line=batch.line).exclude(external_id="")
    }
    taken = set(batch.line.assets.values_list("code", flat=True))
    names, renamed = {}, []
    for row in batch:
        circuit = stored.get(row["external_id"])
        if circuit and row["circuit"] not in taken:
            if row["circuit"] == row["external_id"]:
                names[row["circuit"]] = circuit.code
            elif circuit.code == circuit.external_id and len(row["circuit"]) <= 100:
                batch.created("names for circuits known by id", row["circuit"])
                circuit.code = row["circuit"]
                taken.add(circuit.code)
                renamed.append(circuit)
    Circuit.objects.bulk_update(renamed, ["code"], 500)
    for row in batch if names else ():
        row["circuit"] = names.get(row["circuit"], row["circuit"])
        for side in filter(batch.table.has, Side.values):
            row[side] = tuple(names.get(code, code) for code in row[side])


def _relink(batch: Batch, rows: list[Row]) -> dict[int, dict[str, Any]]:
    """Make each row's links those that it lists. Returns the differences, by row number."""
    ids = dict(Circuit.objects.filter(line=batch.line).values_list("code", "pk"))
    links = _named_links(batch.line)
    differences: dict[int, dict[str, Any]] = defaultdict(dict)
    gone, new = [], []
    for row in rows:
        code = row["circuit"]
        for side in filter(batch.table.has, Side.values):
            if code in row[side]:
                batch.table.refuse(row, side, "A circuit cannot be its own neighbour.")
                continue
            for other in set(row[side]) - ids.keys() if not batch.table.problems else ():
                batch.table.warn(
                    row, f"{other}, on the {side} of {code}, is not a known circuit. It was not linked."
                )
            held, wanted = links[code, side], {other for other in row[side] if other in ids}
            if wanted != held.keys():
                differences[row.number][side] = (sorted(held), sorted(wanted))
                gone += [pk for other, pk in held.items() if other not in wanted]
                added = sorted(wanted - held.keys())
                new += [Link(circuit_id=ids[code], side=side, neighbour_id=ids[other]) for other in added]
    Link.objects.filter(pk__in=gone).update(retired=True)
    Link.objects.bulk_create(new, 5000)
    return differences


def _warn_of_one_way_links(batch: Batch) -> None:
    pairs = {(code, other) for (code, _), others in _named_links(batch.line).items() for other in others}
    listed = {row["circuit"] for row in batch}
    one_way = [
        f"{one} to {other}" for one, other in pairs if (other, one) not in pairs and listed & {one, other}
    ]
    if one_way and not batch.table.problems:
        batch.table.warn(
            None, f"Links that run one way only ({len(one_way):,}): {', '.join(sorted(one_way))}."
        )


def _configurations(scope: Scope) -> Iterator[dict[str, Any]]:
    held = mix.configurations(scope.line)
    for pk, code in Circuit.objects.filter(line=scope.line).values_list("pk", "code"):
        yield {"circuit": code, "manufacturers": held[pk].manufacturers, "mixed": held[pk].mixed}


def _concerns(scope: Scope) -> Iterator[dict[str, Any]]:
    for bulletin in Bulletin.objects.all():
        for concern in bulletins.concerns(bulletin):
            if concern.line == scope.line.code:
                yield vars(concern) | {"bulletin": bulletin.code}


register(
    Kind(
        "circuits",
        "Track circuits",
        columns=COLUMNS,
        rows=_circuits,
        apply=_import_circuits,
        importers=KEEPERS,
        formats=washington.FORMATS,
        resource="circuits",
    )
)
register(
    Kind(
        "configurations",
        "Manufacturer mix",
        derived=["circuit", "manufacturers", "mixed"],
        rows=_configurations,
    )
)
register(
    Kind(
        "data-quality",
        "Data quality",
        derived=["flaw", "circuit", "detail"],
        rows=lambda scope: (flaw._asdict() for flaw in quality.flaws(scope.line)),
    )
)
register(
    Kind(
        "bulletin-circuits",
        "Circuits under bulletins",
        derived=["bulletin", "circuit", "status", "slots"],
        rows=_concerns,
        resource="bulletins",
    )
)
