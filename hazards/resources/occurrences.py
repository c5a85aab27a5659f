"""The pages and API of occurrences and their reporting clocks."""

from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.utils.timesince import timeuntil

from hazards.deadlines import deadlines, over_threshold, record_sent
from hazards.life_cycle import DECIDERS
from hazards.models import Hazard, Occurrence
from records import shell
from records.forms import Form, MomentField, form_for
from records.resource import Action, Resource, Value, register
from records.roles import Role


class SentForm(Form):
    citation = forms.CharField(help_text="Such as 233.7.")
    sent_at = MomentField(label="Sent")
    recipient = forms.CharField(max_length=300)


def listed(occurrence: Occurrence) -> list[dict[str, str]]:
    return [
        {"citation": d.citation, "due": d.due.isoformat(), "status": d.status} for d in deadlines(occurrence)
    ]


OCCURRENCES = register(
    Resource(
        model=Occurrence,
        slug="occurrences",
        section="Hazards",
        empty="None. Add one from its hazard's page.",
        columns=["description", "hazard", "discovered_at", "over_threshold"],
        values=[
            Value(
                "over_threshold", "Over the threshold", "flag", lambda o: not o.retired and over_threshold(o)
            ),
            Value("deadlines", "Reports", "json", listed),
        ],
        facts=[
            "hazard",
            "occurred_at",
            "discovered_at",
            "over_threshold",
            "ptc",
            "signal_failure",
            "accident",
        ],
        filters=["hazard"],
        search=["description"],
        history=lambda occurrence: [occurrence.reports.all()],
        writers=(Role.SAFETY,),
        form=form_for(
            Occurrence,
            "hazard",
            "description",
            "occurred_at",
            "discovered_at",
            "ptc",
            "signal_failure",
            "accident",
        ),
        attachments=True,
        actions=[
            Action(name="sent", label="Record a report", run=record_sent, roles=DECIDERS, form=SentForm)
        ],
    )
)


@shell.panel(Occurrence, "Reports")
def reports(request: Any, occurrence: Occurrence) -> str:
    return render_to_string(
        "hazards/deadlines.html", {"deadlines": deadlines(occurrence), "zone": occurrence.zone}
    )


@shell.panel(Hazard, "Occurrences", order=55)
def occurrences(request: Any, hazard: Hazard) -> str:
    return shell.related(request, "occurrences", add=True, hazard=hazard)


@shell.card(*DECIDERS, order=3)
def to_send(request: Any) -> shell.Work:
    every = Occurrence.objects.prefetch_related("hazard__line", "hazard__occurrences")
    waiting = sorted(
        ((d, o) for o in every for d in deadlines(o) if not d.sent), key=lambda pair: pair[0].due
    )
    items = [
        shell.Link(
            f"{d.citation}: {d.duty}",
            o.get_absolute_url(),
            "overdue" if d.status == "overdue" else f"{timeuntil(d.due)} left",
        )
        for d, o in waiting[:5]
    ]
    return shell.Work("Reports to send", len(waiting), OCCURRENCES.url(), items, "bad")
