"""The pages and API of occurrences and their reporting clocks."""

from typing import Any

from django import forms
from django.db.models import Q
from django.template.loader import render_to_string

from hazards.log.filters import yes_or_no
from hazards.log.forms import refuse_twin
from hazards.models import Hazard, Occurrence
from hazards.occurrences.corrections import ask_to_retire, check_correction, confirm_retirement, keep
from hazards.occurrences.deadlines import any_unsent, deadlines, over_threshold, record_sent, with_clocks
from hazards.risk import DECIDERS
from records.framework import extensions
from records.framework.forms import Form, MomentField, form_for
from records.framework.listing import Filters
from records.framework.resource import Action, Resource, Value, register
from records.framework.standard_actions import restore
from records.history.acts import Act
from records.roles import Role

FIELDS = ("hazard", "description", "occurred_at", "discovered_at", "ptc", "signal_failure", "accident")
SAFETY = (Role.SAFETY,)


class SentForm(Form):
    citation = forms.CharField(help_text="Such as 233.7.")
    sent_at = MomentField(label="Sent")
    recipient = forms.CharField(max_length=300)
    content = forms.CharField(
        label="What was sent",
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text="Attach the form or letter to the occurrence.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.record:
            choices = [(each.citation, f"{each.citation}: {each.duty}") for each in deadlines(self.record)]
            self.fields["citation"].widget = forms.Select(choices=choices)
            self.fields["citation"].help_text = ""


class OccurrenceFilters(Filters):
    unsent = yes_or_no("Has a report to send", any_unsent)
    retirement_asked = yes_or_no("Asked to be retired", lambda: Q(retirement_asked=True))

    class Meta:
        model = Occurrence
        fields = ["hazard"]


def save(act: Act, form: Any) -> Occurrence:
    if form.record:
        stored = Occurrence.objects.get(pk=form.record.pk)
        check_correction(form.instance, {name: getattr(stored, name) for name in form.changed_data})
    refuse_twin(form, "hazard", "occurred_at", "description")
    return form.save()


def listed(occurrence: Occurrence) -> list[dict[str, Any]]:
    return [
        {
            "citation": each.citation,
            "due": each.due.isoformat(),
            "status": each.status,
            "sent_at": each.sent and each.sent.sent_at.isoformat(),
            "recipient": each.sent and each.sent.recipient,
            "content": each.sent and each.sent.content,
        }
        for each in deadlines(occurrence)
    ]


def countdowns(occurrence: Occurrence) -> str:
    return "; ".join(f"{each.citation}: {each.countdown}" for each in deadlines(occurrence))


OCCURRENCES = register(
    Resource(
        model=Occurrence,
        slug="occurrences",
        section="Hazards",
        empty="None. Add one from its hazard's page.",
        columns=["description", "hazard", "discovered_at", "over_threshold", "countdowns"],
        values=[
            Value("over_threshold", "Over the threshold", "flag", over_threshold),
            Value("countdowns", "Reports", get=countdowns),
            Value("deadlines", "Reports", "json", listed),
        ],
        facts=[name for name in FIELDS if name != "description"] + ["over_threshold", "retirement_asked"],
        rows=lambda: with_clocks().order_by("-discovered_at", "-id"),
        filters=OccurrenceFilters,
        search=["description"],
        history=lambda occurrence: [occurrence.reports.all()],
        writers=SAFETY,
        form=form_for(Occurrence, *FIELDS),
        save=save,
        # Retiring one stops its clocks, so it takes two people.
        retirable=False,
        attachments=True,
        actions=[
            Action(
                name="sent",
                label="Record a report",
                run=record_sent,
                roles=DECIDERS,
                form=SentForm,
                offered=deadlines,
            ),
            Action(
                name="retire",
                label="Ask to retire",
                help="It counts, and its clocks run, until a second person confirms this.",
                run=ask_to_retire,
                roles=SAFETY,
                needs_reason=True,
                offered=lambda each: not each.retirement_asked,
            ),
            Action(
                name="confirm",
                label="Confirm its retirement",
                run=confirm_retirement,
                roles=DECIDERS,
                signed=True,
                offered=lambda each: each.retirement_asked,
            ),
            Action(
                name="keep",
                label="Keep it",
                run=keep,
                roles=DECIDERS,
                needs_reason=True,
                offered=lambda each: each.retirement_asked,
            ),
            Action(name="restore", label="Restore", run=restore, roles=SAFETY, needs_reason=True),
        ],
    )
)


@extensions.panel(Occurrence, "Reports")
def reports(request: Any, occurrence: Occurrence) -> str:
    context = {"deadlines": deadlines(occurrence), "sent": occurrence.reports.all(), "zone": occurrence.zone}
    return render_to_string("hazards/deadlines.html", context)


@extensions.panel(Hazard, "Occurrences", order=55)
def occurrences(request: Any, hazard: Hazard) -> str:
    return extensions.related(request, "occurrences", add=True, hazard=hazard)
