"""The pages and API of recommendations and their corrective actions."""

from dataclasses import replace
from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string

from assets.forms import staying
from compliance import corrective_actions
from compliance.forms import RecommendationForm, StepForm, save_recommendation
from compliance.models import Recommendation, Step
from compliance.recommendations import (
    STATUSES,
    Progress,
    close,
    findings_of,
    plan_faults,
    standings,
    waiting_changes,
    why_not_close,
)
from hazards.log.filters import OwnedFilters, words, yes_or_no
from hazards.log.forms import refuse_twin
from hazards.log.life_cycle import VERIFIERS
from hazards.log.owners import may_own, owned_by
from hazards.models import Finding, Hazard
from hazards.resources.cards import link_to, work
from hazards.resources.notes import COMMENT, comments_on, discuss
from hazards.risk import DECIDERS
from records import clock
from records.framework import extensions
from records.framework.forms import RecordForm
from records.framework.listing import Filters
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.remembering import recall, remembered
from records.roles import STAFF, Role
from records.signed_in import SignedInRequest

SAFETY = (Role.SAFETY,)


def load_standings(recommendations: list[Any]) -> None:
    found = standings(recommendations)
    waited_for = Recommendation.objects.in_bulk({pk for each in found.values() for pk in each.blockers})
    for each in recommendations:
        each.status, each.blocking = found[each.pk]
        each.blockers = [waited_for[pk] for pk in found[each.pk].blockers]


def actions_done(recommendation: Recommendation) -> str:
    steps = recommendation.steps.all()
    return f"{sum(step.status == 'done' for step in steps)} of {len(steps)}" if steps else ""


class RecommendationFilters(Filters):
    status = django_filters.ChoiceFilter(label="Status", choices=words(*STATUSES), method="by_status")
    unowned = yes_or_no("Nobody responsible", lambda: Q(responsible=""))

    class Meta:
        model = Recommendation
        fields = ["line", "hazards"]

    def by_status(self, rows: QuerySet[Recommendation], name: str, status: str) -> QuerySet[Recommendation]:
        found = standings(rows.prefetch_related(None))
        return rows.filter(pk__in=[pk for pk, each in found.items() if each.status == status])


class StepFilters(OwnedFilters):
    owner_field = "responsible"
    done = yes_or_no("Done", lambda: Q(done_on__isnull=False))
    to_verify = yes_or_no("Waits to be verified", lambda: Q(done_on=None, marked_done_on__isnull=False))
    overdue = yes_or_no("Overdue", lambda: Q(done_on=None, due__lt=clock.today()))

    class Meta:
        model = Step
        fields = ["recommendation"]


def save_step(act: Act, form: RecordForm) -> Step:
    refuse_twin(form, "recommendation", "title")
    return form.save()


RECOMMENDATIONS = register(
    Resource(
        model=Recommendation,
        slug="recommendations",
        section="Compliance",
        intro="One is ready to close when no finding of it or its hazards is open, and its actions are done.",
        columns=["code", "line", "status", "title", "actions_done", "responsible", "due"],
        values=[
            Value("status", "Status", "status"),
            Value("blockers", "Waits for", "records"),
            Value("actions_done", "Actions done", get=actions_done),
        ],
        facts=[
            "status",
            "line",
            "title",
            "addressee",
            "actions",
            "responsible",
            "due",
            "approved_on",
            "emergency",
            "progress",
            "depends_on",
            "hazards",
            "stated_status",
            "source",
        ],
        rows=lambda: Recommendation.objects.prefetch_related("steps"),
        rows_are_steady=True,
        prepare=load_standings,
        filters=RecommendationFilters,
        search=["code", "title"],
        history=lambda each: [Step.everything.filter(recommendation=each), comments_on(each)],
        writers=SAFETY,
        form=staying(RecommendationForm, "line"),
        save=save_recommendation,
        attachments=True,
        actions=[
            Action(
                name="close",
                label="Close",
                help="It reopens if one of its findings does. An edit needs a new signature.",
                run=close,
                barred=why_not_close,
                roles=DECIDERS,
                signed=True,
                offered=lambda each: each.status == "ready_to_close",
            ),
            COMMENT,
        ],
    )
)
register(
    Resource(
        model=Step,
        slug="corrective-actions",
        columns=["title", "recommendation", "status", "responsible", "due", "done_on"],
        values=[Value("status", "Status", "status")],
        rows=lambda: Step.objects.prefetch_related("recommendation__line"),
        rows_are_steady=True,
        filters=StepFilters,
        save=save_step,
        search=["title"],
        writers=(Role.SAFETY, Role.ENGINEER),
        form=StepForm,
        parent="recommendation",
        attachments=True,
        actions=[
            Action(
                name="done",
                label="Mark done",
                help="Say what was done. It counts once someone else verifies it.",
                run=corrective_actions.mark_done,
                barred=corrective_actions.why_not_mark_done,
                roles=STAFF,
                offered=lambda each: not (each.done_on or each.marked_done_on),
            ),
            Action(
                name="verify",
                label="Verify",
                help="As the reason, say how you checked that it was done.",
                run=corrective_actions.verify,
                barred=corrective_actions.why_not_verify,
                roles=VERIFIERS,
                signed=True,
                offered=corrective_actions.awaits_verification,
            ),
            Action(
                name="return",
                label="Not done yet",
                help="Its owner is told why.",
                run=corrective_actions.send_back,
                roles=VERIFIERS,
                needs_reason=True,
                offered=corrective_actions.awaits_verification,
            ),
        ],
    )
)
discuss(Recommendation)


def _findings(recommendation: Recommendation) -> list[tuple[int, str, bool]]:
    """Two panels need them."""

    def read() -> list[tuple[int, str, bool]]:
        return list(findings_of(recommendation).values_list("pk", "status", "confirmed"))

    return recall((_findings, recommendation.pk), read)


@extensions.panel(Recommendation, "What blocks it", order=10)
def obstacles(request: SignedInRequest, recommendation: Any) -> str:
    findings = _findings(recommendation)
    still_open = [pk for pk, status, _ in findings if status == "open"]
    context = {
        "status": recommendation.status,
        "open_findings": len(still_open),
        "first_open": Finding.objects.filter(pk__in=still_open[:5]),
        "unconfirmed": sum(status != "open" and not confirmed for _, status, confirmed in findings),
        "clearance": waiting_changes([recommendation.pk]).get(recommendation.pk),
        "steps": [step for step in recommendation.steps.all() if step.status != "done"],
        "blockers": [(each, recommendation.blocking[each.pk]) for each in recommendation.blockers],
        "faults": plan_faults(recommendation),
    }
    return render_to_string("compliance/obstacles.html", context)


@extensions.panel(Recommendation, "Corrective actions", order=20)
def steps(request: SignedInRequest, recommendation: Recommendation) -> str:
    return extensions.related(request, "corrective-actions", add=True, recommendation=recommendation)


@extensions.panel(Recommendation, "Findings")
def findings(request: SignedInRequest, recommendation: Recommendation) -> str:
    return extensions.related(request, "findings", pk__in=[pk for pk, _, _ in _findings(recommendation)])


@extensions.panel(Hazard, "Recommendations")
def recommendations(request: SignedInRequest, hazard: Hazard) -> str | None:
    return extensions.related_if_any(request, "recommendations", hazards=hazard)


@remembered
def _with_progress() -> tuple[list[Recommendation], dict[int, Progress]]:
    every = list(Recommendation.objects.select_related("line").only("code", "version", "line__code"))
    return every, standings(every)


def _in_status(title: str, status: str, tone: str) -> extensions.Work:
    every, found = _with_progress()
    rows = [each for each in every if found[each.pk].status == status]
    url = link_to("recommendations", f"status={status}")
    return work(title, rows, url, lambda each: each.line, tone, len(rows))


@extensions.card(*DECIDERS, order=15)
def ready(request: SignedInRequest) -> extensions.Work:
    return replace(_in_status("Recommendations ready to close", "ready_to_close", "neutral"), step="Close")


@extensions.card(*DECIDERS, Role.AUDITOR, order=15)
def back_again(request: SignedInRequest) -> extensions.Work:
    return _in_status("Recommendations reopened", "reopened", "bad")


def _steps(title: str, which: Q, query: str, tone: str) -> extensions.Work:
    rows, url = Step.objects.filter(which, done_on=None), link_to("corrective-actions", query)
    return work(title, rows, url, tone=tone)


@extensions.card(*DECIDERS, Role.AUDITOR, order=15)
def late(request: SignedInRequest) -> extensions.Work:
    card = _steps("Corrective actions overdue", Q(due__lt=clock.today()), "overdue=true", "bad")
    return replace(card, band=extensions.Band.OVERDUE)


@extensions.card(*VERIFIERS, order=15)
def to_verify(request: HttpRequest) -> extensions.Work | None:
    card = _steps(
        "Corrective actions to verify", Q(marked_done_on__isnull=False), "to_verify=true", "neutral"
    )
    return replace(card, step="Verify") if card.count else None


@extensions.card(*STAFF, order=2)
def mine(request: SignedInRequest) -> extensions.Work | None:
    if not may_own(request.user, Step, "responsible"):
        return None
    own = owned_by(request.user, "responsible")
    card = _steps("Corrective actions that you own", own, "mine=true&done=false", "warn")
    return card if card.count else None
