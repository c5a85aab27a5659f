"""Hazards, findings, runs, coverage and recommendations: what is known only as it was recorded."""

from typing import Any

from django.db.models import Q

from analyses.models import Run
from analyses.runs import latest_runs
from compliance.models import Document, Step
from dossiers.content import entries
from dossiers.content.gathering import clearances, compliance, reporting
from dossiers.integrity.proof import Json
from dossiers.scope import Kind, Scope
from hazards.log.bow_tie import bow_tie
from hazards.matrices.heat_map import matrices
from hazards.models import Control, Occurrence
from hazards.models.status import with_status_and_risk


def gather(scope: Scope) -> Json:
    findings = _findings(scope)
    found: Json = {"files": [], "clearances": clearances.unconfirmed_in(scope, findings)}
    if "findings" not in scope.usual:
        return found
    found["findings"] = entries.findings(scope.line, scope.full, findings)
    found["runs"] = [entries.run(each) for each in _runs(scope, findings)]
    attached = {"findings": [findings]}
    if "hazards" in scope.usual:
        chosen = _hazards(scope, findings)
        related = ("line", "matrix", "findings", "controls", "assets", "decisions")
        hazards = entries.hazards(
            list(with_status_and_risk(chosen).order_by("rank", "code").prefetch_related(*related))
        )
        # One that nobody has rated may be grave, so it comes before those known to be mild.
        hazards.sort(key=lambda each: (not each["grave"], bool(each["risk"]), each["tone"] != "bad"))
        if scope.hazard:
            hazards[0]["bow_tie"] = str(bow_tie(scope.hazard) or "")
        grids = matrices(chosen)
        found |= {"hazards": hazards, "matrix": grids[0], "matrices": grids}
        if not scope.hazard:
            found["reporting"] = reporting.gather(scope.line, scope.asset)
        # A file's name or its hidden details could tell an outsider who reported a hazard in confidence.
        public = chosen.filter(confidential=False)
        attached["hazards"] = [
            public,
            *(model.objects.filter(hazard__in=public) for model in (Control, Occurrence)),
        ]
    if "coverage" in scope.usual:
        found |= compliance.coverage(scope.line)
        attached["coverage"] = [compliance.claims_on(scope.line), Document.objects.filter(line=scope.line)]
    if "recommendations" in scope.usual:
        made = (scope.hazard or scope.line).recommendations.all()
        found["recommendations"] = compliance.recommendations(made)
        attached["recommendations"] = [made, Step.objects.filter(recommendation__in=made)]
    if scope.kind == Kind.LINE:
        found["loose_ends"] = compliance.loose(scope.line)
    for section, owners in attached.items():
        found["files"] += entries.attachments(section, *owners)
    return found


def _with_fleet(scope: Scope) -> list[int]:
    """What is wrong with a fleet, such as its timers, is wrong with each of its cars."""
    return [pk for pk in (scope.asset.pk, scope.asset.fleet_id) if pk] if scope.asset else []


def _findings(scope: Scope) -> Any:
    findings = scope.line.findings.all()
    if scope.hazard:
        return scope.hazard.findings.all()
    if scope.asset:
        return findings.filter(asset__in=_with_fleet(scope))
    if scope.kind == Kind.COVERAGE:
        return compliance.findings_behind(scope.line)
    return findings


def _hazards(scope: Scope, findings: Any) -> Any:
    hazards = scope.line.hazards.all()
    if scope.hazard:
        return type(scope.hazard).everything.filter(pk=scope.hazard.pk)
    if scope.asset:
        touching = hazards.filter(Q(assets__in=_with_fleet(scope)) | Q(findings__in=findings))
        return hazards.filter(pk__in=touching.values("pk"))
    return hazards


def _runs(scope: Scope, findings: Any) -> Any:
    runs = latest_runs().filter(line=scope.line).select_related("evidence").order_by("pk")
    if scope.kind == Kind.LINE:
        return runs
    sources = findings.filter(evidence__source_table=Run._meta.db_table).values("evidence__source_id")
    services = set(Run.objects.filter(pk__in=sources).values_list("service", flat=True))
    claimed = compliance.services_claimed(scope.line) if scope.kind == Kind.COVERAGE else set()
    return runs.filter(service__in=services | claimed)
