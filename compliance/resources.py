"""The pages and API of requirements, coverage and recommendations."""

from collections import Counter
from typing import Any

from django.core.exceptions import ValidationError
from django.template.loader import render_to_string
from django.urls import reverse

from compliance.coverage import coverage_of, exempt, judge
from compliance.models import Claim, Recommendation, Requirement, System
from compliance.recommendations import blockers, findings_of, prerequisites, status_of
from compliance.trace import picture, statuses_on_record
from hazards.forms import OneLineForm
from hazards.models import Finding, Hazard
from records import effects, shell
from records.forms import form_for
from records.resource import Action, Resource, Value, register
from records.roles import Role

SAFETY = (Role.SAFETY,)


class ClaimForm(OneLineForm):
    class Meta:
        model = Claim
        fields = ["system", "requirement", "claim", "means", "findings"]


class RecommendationForm(OneLineForm):
    class Meta:
        model = Recommendation
        fields = [
            "line",
            "code",
            "title",
            "addressee",
            "source",
            "actions",
            "responsible",
            "due",
            "approved_on",
            "progress",
            "depends_on",
            "hazards",
            "findings",
        ]

    def clean_depends_on(self) -> list[Recommendation]:
        chosen = self.cleaned_data["depends_on"]
        if self.record and self.record in prerequisites(chosen):
            raise ValidationError(f"That would make {self.record} wait for itself.")
        return chosen


def tally(system: System) -> str:
    counts = Counter(row.status.replace("_", " ") for row in coverage_of(system))
    return ", ".join(f"{count} {status}" for status, count in counts.most_common())


def statuses(system: System) -> dict[str, str]:
    return {row.requirement.code: row.status for row in coverage_of(system)}


register(
    Resource(
        model=System,
        slug="systems",
        title="Coverage",
        section="Compliance",
        intro="How far each train control system covers 49 CFR 236.1005(a).",
        columns=["code", "line", "tally", "is_benchmark"],
        values=[
            Value("tally", "Coverage", get=tally),
            Value("is_benchmark", "Benchmark only", "flag"),
            Value("coverage", "Status by requirement", "json", statuses),
        ],
        facts=["line", "tally", "source"],
        filters=["line"],
        search=["code"],
        writers=SAFETY,
        form=form_for(System, "line", "code", "source"),
    )
)
register(
    Resource(
        model=Claim,
        slug="claims",
        columns=["label", "claim", "status", "means"],
        values=[
            Value("status", "Status", "status", lambda claim: judge(claim)[0]),
            Value("reason", "Because", get=lambda claim: judge(claim)[1]),
        ],
        filters=["system", "requirement"],
        writers=SAFETY,
        form=ClaimForm,
        parent="system",
        attachments=True,
        actions=[
            Action(
                name="exempt",
                label="Sign as not applicable",
                run=exempt,
                roles=(Role.SAFETY, Role.MANAGER),
                signed=True,
                offered=lambda claim: claim.claim == Claim.Says.NOT_APPLICABLE,
            )
        ],
    )
)
register(
    Resource(
        model=Requirement,
        slug="requirements",
        section="Compliance",
        intro="Paraphrased, from the rule as amended in 2016. The regulation's own text governs.",
        columns=["code", "text"],
        search=["code", "text"],
    )
)
register(
    Resource(
        model=Recommendation,
        slug="recommendations",
        section="Compliance",
        intro="One is ready to close when none of its findings, or those of its hazards, is open.",
        columns=["code", "line", "status", "title"],
        values=[
            Value("status", "Status", "status", status_of),
            Value("blockers", "Waits for", "records", blockers),
        ],
        facts=[
            "status",
            "blockers",
            "line",
            "title",
            "addressee",
            "actions",
            "responsible",
            "due",
            "approved_on",
            "progress",
            "depends_on",
            "hazards",
            "source",
        ],
        filters=["line"],
        search=["code", "title"],
        writers=SAFETY,
        form=RecommendationForm,
        attachments=True,
    )
)


@shell.panel(System, "Coverage of 49 CFR 236.1005(a)")
def coverage(request: Any, system: System) -> str:
    context = {"system": system, "rows": coverage_of(system), "can_claim": request.user.holds(*SAFETY)}
    return render_to_string("compliance/coverage.html", context)


@shell.panel(Requirement, "Claims")
def claims(request: Any, requirement: Requirement) -> str:
    return shell.related(request, "claims", add=True, requirement=requirement)


@shell.panel(Recommendation, "Findings")
def findings(request: Any, recommendation: Recommendation) -> str:
    return shell.related(request, "findings", pk__in=findings_of(recommendation).values("pk"))


@shell.panel(Hazard, "Recommendations")
def recommendations(request: Any, hazard: Hazard) -> str:
    return shell.related(request, "recommendations", hazards=hazard)


@shell.card(Role.SAFETY, Role.MANAGER, Role.AUDITOR, order=60)
def gaps(request: Any) -> shell.Work:
    judged = ((claim, *judge(claim)) for claim in Claim.objects.filter(system__retired=False))
    items = [
        shell.Link(str(c), c.get_absolute_url(), why)
        for c, status, why in judged
        if status in ("gap", "stale")
    ]
    return shell.Work("Coverage gaps", len(items), reverse("systems-list"), items[:5])


for traced in (Claim, Recommendation, Hazard, Finding):
    shell.panel(traced, "Trace", order=70)(lambda request, record: picture(record))
effects.watch(statuses_on_record)
