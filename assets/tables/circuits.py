"""Track circuits with their neighbours, and the reports on them."""

from collections.abc import Iterator
from typing import Any

from assets import bulletins, mix, quality, stationing
from assets.models import Bulletin, Circuit, Side
from assets.models.settings import POWER
from assets.tables import neighbors, washington
from assets.tables.circuit_columns import COLUMNS
from assets.tables.markers import END_MARKER
from assets.tables.plain import KEEPERS, exported, fields_of, resolve
from assets.tables.settings import store_one_setting
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from tabular import Number, Row
from tabular.codes import natural_key

EXTRAS = [
    END_MARKER,
    Number(POWER, title="power level", unit="%", least=0, most=100, help="Kept as a setting."),
]
FIELDS = fields_of([column for column in COLUMNS if column.name not in Side.values], circuit="code")
# Markers are written to the foot.
LENGTH_TOLERANCE_FT = 1


def _circuits(scope: Scope) -> Iterator[dict[str, Any]]:
    links = neighbors.named_links(scope.line)
    for row in exported(scope, Circuit.objects.filter(line=scope.line), FIELDS | {"unlisted": "unlisted"}):
        unlisted = row.pop("unlisted") or {}
        yield row | {
            side: sorted([*links[row["circuit"], side], *unlisted.get(side, ())], key=natural_key)
            for side in Side.values
        }


def _import_circuits(batch: Batch) -> None:
    batch.respell("circuit", batch.line.assets.order_by().values_list("code", flat=True))
    _match_nameless(batch)
    resolve(batch, FIELDS)
    ends = _read_stationing(batch)
    written = upsert(
        batch, Circuit.objects, FIELDS, key=["circuit"], within={"line": batch.line}, count=False
    )
    pairs = [(row, circuit) for row, circuit, _ in written]
    relinked = neighbors.relink(batch, pairs)
    powered = store_one_setting(batch, POWER, pairs)
    if batch.table.has("marker") and not any(map(batch.table.has, Side.values)):
        neighbors.link_by_stationing(batch, ends)
    for row, circuit, differences in written:
        if differences is None:
            batch.added(row, circuit)
        else:
            batch.compared(row, circuit, differences | relinked[circuit.code] | powered.get(circuit.pk, {}))
    neighbors.warn_of_one_way_links(batch)


def _read_stationing(batch: Batch) -> dict[str, str]:
    """Each circuit's far marker. It keeps the lower of its two, and their distance is its length."""
    ends, lengths_given = {}, batch.table.has("length_ft")
    spanned = [row for row in batch if row.get("marker") and row.get(END_MARKER.name)]
    for row in spanned:
        start, end = (stationing.feet_of(row[name]) for name in ("marker", END_MARKER.name))
        if start is None or end is None or start == end:
            batch.table.refuse(
                row, END_MARKER.name, "It must be another place on the line than the first marker."
            )
            continue
        if start > end:
            row["marker"], row[END_MARKER.name] = row[END_MARKER.name], row["marker"]
        ends[row["circuit"]] = row[END_MARKER.name]
        if not stationing.series_of(row["marker"]):
            _check_length(
                batch,
                row,
                round(abs(end - start), 2),
                may_fill=lengths_given or len(spanned) == len(batch.table),
            )
    if not lengths_given and all("length_ft" in row for row in batch):
        batch.table.headers["length_ft"] = batch.table.header(None, END_MARKER.name)
    return ends


def _check_length(batch: Batch, row: Row, span_ft: float, may_fill: bool) -> None:
    if not row.get("length_ft"):
        row |= {"length_ft": span_ft} if may_fill else {}
    elif abs(row["length_ft"] - span_ft) > LENGTH_TOLERANCE_FT:
        batch.table.warn(
            row, f"Its length is {row['length_ft']:,g} ft, but its markers are {span_ft:,g} ft apart."
        )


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
        extras=EXTRAS,
        switches=["correction"],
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
