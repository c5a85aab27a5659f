"""The hazard log, as a table."""

from collections.abc import Iterator, Mapping
from typing import Any

from assets.models import Asset
from exchange.batches import Batch, Differences, Scope
from exchange.details import detail_columns
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from hazards.log.ratings import review
from hazards.models import Adoption, Hazard, Matrix, matrix_of, name_of, scale_of
from hazards.models.status import with_status_and_risk
from hazards.tables.cells import guard_statuses, note_statuses, read_ratings
from records.models.codes import Natural
from records.roles import Role
from tabular import Date, Integer, List, Text
from tabular.cells import tidy

COLUMNS = [
    Text("hazard", required=True, aliases=["hazard id", "hazard no", "hazard number", "id"]),
    Text("title", help="Required for a new hazard."),
    Text("category"),
    Text(
        "severity", aliases=["initial severity"], help="A code or name on the matrix, such as 1 or Critical."
    ),
    Text("probability", aliases=["likelihood", "initial probability"], help="Such as D or Remote."),
    Text("owner", aliases=["action person"]),
    List("assets", aliases=["asset"]),
    Text("description"),
    Text("causes", aliases=["cause", "causal factor", "causal factors"]),
    Text("effects", aliases=["effect"]),
    Text("mishap"),
    Text("source"),
    Text("target_severity"),
    Text("target_probability"),
    Integer("threshold", least=0, most=1_000_000),
    Integer("threshold_days", least=1, most=36_500, help="The window within which the threshold counts."),
    *detail_columns(Hazard, organization=["organisation"]),
    Date("reported_on", aliases=["reported", "date reported"]),
    Text("matrix", help="Blank means the line's. A new hazard may name one that the line used earlier."),
]
FIELDS = {column.name: column.name for column in COLUMNS if column.name != "matrix"} | {"hazard": "code"}


def import_hazards(batch: Batch) -> None:
    on_line = Asset.objects.filter(line=batch.line)
    assets = {asset.code: asset for asset in on_line} if batch.table.has("assets") else {}
    batch.resolve("assets", assets, f"There is no such asset on line {batch.line}.")
    # Locked now, so that the upsert compares with these same versions.
    list(Hazard.objects.filter(line=batch.line).select_for_update(no_key=True).values_list("pk"))
    log = with_status_and_risk(Hazard.objects.filter(line=batch.line)).select_related("matrix")
    stored = {tidy(hazard.code): hazard for hazard in log}
    batch.respell("hazard", stored)
    matrices = _matrices(batch, stored)
    read_ratings(batch, lambda row: scale_of(matrices[row["hazard"]]))
    guard_statuses(batch, [(row, stored.get(row["hazard"])) for row in batch], ("closed", "accepted"))

    def check(hazard: Hazard, differences: Differences | None) -> None:
        hazard.line, hazard.matrix = batch.line, matrices[tidy(hazard.code)]
        review(hazard, stored.get(tidy(hazard.code)))

    written = upsert(batch, Hazard.objects, FIELDS, key=["hazard"], within={"line": batch.line}, check=check)
    note_statuses(written)
    if held := [hazard.code for _, hazard, changes in written if changes and hazard.awaits_confirmation]:
        eased = "A lower rating or a higher threshold counts once a second person confirms it"
        batch.table.warn(None, f"{eased}: {', '.join(held[:20])}{'…' * (len(held) > 20)}.")


def _matrices(batch: Batch, stored: Mapping[str, Hazard]) -> dict[str, Matrix | None]:
    """The matrix on which each row's rating is read."""
    adopted, found = matrix_of(batch.line), {}
    used = [each.matrix for each in Adoption.objects.filter(line=batch.line).select_related("matrix")]
    known = {name_of(matrix): matrix for matrix in (*used, None)}
    for row in batch:
        hazard, name = stored.get(row["hazard"]), row.get("matrix")
        usual = hazard.matrix if hazard and hazard.is_bound else adopted
        found[row["hazard"]] = known.get(name, usual) if name else usual
        if name and name not in known:
            batch.table.refuse(row, "matrix", f"Line {batch.line} has used only: {', '.join(known)}.")
        elif hazard and found[row["hazard"]] != usual:
            batch.table.refuse(row, "matrix", f"It is on {name_of(usual)}. Move it on the hazard's page.")
    return found


def hazard_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    for hazard in with_status_and_risk(
        Hazard.objects.filter(line=scope.line).order_by(Natural("code"), "id")
    ).prefetch_related("assets", "matrix"):
        yield {name: getattr(hazard, field) for name, field in FIELDS.items()} | {
            "assets": list(hazard.assets.all()),
            "matrix": name_of(hazard.matrix) if hazard.is_bound else "",
            "risk": hazard.risk,
            "status": hazard.status,
            "current_rating": hazard.current.code,
        }


register(
    Kind(
        "hazards",
        "Hazard log",
        columns=COLUMNS,
        derived=["risk", "status", "current_rating"],
        rows=hazard_rows,
        apply=import_hazards,
        importers=(Role.SAFETY,),
        resource="hazards",
    )
)
