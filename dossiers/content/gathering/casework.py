"""Hazards, findings, runs, coverage and recommendations: what is known only as it was recorded."""

from collections import Counter
from collections.abc import Iterator

from django.db.models import Q, QuerySet

from analyses.kinds import ANALYSES
from analyses.methods import method_of
from analyses.models import Run
from analyses.runs import latest_runs
from compliance.models import Document as Paperwork
from compliance.models import Step
from dossiers.content import words
from dossiers.content.gathering import (
    clearances,
    compliance,
    files,
    findings,
    hazards,
    leads,
    overview,
    owners,
    reporting,
    work,
)
from dossiers.document.casework import Json, Option, RunEntry
from dossiers.document.whole import Document
from dossiers.scope import Kind, Scope
from hazards.log.bow_tie import bow_tie
from hazards.matrices.heat_map import matrices
from hazards.models import Control, Finding, Hazard, Occurrence
from hazards.models.status import with_status_and_risk
from records.framework.display import plain


def gather(data: Document, scope: Scope) -> None:
    gather_standing(data, scope)
    owners.name_in_full(data)
    found = _findings(scope)
    data["clearances"] = clearances.unconfirmed_in(scope, found)
    if "findings" not in scope.usual:
        return
    data["runs"] = [_run(each) for each in _runs(scope, found)]
    data["options"] = _options(scope, data["runs"])
    data["files"] += files.attached("findings", [found])
    if "work" in scope.usual:
        work.gather(data, scope, found)
    if "leads" in scope.usual:
        data["leads"] = leads.entries(scope, _codes(scope, data))
    if scope.kind == Kind.LINE:
        data["indicators"] = overview.indicators_of(scope)
        data["loose_ends"] = compliance.loose(scope.line)


def gather_standing(data: Document, scope: Scope) -> None:
    """All that has a status to compare with another dossier's."""
    if "findings" not in scope.usual:
        return
    found = _findings(scope)
    data["findings"] = findings.entries(scope.line, found, scope.full)
    if "hazards" in scope.usual:
        _gather_hazards(data, scope, _hazards(scope, found))
    if "coverage" in scope.usual:
        compliance.gather_coverage(data, scope.line)
        holders = [compliance.claims_on(scope.line), Paperwork.objects.filter(line=scope.line)]
        data["files"] += files.attached("coverage", holders)
    if "recommendations" in scope.usual:
        made = (scope.hazard or scope.line).recommendations.all()
        data["recommendations"] = compliance.recommendations(made)
        steps = Step.objects.filter(recommendation__in=made)
        data["files"] += files.attached("recommendations", [made, steps])


def _gather_hazards(data: Document, scope: Scope, chosen: QuerySet[Hazard]) -> None:
    reporting.gather(data, scope, chosen)
    related = ("line", "matrix", "findings", "controls", "assets", "decisions")
    ranked = with_status_and_risk(chosen).order_by("rank", "code").prefetch_related(*related)
    data["hazards"] = hazards.entries(list(ranked), data["occurrences"])
    # One that nobody has rated may be grave, so it comes before those known to be mild.
    data["hazards"].sort(key=lambda each: (not each["grave"], bool(each["risk"]), each["tone"] != "bad"))
    if scope.hazard:
        data["hazards"][0]["bow_tie"] = str(bow_tie(scope.hazard) or "")
    data["matrices"] = matrices(chosen)
    data["matrix"] = data["matrices"][0]
    # A file's name or its hidden details could tell an outsider who reported a hazard in confidence.
    public = chosen.filter(confidential=False)
    data["files"] += files.attached("hazards", [public, Control.objects.filter(hazard__in=public)])
    told = Occurrence.objects.filter(pk__in=[each["occurrence"] for each in data["occurrences"]])
    data["files"] += files.attached("occurrences", [told.exclude(hazard__confidential=True)])


def _with_fleet(scope: Scope) -> list[int]:
    """What is wrong with a fleet, such as its timers, is wrong with each of its cars."""
    return [pk for pk in (scope.asset.pk, scope.asset.fleet_id) if pk] if scope.asset else []


def _codes(scope: Scope, data: Document) -> set[str] | None:
    if scope.hazard:
        return {*data["hazards"][0]["assets"], *(each["asset"] for each in data["findings"])}
    if scope.asset:
        return {each.code for each in (scope.asset, scope.asset.fleet) if each}
    return None


def _findings(scope: Scope) -> QuerySet[Finding]:
    if scope.hazard:
        return scope.hazard.findings.all()
    if scope.asset:
        return scope.line.findings.filter(asset__in=_with_fleet(scope))
    if scope.kind == Kind.COVERAGE:
        return compliance.findings_behind(scope.line)
    return scope.line.findings.all()


def _hazards(scope: Scope, found: QuerySet[Finding]) -> QuerySet[Hazard]:
    if scope.hazard:
        return Hazard.everything.filter(pk=scope.hazard.pk)
    if scope.asset:
        touching = scope.line.hazards.filter(Q(assets__in=_with_fleet(scope)) | Q(findings__in=found))
        return scope.line.hazards.filter(pk__in=touching.values("pk"))
    return scope.line.hazards.all()


def _runs(scope: Scope, found: QuerySet[Finding]) -> QuerySet[Run]:
    runs = latest_runs().filter(line=scope.line).select_related("evidence").order_by("pk")
    if scope.kind == Kind.LINE:
        return runs
    sources = found.filter(evidence__source_table=Run._meta.db_table).values("evidence__source_id")
    services = set(Run.objects.filter(pk__in=sources).values_list("service", flat=True))
    claimed = compliance.services_claimed(scope.line) if scope.kind == Kind.COVERAGE else set()
    return runs.filter(service__in=services | claimed)


def _run(record: Run) -> RunEntry:
    return RunEntry(
        run=record.pk,
        service=record.service,
        title=str(record),
        at=plain(record.at, record.zone),
        summary=record.summary,
        current=bool(record.evidence and record.evidence.current),
        method_version=record.method_version,
        inputs=record.inputs,
        files=record.files,
        results=record.results,
    )


def _options(scope: Scope, runs: list[RunEntry]) -> list[Option]:
    """The answer of the newest comparison of braking scenarios. It closes nothing, and says so."""
    if not any(run["service"] == "braking" for run in runs):
        return []
    tried = scope.line.runs.filter(what_if=True, service="braking", results__has_key="smallest_set").first()
    if tried is None or not tried.results.get("scenarios"):
        return []
    answers = method_of(tried.service).sheet(tried.inputs, tried.results).answers
    caution = (
        f"That is from a what-if run of {words.day(tried.at.astimezone(tried.zone))}, and closes nothing."
    )
    text = " ".join([*answers, *_each_alone(tried.results), caution])
    return [Option(rule=ANALYSES[tried.service].rule, text=text)]


def _each_alone(results: Json) -> Iterator[str]:
    """Where the best choice is several changes, what each of them does by itself."""
    for choice in results["smallest_set"]:
        if len(choice["changes"]) > 1:
            short = Counter(
                row["scenario"]
                for row in results["scenarios"]
                if row["fleet"] == choice["fleet"] and row["verdict"] == "fail"
            )
            best_first = sorted(choice["changes"], key=short.__getitem__)
            yield f"Alone, {words.joined([f'“{name}” leaves {short[name]:,} short' for name in best_first])}."
