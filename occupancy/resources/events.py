"""The pages and API of events."""

from typing import Any

import django_filters
from django import forms
from django.db.models import Case, Q, When, prefetch_related_objects
from django.template.loader import render_to_string

from assets.models import Circuit
from hazards.models import Finding
from occupancy import board, review
from occupancy.charts import time_distance
from occupancy.diagrams import replay
from occupancy.models import Event, Kind
from occupancy.models.events import FAULT, TO_REVIEW
from records import clock
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.forms import Form
from records.framework.listing import DateFilter, Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.pages.access import SignedInRequest
from records.roles import STAFF, Role

STATUSES = {"fault": FAULT, "to_review": TO_REVIEW, "dismissed": Q(dismissed=True)}
declare_tone("bad", "fault")
declare_tone("warn", "to_review")


class EventFilters(Filters):
    circuit = RecordFilter(queryset=Circuit.objects.all(), label="Circuit")
    status = django_filters.ChoiceFilter(
        label="Status",
        choices=[(each, each.replace("_", " ").capitalize()) for each in STATUSES],
        method="in_status",
    )
    since = DateFilter("start", "date__gte", label="From (UTC)")
    until = DateFilter("start", "date__lte", label="To (UTC)")

    class Meta:
        model = Event
        fields = ["line", "circuit", "kind", "confidence", "cause"]

    def in_status(self, rows: Any, name: str, status: str) -> Any:
        return rows.filter(STATUSES[status])


class CauseForm(Form):
    cause = forms.ChoiceField(choices=Event.Cause.choices)
    note = forms.CharField(max_length=2000, required=False, widget=forms.Textarea({"rows": 3}))


def _duration(event: Event) -> float | None:
    return round((event.end - event.start).total_seconds(), 1) if event.end else None


EVENTS = register(
    Resource(
        model=Event,
        slug="occupancy-events",
        title="Events",
        section="Lost trains",
        intro="An event of high confidence raises a finding. Doubtful ones wait for review, and add up.",
        empty="None yet. They come from occupancy logs; where there is no log, nothing is known.",
        rows=lambda: Event.objects.filter(start__lte=clock.now()) if clock.is_past() else Event.objects.all(),
        prepare=lambda events: prefetch_related_objects(events, "circuit"),
        columns=["label", "line", "status", "confidence", "duration_s", "reason", "cause"],
        values=[Value("status", "Status", "status"), Value("duration_s", "Lasted (s)", "number", _duration)],
        facts=[
            "status",
            "kind",
            "circuit",
            "line",
            "start",
            "duration_s",
            "confidence",
            "suspects",
            "bobs",
            "cause",
            "note",
        ],
        hidden=["dismissed", "basis"],
        filters=EventFilters,
        attachments=True,
        actions=[
            Action(
                name="cause",
                label="Give a cause",
                help="This also confirms an event of low confidence as a fault.",
                run=review.give_cause,
                roles=review.REVIEWERS,
                form=CauseForm,
                bulk=True,
            ),
            Action(
                name="declare",
                label="Put on the board",
                help="Enters the circuit on the failed-circuit board, under the line's policy.",
                run=board.declare_from,
                roles=STAFF,
                needs_version=False,
                offered=lambda event: not event.dismissed,
            ),
            Action(
                name="dismiss",
                label="Dismiss",
                help="For what was no fault of the circuit, such as a test shunt or a hi-rail vehicle.",
                run=review.dismiss_event,
                roles=(Role.SAFETY,),
                signed=True,
                bulk=True,
                offered=lambda event: not event.dismissed,
            ),
        ],
    )
)


@extensions.panel(Event, "What the circuits showed", order=-10)
def event_panel(request: SignedInRequest, event: Event) -> str:
    finding = Finding.objects.filter(rule=event.kind, asset=event.circuit).first()
    context = {"event": event, "chart": time_distance(event), "finding": finding, "frames": replay(event)}
    return render_to_string("occupancy/event.html", context)


@extensions.panel(Finding, "Events in the logs", order=5)
def events_of_finding(request: SignedInRequest, finding: Finding) -> str | None:
    if finding.rule not in Kind.values:
        return None
    return extensions.related(request, "occupancy-events", circuit=finding.asset, kind=finding.rule)


@extensions.card(*review.REVIEWERS, order=20)
def to_review(request: SignedInRequest) -> extensions.Work | None:
    waiting = Event.objects.filter(TO_REVIEW)
    # A train that was not seen again comes first, then other losses, then false occupancies.
    danger = Case(When(kind=Kind.ARB, then=2), When(end=None, then=0), default=1)
    first = waiting.select_related("circuit", "line").defer("trace").order_by(danger, "-start")[:5]
    links = [extensions.Link(str(each), each.get_absolute_url(), each.line.code) for each in first]
    return (
        extensions.Work(
            "Occupancy events to review",
            waiting.count(),
            f"{EVENTS.url()}?status=to_review",
            links,
            step="Review",
        )
        if links
        else None
    )
