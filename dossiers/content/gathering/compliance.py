"""Coverage of requirements, the documents behind it, and recommendations."""

from django.db.models import Q, QuerySet

from analyses.rules import RULES
from assets.models import Line
from compliance.coverage import FUNCTIONS, Part, Row, coverage_by_catalogue
from compliance.loose_ends import loose_ends
from compliance.models import Claim, Document, Recommendation, System
from compliance.recommendations import findings_of, plan_faults, standings
from dossiers.document import whole
from dossiers.document.casework import (
    CoverageRow,
    DocumentEntry,
    Flaw,
    RecommendationEntry,
    Step,
    SystemEntry,
)
from hazards.findings import open_findings
from hazards.models import Finding
from records.framework.display import plain


def claims_on(line: Line) -> QuerySet[Claim]:
    return Claim.objects.filter(system__line=line, system__retired=False)


def services_claimed(line: Line) -> set[str]:
    return {service for named in claims_on(line).values_list("analyses", flat=True) for service in named}


def findings_behind(line: Line) -> QuerySet[Finding]:
    """Those that claims cite, and every open one of the same checks, since each counts against them."""
    claims = claims_on(line)
    cited = Finding.objects.filter(Q(claims__in=claims) | Q(hazards__claims__in=claims))
    checks = {*cited.values_list("rule", flat=True), *(RULES[each].name for each in services_claimed(line))}
    against = open_findings(line=line, rule__in=checks)
    return Finding.objects.filter(Q(pk__in=cited.values("pk")) | Q(pk__in=against.values("pk")))


def gather_coverage(data: whole.Document, line: Line) -> None:
    """Each system against the functions of PTC, and against any other catalogue that has a claim."""
    systems = list(line.systems.all())
    parts = coverage_by_catalogue(systems)
    cited = {claim.pk: claim for claim in claims_on(line).prefetch_related("findings")}
    every = [(system, part) for system in systems for part in parts[system.pk]]
    shown = [(system, part) for system, part in every if part.begun or part.catalogue.code == FUNCTIONS]
    begun = {part.catalogue.pk for _, part in shown}
    others = (str(part.catalogue) for _, part in every if not (part.catalogue.pk in begun or part.benchmark))
    data["systems"] = [_part(system, part, cited) for system, part in shown]
    data["unassessed"] = list(dict.fromkeys(others))
    data["documents"] = [
        _document(each) for each in Document.objects.filter(line=line).select_related("line")
    ]


def recommendations(made: QuerySet[Recommendation]) -> list[RecommendationEntry]:
    listed = list(made.prefetch_related("line", "hazards", "depends_on", "steps"))
    standing = standings(listed)
    return [_recommendation(each, standing[each.pk].status) for each in listed]


def loose(line: Line) -> list[Flaw]:
    return [{"flaw": end.title, "count": end.total} for end in loose_ends(line) if end.total]


def _part(system: System, part: Part, cited: dict[int, Claim]) -> SystemEntry:
    def row(each: Row) -> CoverageRow:
        findings = cited[each.claim.pk].findings.all() if each.claim else []
        return {
            "system": str(system),
            "catalogue": part.catalogue.code,
            "requirement": str(each.requirement),
            "text": each.requirement.text,
            "status": each.status,
            "means": each.claim.means if each.claim else "",
            "reason": each.reason,
            "findings": [finding.code for finding in sorted(findings, key=lambda each: each.pk)],
        }

    return {
        "name": str(system),
        "catalogue": part.catalogue.code,
        "catalogue_title": part.catalogue.title,
        "catalogue_source": part.catalogue.source,
        "benchmark": part.benchmark,
        "source": system.source,
        "coverage": [row(each) for each in part.rows],
    }


def _document(document: Document) -> DocumentEntry:
    return {
        "document": document.code,
        "title": document.title,
        "reference": document.reference,
        "expires": plain(document.expires_on),
        "status": document.status,
    }


def _recommendation(record: Recommendation, status: str) -> RecommendationEntry:
    return RecommendationEntry(
        recommendation=record.code,
        title=record.title,
        source=record.source,
        actions=record.actions,
        progress=record.progress,
        responsible=record.responsible,
        due=plain(record.due),
        depends_on=[each.code for each in record.depends_on.all()],
        hazards=[hazard.code for hazard in record.hazards.all()],
        open_findings=findings_of(record).filter(status="open").count(),
        steps=[
            Step(
                title=step.title,
                responsible=step.responsible,
                status=step.status,
                due=plain(step.due),
                done=plain(step.done_on),
            )
            for step in record.steps.all()
        ],
        plan_faults=plan_faults(record),
        status=status,
    )
