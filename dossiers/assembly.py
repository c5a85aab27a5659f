"""Gathers what a line's dossier says. Every status comes from the function that the pages use."""

from collections import Counter
from typing import Any

from assets.models import Line
from compliance.coverage import coverage_of
from compliance.recommendations import findings_of, status_of
from hazards.findings import rule_label
from hazards.matrix import matrix
from hazards.models import Finding, with_status
from maintenance.due import due_list
from records import clock
from records.models import Change, Evidence
from records.signing import signatures_of

RISKS = ["High", "Serious", None, "Medium", "Low", "Eliminated"]
STATUSES = ["open", "dismissed", "closed"]
# A standard dossier shows this many checks of each finding; a full one shows them all.
RECENT_CHECKS = 4


def assemble(line: Line, full: bool) -> dict[str, Any]:
    findings = sorted(
        with_status(line.findings.prefetch_related("hazards", "evidence__lapses")),
        key=lambda finding: (STATUSES.index(finding.status), finding.rule, finding.pk),
    )
    _add_checks(findings, full)
    hazards = sorted(line.hazards.prefetch_related("findings"), key=lambda hazard: RISKS.index(hazard.risk))
    due = due_list(line)
    systems = [(system, coverage_of(system)) for system in line.systems.all()]
    recommendations = [
        (each, status_of(each), findings_of(each).filter(status="open").count())
        for each in line.recommendations.prefetch_related("hazards")
    ]
    return {
        "line": line,
        "zone": line.zone,
        "now": clock.now(line.zone),
        "full": full,
        "hazards": hazards,
        "matrix": matrix(hazards),
        "risks": Counter(hazard.risk or "unrated" for hazard in hazards),
        "findings": findings,
        "finding_counts": Counter(finding.status for finding in findings),
        "open_by_check": Counter(f.check_label for f in findings if f.status == "open").most_common(),
        "due": [row for row in due if full or row.status != "ok"],
        "due_counts": Counter(row.status for row in due).most_common(),
        "systems": [
            (system, rows, Counter(row.status for row in rows).most_common()) for system, rows in systems
        ],
        "recommendations": recommendations,
        "recommendation_counts": Counter(status for _, status, _ in recommendations).most_common(),
    }


def _add_checks(findings: list[Any], full: bool) -> None:
    """Give each finding the evidence that it has had, oldest first."""
    changes = Change.objects.filter(table_name=Finding._meta.db_table, row_id__in=[f.pk for f in findings])
    owner = {evidence: finding for finding, evidence in changes.values_list("row_id", "data__evidence_id")}
    checks: dict[int, list[Evidence]] = {finding.pk: [] for finding in findings}
    for evidence in Evidence.objects.filter(pk__in=owner).order_by("pk").prefetch_related("pins"):
        checks[owner[evidence.pk]].append(evidence)
    for finding in findings:
        finding.check_label = rule_label(finding)
        finding.checks = checks[finding.pk] if full else checks[finding.pk][-RECENT_CHECKS:]
        finding.earlier = len(checks[finding.pk]) - len(finding.checks)
        finding.dismissal = signatures_of(finding).last() if finding.status == "dismissed" else None
