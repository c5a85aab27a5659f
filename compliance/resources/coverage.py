"""The pages and API of systems and their claims."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.template.loader import render_to_string

from assets.forms import staying
from assets.models import Line
from compliance.coverage import (
    FUNCTIONS,
    STATUSES,
    assess_all,
    claims_in_use,
    coverage_by_catalogue,
    exempt,
    judge_all,
    sign_relevance,
    why_not_sign,
)
from compliance.forms import ClaimForm, save_claim
from compliance.models import Claim, Document, Requirement, System
from compliance.terms import terms_of
from hazards.log.filters import words
from hazards.models import Hazard
from hazards.resources.notes import COMMENT, comments_on, discuss
from records.evidence.terms import Term
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.forms import form_for
from records.framework.listing import Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.remembering import remembered_plain
from records.roles import Role
from records.signed_in import SignedInRequest

SAFETY = (Role.SAFETY,)


def load_coverage(systems: list[Any]) -> None:
    parts = coverage_by_catalogue(systems)
    for system in systems:
        system.parts = parts[system.pk]


def load_verdicts(claims: list[Any]) -> None:
    assessed = assess_all(claims)
    for claim in claims:
        claim.assessment = assessed[claim.pk]
        claim.verdict = claim.assessment.verdict
        claim.status = claim.verdict.status


def tally(system: Any) -> str:
    return "".join(part.tally for part in system.parts if part.catalogue.code == FUNCTIONS)


def other_tallies(system: Any) -> str:
    begun = [part for part in system.parts if part.catalogue.code != FUNCTIONS and part.begun]
    return "; ".join(f"{part.catalogue.code}: {part.tally}" for part in begun) or "Not assessed"


def statuses(system: Any) -> dict[str, str]:
    return {row.requirement.code: row.status for part in system.parts for row in part.rows}


def counts(system: Any) -> dict[str, dict[str, int]]:
    return {part.catalogue.code: part.counts for part in system.parts}


class ClaimFilters(Filters):
    line = RecordFilter(field_name="system__line", label="Line", queryset=Line.objects.all())
    status = django_filters.ChoiceFilter(
        label="Status", choices=words(*STATUSES, "gap_or_stale"), method="by_status"
    )

    class Meta:
        model = Claim
        fields = ["system", "requirement"]

    def by_status(self, rows: QuerySet[Claim], name: str, status: str) -> QuerySet[Claim]:
        verdicts = judge_all(rows.filter(system__retired=False).prefetch_related(None))
        return rows.filter(
            pk__in=[pk for pk, each in verdicts.items() if each.status in status.split("_or_")]
        )


register(
    Resource(
        model=System,
        slug="systems",
        title="Coverage",
        section="Compliance",
        intro="How far each train control system covers each catalog. A statement alone is never “met”.",
        columns=["code", "line", "tally", "is_benchmark", "others"],
        values=[
            Value("tally", "49 CFR 236.1005(a)", get=tally),
            Value("others", "Other catalogs", get=other_tallies),
            Value("is_benchmark", "Benchmark only", "flag"),
            Value("coverage", "Status by requirement", "json", statuses),
            Value("counts", "Statuses by catalog", "json", counts),
        ],
        facts=["line", "tally", "others", "source"],
        prepare=load_coverage,
        filters=["line"],
        search=["code"],
        writers=SAFETY,
        form=staying(form_for(System, "line", "code", "source"), "line"),
    )
)
CLAIMS = register(
    Resource(
        model=Claim,
        slug="claims",
        columns=["label", "stated", "status", "means"],
        values=[
            Value("status", "Status", "status"),
            Value("stated", "Stated as", get=Claim.get_claim_display),
            Value("reason", "Because", get=lambda claim: claim.verdict.reason),
            Value("lacking", "Terms that are lacking", "json", lambda claim: claim.assessment.lacking),
            Value("text", "It asks", get=lambda claim: claim.requirement.text),
            Value(
                "evidence",
                "Evidence",
                "json",
                lambda claim: [each._asdict() for each in claim.verdict.evidence],
            ),
        ],
        facts=["status", "system", "requirement", "text", "stated", "means", "hazards"],
        rows=lambda: Claim.objects.prefetch_related("system__line", "requirement"),
        rows_are_steady=True,
        prepare=load_verdicts,
        filters=ClaimFilters,
        history=lambda claim: [comments_on(claim)],
        writers=SAFETY,
        form=ClaimForm,
        save=save_claim,
        parent="system",
        attachments=True,
        actions=[
            Action(
                name="exempt",
                label="Sign as not applicable",
                run=exempt,
                barred=why_not_sign,
                roles=(Role.SAFETY, Role.MANAGER),
                signed=True,
                offered=lambda claim: claim.verdict.status == "not_assessed",
            ),
            Action(
                name="relevant",
                label="Sign the evidence as relevant",
                help="As the reason, say how the evidence that is not yet counted bears on the requirement.",
                run=sign_relevance,
                barred=why_not_sign,
                roles=(Role.SAFETY, Role.MANAGER),
                signed=True,
                offered=lambda claim: claim.assessment.not_counted,
            ),
            COMMENT,
        ],
    )
)
extensions.menu("Compliance", "Systems side by side", "comparison")
declare_tone("neutral", "not_counted")
declare_tone("warn", "unconfirmed")
discuss(Claim)


@extensions.panel(System, "Coverage")
def coverage(request: SignedInRequest, system: System) -> str:
    context = {"system": system, "functions": FUNCTIONS, "can_claim": request.user.holds(*SAFETY)}
    return render_to_string("compliance/coverage.html", context)


@extensions.panel(Claim, "Why it has this status", order=10)
def why(request: SignedInRequest, claim: Any) -> str:
    catalogue = claim.requirement.catalogue
    context = {"claim": claim, "benchmark": catalogue and catalogue.is_benchmark_on(claim.line)}
    if claim.claim in (Claim.Says.MET, Claim.Says.PARTIAL):
        terms, lacking = terms_of(claim.requirement, claim.line), claim.assessment.lacking
        context["terms"] = [(term.label, getattr(terms, term), lacking.get(term)) for term in Term]
    return render_to_string("compliance/why.html", context)


@extensions.panel(Requirement, "Claims")
def claims(request: SignedInRequest, requirement: Requirement) -> str:
    return extensions.related(request, "claims", add=True, requirement=requirement)


@extensions.panel(Document, "Claims that rest on it")
def resting(request: SignedInRequest, document: Document) -> str:
    return extensions.related(request, "claims", documents=document)


@extensions.panel(Hazard, "Requirements")
def hazard_claims(request: SignedInRequest, hazard: Hazard) -> str | None:
    return extensions.related_if_any(request, "claims", hazards=hazard)


@extensions.card(Role.SAFETY, Role.MANAGER, Role.AUDITOR, order=14)
def gaps(request: SignedInRequest) -> extensions.Work:
    return _gaps()


@remembered_plain
def _gaps() -> extensions.Work:
    verdicts = judge_all(every := claims_in_use())
    found = [(claim, status) for claim in every if (status := verdicts[claim.pk].status) in ("gap", "stale")]
    found.sort(key=lambda pair: pair[1] != "stale")
    items = [extensions.Link(str(claim), claim.get_absolute_url(), status) for claim, status in found[:5]]
    return extensions.Work("Coverage gaps", len(found), f"{CLAIMS.url()}?status=gap_or_stale", items)
