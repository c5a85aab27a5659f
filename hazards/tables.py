"""The hazard log and the findings, as tables."""

from collections.abc import Iterator
from typing import Any

from assets.models import Asset
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from hazards.models import Hazard, with_status
from hazards.risk import Probability, Severity
from records.models import is_current
from records.roles import Role
from tabular import Choice, List, Text

_SEVERITIES = {
    each.value: [each.label, each.name, numeral]
    for each, numeral in zip(Severity, ("I", "II", "III", "IV"), strict=True)
}
COLUMNS = [
    Text("hazard", required=True, aliases=["hazard id", "hazard no", "hazard number", "id"]),
    Text("title", help="Required for a new hazard."),
    Text("category"),
    Choice("severity", _SEVERITIES),
    Choice(
        "probability", {each.value: [each.label, each.name] for each in Probability}, aliases=["likelihood"]
    ),
    Text("owner"),
    List("assets", aliases=["asset"]),
    Text("description"),
    Text("causes"),
    Text("effects"),
    Text("mishap"),
    Text("source"),
]
FIELDS = {column.name: column.name for column in COLUMNS} | {"hazard": "code"}


def import_hazards(batch: Batch) -> None:
    assets = {asset.code: asset for asset in Asset.objects.filter(line=batch.line)}
    batch.resolve("assets", assets, f"There is no such asset on line {batch.line}.")
    upsert(batch, Hazard.objects, FIELDS, key=["hazard"], within={"line": batch.line})


def hazard_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    for hazard in Hazard.objects.filter(line=scope.line).prefetch_related("assets", "controls", "decisions"):
        row = {name: getattr(hazard, field) for name, field in FIELDS.items()}
        yield row | {"assets": list(hazard.assets.all()), "risk": hazard.risk, "status": hazard.status}


def finding_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    findings = with_status().filter(line=scope.line).annotate(current=is_current("evidence"))
    for finding in findings.select_related("evidence").order_by("id"):
        yield {
            "finding": finding.code,
            "rule": finding.rule,
            "subject": finding.subject,
            "status": finding.status,
            "evidence": ("" if finding.current else "Stale: ") + finding.evidence.summary,
        }


register(
    Kind(
        "hazards",
        "Hazard log",
        columns=COLUMNS,
        derived=["risk", "status"],
        rows=hazard_rows,
        apply=import_hazards,
        importers=(Role.SAFETY,),
        resource="hazards",
    )
)
register(
    Kind(
        "findings",
        "Findings",
        derived=["finding", "rule", "subject", "status", "evidence"],
        rows=finding_rows,
        resource="findings",
    )
)
