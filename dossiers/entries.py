"""Each kind of record as a dossier holds it. Dossiers embed these fields, so their names must last."""

from typing import Any

from analyses.models import Run
from assets.models import Line
from dossiers.proof import Json
from hazards.findings import rule_label
from hazards.models import Finding, Hazard, with_status
from maintenance.due import Due
from maintenance.models import PeriodicTest
from records.display import plain
from records.models import Change, Evidence, Record
from records.signing import signatures_of

STATUSES = ["open", "dismissed", "closed"]
# A standard dossier shows this many checks of each finding; a full one shows them all.
RECENT_CHECKS = 4


def hazard(record: Hazard) -> Json:
    return {
        "hazard": record.code,
        "title": record.title,
        "description": record.description,
        "category": record.category,
        "source": record.source,
        "owner": record.owner,
        "risk": record.risk,
        "rating": "".join(record.rating),
        "status": record.status,
        "findings": [finding.code for finding in record.findings.all()],
        "controls": [
            {"title": each.title, "due": plain(each.due), "verified": plain(each.verified_at, record.zone)}
            for each in record.controls.all()
        ],
        "signatures": _signatures(record),
    }


def findings(line: Line, full: bool) -> list[Json]:
    """Open ones first, each with the evidence that it has had, oldest first."""
    found = sorted(
        with_status(line.findings.prefetch_related("hazards", "evidence__lapses")),
        key=lambda finding: (STATUSES.index(finding.status), finding.rule, finding.pk),
    )
    logged = Change.objects.filter(table_name=Finding._meta.db_table, row_id__in=[each.pk for each in found])
    owner = {evidence: finding for finding, evidence in logged.values_list("row_id", "data__evidence_id")}
    checks: dict[int, list[Evidence]] = {each.pk: [] for each in found}
    for evidence in Evidence.objects.filter(pk__in=owner).order_by("pk").prefetch_related("pins"):
        checks[owner[evidence.pk]].append(evidence)
    return [_finding(each, checks[each.pk], line, full) for each in found]


def run(record: Run) -> Json:
    return {
        "run": record.pk,
        "service": record.service,
        "title": str(record),
        "at": plain(record.at, record.zone),
        "summary": record.summary,
        "current": bool(record.evidence and record.evidence.current),
        "method_version": record.method_version,
        "inputs": record.inputs,
        "files": record.files,
        "results": record.results,
    }


def due(row: Due) -> Json:
    dates = {"last_passed": plain(row.last_passed), "due": plain(row.due)}
    return {
        "asset": row.asset.code,
        "procedure": row.procedure,
        **dates,
        "status": row.status,
        "reason": row.reason,
    }


def test(record: PeriodicTest, verdict: str, reason: str) -> Json:
    return {
        "asset": record.asset.code,
        "procedure": record.procedure,
        "performed": plain(record.day),
        "tester": record.tester,
        "origin": record.origin,
        "readings": [f"{name} {value}" for name, value in sorted(record.readings.items())],
        "verdict": verdict,
        "reason": reason,
    }


def _finding(record: Any, checks: list[Evidence], line: Line, full: bool) -> Json:
    shown = checks if full else checks[-RECENT_CHECKS:]
    return {
        "finding": record.code,
        "rule": record.rule,
        "check": rule_label(record),
        "subject": record.subject,
        "status": record.status,
        "evidence": record.evidence.summary,
        "hazards": [str(each) for each in record.hazards.all()],
        "earlier_checks": len(checks) - len(shown),
        "checks": [_check(each, line) for each in shown],
        "lapses": [str(lapse) for lapse in record.evidence.lapses.all()],
        "signatures": _signatures(record)[-1:] if record.status == "dismissed" else [],
    }


def _check(evidence: Evidence, line: Line) -> Json:
    read = [
        f"{pin.label} (version {pin.versions[str(pin.key)]})"
        if pin.column_name == "id" and pin.versions
        else pin.label
        for pin in evidence.pins.all()
    ]
    return {
        "evidence": evidence.pk,
        "at": plain(evidence.at, line.zone),
        "verdict": evidence.verdict,
        "summary": evidence.summary,
        "read": read,
        "files": evidence.files,
    }


def _signatures(record: Record) -> list[str]:
    return [f"{each} on {plain(each.at, record.zone)}: {each.why}" for each in signatures_of(record)]
