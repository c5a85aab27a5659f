"""Coverage as a table: the claims go in, and every requirement's status comes out."""

from collections.abc import Iterator
from typing import Any

from compliance.coverage import coverage_of
from compliance.models import Claim, Requirement, System
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from records.roles import Role
from tabular import Choice, Text

_SAYS = {
    Claim.Says.MET.value: ["yes"],
    Claim.Says.PARTIAL.value: ["partly met", "partially met"],
    Claim.Says.NOT_MET.value: ["no"],
    Claim.Says.NOT_APPLICABLE.value: ["n/a"],
}
COLUMNS = [
    Text("system", required=True, longest=60, help="Unknown systems are created."),
    Text("requirement", required=True, aliases=["citation"]),
    Choice("claim", _SAYS, required=True, blank=True, help="Empty where nothing is claimed."),
    Text("means"),
]


def import_coverage(batch: Batch) -> None:
    systems = {system.code: system for system in System.objects.filter(line=batch.line)}
    for code in dict.fromkeys(row["system"] for row in batch if row["system"] not in systems):
        systems[code] = System.objects.create(line=batch.line, code=code)
        batch.created("systems", code)
    requirements = {each.code: each for each in Requirement.objects.all()}
    batch.resolve("system", systems, "There is no such system.")
    batch.resolve("requirement", requirements, "It is not in the catalogue. Write it as 236.1005(a)(1)(i).")
    claims = Claim.objects.filter(system__line=batch.line)
    _pass_over_unclaimed(batch, set(claims.values_list("system", "requirement")))
    upsert(batch, claims, {column.name: column.name for column in COLUMNS}, key=["system", "requirement"])


def _pass_over_unclaimed(batch: Batch, claimed: set[tuple[int, int]]) -> None:
    """An export lists the requirements that have no claim too, and those rows must read back."""
    for row in batch:
        if row["claim"] is not None:
            continue
        if (row["system"].pk, row["requirement"].pk) in claimed:
            batch.table.refuse(row, "claim", "A claim is on record. To withdraw it, retire it on its page.")
        elif row.get("means"):
            batch.table.refuse(row, "claim", "A row that gives means needs a claim.")
        else:
            batch.report.unchanged += 1
    batch.table.rows = [row for row in batch if row["claim"] is not None]


def coverage_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    for system in System.objects.filter(line=scope.line):
        for requirement, claim, status, _ in coverage_of(system):
            stated = {"claim": claim.claim, "means": claim.means} if claim else {}
            yield {"system": system.code, "requirement": requirement.code, "status": status, **stated}


register(
    Kind(
        "coverage",
        "Coverage of requirements",
        columns=COLUMNS,
        derived=["status"],
        rows=coverage_rows,
        apply=import_coverage,
        importers=(Role.SAFETY,),
        resource="systems",
    )
)
