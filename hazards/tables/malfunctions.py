"""The crossing malfunction log, as a table."""

from collections.abc import Iterator, Mapping

from assets.models import Asset
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from hazards.models.malfunctions import Malfunction
from hazards.occurrences.malfunctions import check_correction, check_occurrence, enter_occurrences
from records.roles import Role
from tabular import Choice, Text, Time, YesNo

COLUMNS = [
    Text("crossing", required=True, aliases=["asset"]),
    Time("received", required=True, aliases=["report received"]),
    Choice("kind", {each.value: [each.label] for each in Malfunction.Type}, required=True, aliases=["type"]),
    Text("highway", aliases=["street"]),
    Text("dot_number", aliases=["dot", "dot no"]),
    Text("reported_by"),
    Text("description"),
    Time("crews_told"),
    Time("police_told"),
    Choice("protection", {each.value: [each.label] for each in Malfunction.Protection}),
    YesNo("taken_out_of_service"),
    Text("actions"),
    Time("repaired"),
    Text("repair"),
]
TIMES = ("received", "crews_told", "police_told", "repaired")
FIELDS = {each.name: f"{each.name}_at" if each.name in TIMES else each.name for each in COLUMNS}


def import_malfunctions(batch: Batch) -> None:
    def check(malfunction: Malfunction, differences: Mapping[str, tuple[object, object]] | None) -> None:
        check_correction(malfunction, {FIELDS[name]: old for name, (old, _) in (differences or {}).items()})
        check_occurrence(malfunction)

    crossings = Asset.objects.filter(line=batch.line, kind=Asset.Kind.CROSSING)
    batch.resolve(
        "crossing", {each.code: each for each in crossings}, f"Line {batch.line} has no such crossing."
    )
    logged = Malfunction.objects.filter(crossing__line=batch.line)
    upsert(batch, logged, FIELDS, key=["crossing", "received"], check=check, before_saving=enter_occurrences)


def malfunction_rows(scope: Scope) -> Iterator[dict[str, object]]:
    for each in Malfunction.objects.filter(crossing__line=scope.line).select_related("crossing__line"):
        row = {name: getattr(each, field) for name, field in FIELDS.items()}
        yield row | {"crossing": each.crossing.code, "status": each.status}


register(
    Kind(
        "malfunctions",
        "Crossing malfunctions",
        columns=COLUMNS,
        derived=["status"],
        rows=malfunction_rows,
        apply=import_malfunctions,
        importers=(Role.SAFETY, Role.ENGINEER),
        resource="malfunctions",
    )
)
