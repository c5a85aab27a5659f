"""Findings and clearances, as tables for export."""

from collections.abc import Iterator

from django.db.models import Prefetch

from exchange.batches import Scope
from exchange.kinds import Kind, register
from hazards.finding_order import by_danger
from hazards.findings import evidence_in_words, with_evidence
from hazards.models.clearances import OVERTAKEN, Clearance, Improvement, made_by_then
from hazards.models.findings import of_evidence


def finding_rows(scope: Scope) -> Iterator[dict[str, object]]:
    findings = with_evidence().filter(line=scope.line)
    sized = by_danger(findings).annotate(size=of_evidence("size"), size_unit=of_evidence("size_unit"))
    for finding in sized:
        yield {
            "finding": finding.code,
            "rule": finding.rule,
            "subject": finding.subject,
            "status": finding.status,
            "evidence": evidence_in_words(finding),
            "severity": finding.severity,
            "confirmed": finding.confirmed,
            "size": finding.size,
            "size_unit": finding.size_unit,
        }


def clearance_rows(scope: Scope) -> Iterator[dict[str, object]]:
    """A line has those of its own bad news, and of what concerns every line.

    One that is overtaken was never decided, so its status stays `waiting`.
    """
    improvements = Improvement.objects.all()
    if scope.line:
        improvements = improvements.filter(line=scope.line) | improvements.filter(line=None)
    clearances = made_by_then().filter(pk__in=improvements.values("clearance")).select_related("by")
    for clearance in clearances.prefetch_related(Prefetch("improvements", improvements)).order_by("pk"):
        overtaken = clearance.status_then == OVERTAKEN
        yield {
            "clearance": clearance.code,
            "by": clearance.by.username if clearance.by else None,
            "at": clearance.at,
            "effects": [str(each).replace(";", ",") for each in clearance.improvements.all()],
            "status": Clearance.Status.WAITING.value if overtaken else clearance.status_then,
            "why": clearance.why,
            "overtaken": overtaken,
        }


register(
    Kind(
        "findings",
        "Findings",
        derived=[
            "finding",
            "rule",
            "subject",
            "status",
            "evidence",
            "severity",
            "confirmed",
            "size",
            "size_unit",
        ],
        rows=finding_rows,
        resource="findings",
    )
)
register(
    Kind(
        "clearances",
        "Clearances",
        derived=["clearance", "by", "at", "effects", "status", "why", "overtaken"],
        rows=clearance_rows,
        per_line=False,
        resource="clearances",
    )
)
