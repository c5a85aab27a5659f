"""The pages and API of the hazard log."""

from collections import Counter
from typing import Any

from django import forms
from django.template.loader import render_to_string

from assets.models import Asset
from hazards.log.filters import HazardFilters
from hazards.log.forms import HazardForm, RerateForm, save_hazard
from hazards.log.life_cycle import accept, close, reopen, why_reopened
from hazards.log.ratings import confirm, rerate, waiting_change
from hazards.log.reporting import REPORTERS, ReportForm, report_hazard
from hazards.log.triage import assign
from hazards.models import Control, Decision, Hazard, Occurrence, matrix_of, name_of, status_at
from hazards.models.status import reported, with_status_and_risk
from hazards.resources.notes import COMMENT, comments_on, discuss
from hazards.risk import DECIDERS, Cell
from records import clock
from records.framework import extensions
from records.framework.forms import DateField, Form
from records.framework.resource import Action, Resource, Value, register
from records.roles import Role

SAFETY = (Role.SAFETY,)


class AcceptForm(Form):
    review_on = DateField(help_text="The acceptance ends after this day.")
    authority = forms.CharField(label="Your title and organization", max_length=300, required=False)
    concurrence = forms.CharField(
        max_length=300,
        required=False,
        help_text="Who agreed on behalf of those exposed, and when. MIL-STD-882E asks for this at Serious "
        "and High risk.",
    )
    document = forms.CharField(label="Where the signed paper is kept", max_length=300, required=False)


class OwnerForm(Form):
    owner = forms.CharField(max_length=150, help_text="A user name or full name gets the hazard's notices.")


def rated(hazard: Hazard, severity: str, probability: str) -> str | None:
    level = hazard.scale.level(severity, probability)
    return level and f"{level} ({Cell(0, severity, probability).code})"


def count_open_findings(hazards: list[Any]) -> None:
    links = Hazard.findings.through.objects.filter(hazard__in=hazards)
    counts = Counter(links.values_list("hazard", status_at("finding__")))
    for hazard in hazards:
        hazard.open_findings = counts[hazard.pk, "open"]


def parts(hazard: Hazard) -> list[Any]:
    return [
        *(m.everything.filter(hazard=hazard) for m in (Control, Occurrence, Decision)),
        comments_on(hazard),
    ]


HAZARDS = register(
    Resource(
        model=Hazard,
        slug="hazards",
        empty="None yet. Choose Report a hazard, or import the agency's log under Import and export.",
        title="Hazard log",
        section="Hazards",
        columns=["code", "title", "line", "category", "risk", "status", "open_findings", "owner", "age_days"],
        values=[
            Value("risk", "Current risk", "status", order="rank"),
            Value("rating", "Current rating", get=lambda h: h.current.code),
            Value("initial_risk", "Initial risk", get=lambda h: rated(h, h.severity, h.probability)),
            Value(
                "target_risk", "Target risk", get=lambda h: rated(h, h.target_severity, h.target_probability)
            ),
            Value("rated_on", "Matrix", get=lambda h: name_of(h.matrix) if h.is_bound else ""),
            Value("to_confirm", "Waits for a second person", get=waiting_change),
            Value("status", "Status", "status", order="standing"),
            Value("open_findings", "Open findings", "integer"),
            Value("since", "Reported", "date"),
            Value(
                "age_days", "Age (days)", "integer", lambda h: max(0, (clock.today() - h.since).days), "since"
            ),
            Value(
                "reporter", "Reporter", get=lambda h: "Confidential: not recorded" if h.confidential else ""
            ),
        ],
        facts=[
            "status",
            "risk",
            "rating",
            "initial_risk",
            "target_risk",
            "rated_on",
            "line",
            "category",
            "owner",
            "since",
            "reporter",
            "assets",
            "mishap",
            "description",
            "threshold",
            "stated_status",
            "source",
        ],
        hidden=["held_rating", "held_threshold", "raised_at"],
        rows=lambda: with_status_and_risk().annotate(since=reported()).prefetch_related("matrix"),
        history=parts,
        prepare=count_open_findings,
        filters=HazardFilters,
        search=["code", "title", "category", "description"],
        writers=SAFETY,
        form=HazardForm,
        save=save_hazard,
        # Retiring would take a hazard out of the log on one person's word.
        retirable=False,
        attachments=True,
        actions=[
            Action(
                name="confirm",
                label="Confirm the change",
                help="The lower rating, or the higher threshold, then counts.",
                run=confirm,
                roles=DECIDERS,
                signed=True,
                bulk=True,
                offered=lambda hazard: hazard.awaits_confirmation,
            ),
            Action(
                name="close",
                label="Close",
                help="It comes back if a finding reopens, it occurs again, or it is edited.",
                run=close,
                roles=DECIDERS,
                signed=True,
                offered=lambda hazard: hazard.status in ("verified", "reopened", "accepted"),
            ),
            Action(
                name="accept",
                label="Accept the risk",
                run=accept,
                roles=DECIDERS,
                form=AcceptForm,
                signed=True,
                offered=lambda hazard: hazard.risk and hazard.status != "closed",
            ),
            Action(
                name="reopen",
                label="Reopen",
                run=reopen,
                roles=DECIDERS,
                needs_reason=True,
                offered=lambda hazard: hazard.status in ("closed", "accepted"),
            ),
            Action(
                name="rerate",
                label="Rate on the line's matrix",
                help="The present rating counts until a second person confirms the new one.",
                run=rerate,
                roles=SAFETY,
                form=RerateForm,
                needs_reason=True,
                offered=lambda hazard: hazard.is_bound and hazard.matrix != matrix_of(hazard.line),
            ),
            Action(name="assign", label="Assign", run=assign, roles=SAFETY, form=OwnerForm, bulk=True),
            COMMENT,
            Action(
                name="report",
                label="Report a hazard",
                run=report_hazard,
                roles=REPORTERS,
                form=ReportForm,
                on_list=True,
            ),
        ],
    )
)
register(
    Resource(
        model=Decision,
        slug="decisions",
        columns=["label", "summary", "at", "authority", "concurrence", "document"],
        values=[
            Value("summary", "Signed as", get=lambda decision: decision.evidence.summary),
            Value("at", "When", "moment", lambda decision: decision.evidence.at),
        ],
        rows=lambda: Decision.objects.select_related("evidence", "hazard__line").order_by("-id"),
        filters=["hazard"],
    )
)
extensions.menu("Hazards", "Risk matrix", "risk-matrix")
extensions.menu("Hazards", "Ageing", "hazard-ageing")
discuss(Hazard)


@extensions.panel(Hazard, "Needs attention", order=-10)
def attention(request: Any, hazard: Hazard) -> str | None:
    reasons, change = why_reopened(hazard), waiting_change(hazard)
    if not (reasons or change):
        return None
    return render_to_string("hazards/attention.html", {"reasons": reasons, "change": change})


@extensions.panel(Hazard, "Findings")
def findings(request: Any, hazard: Hazard) -> str:
    return extensions.related(request, "findings", show=["label", "status", "check", "told"], hazards=hazard)


@extensions.panel(Hazard, "Decisions", order=60)
def decisions(request: Any, hazard: Hazard) -> str | None:
    shown = ["summary", "at", "authority", "concurrence", "document"]
    return (
        extensions.related(request, "decisions", show=shown, hazard=hazard)
        if hazard.decisions.exists()
        else None
    )


@extensions.panel(Asset, "Hazards", order=16)
def asset_hazards(request: Any, asset: Asset) -> str | None:
    return extensions.related(request, "hazards", assets=asset) if asset.hazards.exists() else None
