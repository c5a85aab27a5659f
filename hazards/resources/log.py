"""The pages and API of the hazard log."""

from collections import Counter
from typing import Any

from django import forms
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string

from assets.models import Asset
from hazards.log import duplicates
from hazards.log.authority import why_not_decide
from hazards.log.bad_news import waiting_clearances
from hazards.log.bow_tie import is_astray
from hazards.log.filters import HazardFilters
from hazards.log.forms import HazardForm, RerateForm, offer_owners, save_hazard
from hazards.log.life_cycle import accept, close, reopen, why_reopened
from hazards.log.rating_form import RateForm
from hazards.log.ratings import confirm, has_unconfirmed_import, rate, rerate, waiting_change, why_not_confirm
from hazards.log.reporting import REPORTERS, ReportForm, report_hazard
from hazards.log.triage import assign
from hazards.models import Control, Decision, Hazard, Occurrence, matrix_of, name_of, status_at
from hazards.models.status import REMOVED, SETTLED, ratings, reported, with_status_and_risk
from hazards.resources.notes import COMMENT, comments_on, discuss
from hazards.risk import DECIDERS, Cell
from records import clock
from records.django_internals.subqueries import given_ids, prepared_list
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.forms import DateField, Form, RecordField
from records.framework.resource import Action, Resource, Value, register
from records.models import Record
from records.models.codes import Natural
from records.roles import Role
from records.signed_in import SignedInRequest

SAFETY = (Role.SAFETY,)


class ConcurringForm(Form):
    concurrence = forms.CharField(
        max_length=300,
        required=False,
        help_text="Who agreed for those exposed to the risk, and when. Needed for a risk that only a "
        "manager may accept.",
    )


class AcceptForm(ConcurringForm):
    field_order = ["review_on", "authority", "concurrence"]
    review_on = DateField(help_text="The acceptance ends after this day.")
    authority = forms.CharField(label="Your title and organization", max_length=300, required=False)
    document = forms.CharField(label="Where the signed paper is kept", max_length=300, required=False)


class OwnerForm(Form):
    owner = forms.CharField(max_length=150, help_text="A user name or full name gets the hazard's notices.")

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)  # type: ignore[arg-type]
        offer_owners(self, "owner")


class MergeForm(Form):
    into = RecordField(Hazard.objects.all(), label="The hazard that it repeats")

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)  # type: ignore[arg-type]
        if self.record:
            others = Hazard.objects.filter(line=self.record.line).exclude(pk=self.record.pk)
            self.fields["into"] = RecordField(others, label=self.fields["into"].label)


def is_a_report(hazard: Hazard) -> bool:
    return hazard.status in ("reported", "assessed") and not hazard.removal_asked_by_id


def rated(hazard: Hazard, severity: str, probability: str) -> str | None:
    level = hazard.scale.level(severity, probability)
    return level and f"{level} ({Cell(0, severity, probability).code})"


def count_open_findings(hazards: list[Any]) -> None:
    counts = Counter(prepared_list(_statuses_of_findings, [hazard.pk for hazard in hazards]))
    for hazard in hazards:
        hazard.open_findings = counts[hazard.pk, "open"]


def _statuses_of_findings() -> QuerySet[Model, tuple[int, str]]:
    links = Hazard.findings.through.objects.filter(hazard__in=given_ids())
    return links.values_list("hazard", status_at("finding__"))


def parts(hazard: Hazard) -> list[QuerySet[Record]]:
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
            "threshold_days",
            "stated_status",
            "duplicate_of",
            "source",
        ],
        hidden=["held_rating", "held_threshold", "held_threshold_days", "raised_at"],
        rows=lambda: (
            with_status_and_risk()
            .annotate(since=reported())
            .order_by("line__code", Natural("code"), "id")
            .prefetch_related("matrix")
        ),
        rows_are_steady=True,
        rows_vary_with=ratings,
        cells_are_steady=True,
        history=parts,
        prepare=count_open_findings,
        page_needs=["controls"],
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
                name="rate",
                label="Rate",
                run=rate,
                roles=SAFETY,
                form=RateForm,
                offered=lambda hazard: hazard.status not in SETTLED,
            ),
            Action(
                name="confirm",
                label="Confirm the change",
                help="The lower rating, the higher threshold, or the rating that was imported then counts.",
                run=confirm,
                barred=why_not_confirm,
                roles=DECIDERS,
                signed=True,
                bulk=True,
                offered=lambda hazard: hazard.awaits_confirmation or has_unconfirmed_import(hazard),
            ),
            Action(
                name="close",
                label="Close",
                help="It comes back if a finding reopens, it occurs again, or it is edited.",
                run=close,
                barred=why_not_decide,
                form=ConcurringForm,
                roles=DECIDERS,
                signed=True,
                offered=lambda hazard: hazard.status in ("verified", "reopened", "accepted"),
            ),
            Action(
                name="accept",
                label="Accept the risk",
                run=accept,
                barred=why_not_decide,
                roles=DECIDERS,
                form=AcceptForm,
                signed=True,
                offered=lambda hazard: hazard.risk and hazard.status not in ("closed", *REMOVED),
            ),
            Action(
                name="reopen",
                label="Reopen",
                run=reopen,
                roles=DECIDERS,
                needs_reason=True,
                offered=lambda hazard: hazard.status in SETTLED,
            ),
            Action(
                name="merge",
                label="Merge as a duplicate",
                help="The other hazard takes over its assets and findings. If this one is rated "
                "higher, a second person must agree.",
                run=duplicates.merge,
                roles=SAFETY,
                form=MergeForm,
                needs_reason=True,
                offered=is_a_report,
            ),
            Action(
                name="reject",
                label="Reject the report",
                help="Say why it is no hazard. It stays open until a second person agrees.",
                run=duplicates.reject,
                roles=SAFETY,
                needs_reason=True,
                offered=is_a_report,
            ),
            Action(
                name="agree",
                label="Agree to merge or reject",
                run=duplicates.agree,
                barred=duplicates.why_not_agree,
                roles=DECIDERS,
                signed=True,
                offered=lambda hazard: hazard.removal_asked_by_id,
            ),
            Action(
                name="keep",
                label="Keep it open",
                run=duplicates.keep,
                roles=DECIDERS,
                needs_reason=True,
                offered=lambda hazard: hazard.removal_asked_by_id,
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
        rows_are_steady=True,
        filters=["hazard"],
    )
)
declare_tone("neutral", "merged")
extensions.menu("Hazards", "Risk matrix", "risk-matrix")
extensions.menu("Hazards", "Aging", "hazard-ageing")
discuss(Hazard)


@extensions.panel(Hazard, "Needs attention", order=-10)
def attention(request: HttpRequest, hazard: Hazard) -> str | None:
    reasons, change = why_reopened(hazard), waiting_change(hazard)
    astray = [each for each in hazard.controls.all() if is_astray(each.against, hazard)]
    context = {
        "reasons": reasons,
        "change": change,
        "removal": duplicates.waiting_removal(hazard),
        "astray": astray,
        "clearance": waiting_clearances([hazard.pk]).get(hazard.pk),
    }
    return render_to_string("hazards/attention.html", context) if any(context.values()) else None


@extensions.panel(Hazard, "Findings")
def findings(request: SignedInRequest, hazard: Hazard) -> str:
    return extensions.related(request, "findings", show=["label", "status", "check", "told"], hazards=hazard)


@extensions.panel(Hazard, "Decisions", order=60)
def decisions(request: SignedInRequest, hazard: Hazard) -> str | None:
    shown = ["summary", "at", "authority", "concurrence", "document"]
    return extensions.related_if_any(request, "decisions", show=shown, hazard=hazard)


@extensions.panel(Asset, "Hazards", order=16)
def asset_hazards(request: SignedInRequest, asset: Asset) -> str | None:
    return extensions.related_if_any(request, "hazards", assets=asset)
