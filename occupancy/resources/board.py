"""The pages and API of circuit failures."""

from typing import Any

import django_filters
from django import forms
from django.template.loader import render_to_string
from django.urls import reverse

from assets.models import Circuit
from calculations.occupancy.restrictions import Step
from occupancy import board, protection
from occupancy.models import Failure, FailureStep, Kind
from occupancy.models.board import STEPS
from records import clock
from records.django_internals.subqueries import prepared_list
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.forms import Form, MomentField, RecordField
from records.framework.listing import Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.pages.access import SignedInRequest
from records.roles import STAFF, Role

SHOWN = 5

declare_tone("warn", "latched", "unswept")
declare_tone("good", "ended")
extensions.menu("Lost trains", "Failed-circuit board", "failed-circuits", order=10)


class DeclareForm(Form):
    circuit = RecordField(Circuit.objects.all())
    kind = forms.ChoiceField(choices=Kind.choices)
    at = MomentField(label="When", required=False, help_text="Blank means now.")
    note = forms.CharField(max_length=2000, required=False)


class StepForm(Form):
    step = forms.ChoiceField(choices=STEPS)
    at = MomentField(label="When", required=False, help_text="Blank means now.")
    note = forms.CharField(max_length=300, required=False, help_text="Such as the train, or the dispatcher.")


class FailureFilters(Filters):
    circuit = RecordFilter(queryset=Circuit.objects.all(), label="Circuit")
    in_force = django_filters.BooleanFilter(label="In force", method="holding")

    class Meta:
        model = Failure
        fields = ["line", "circuit", "kind"]

    def holding(self, rows: Any, name: str, wanted: bool) -> Any:
        return (rows.filter if wanted else rows.exclude)(pk__in=board.in_force().values("pk"))


def allowed_steps(failure: Any) -> list[str]:
    return [step.value for step in Step if not failure.state.why_not(step)]


def _steps(failure: Any) -> list[dict[str, str]]:
    return [{"step": each.step, "at": each.at.isoformat(), "note": each.note} for each in failure.taken]


register(
    Resource(
        model=Failure,
        slug="circuit-failures",
        empty="None has been declared.",
        rows=lambda: Failure.objects.filter(declared__lte=clock.now()),
        prepare=board.prepare,
        columns=["label", "line", "status", "declared", "ended", "restriction"],
        values=[
            Value(
                "status", "Status", "status", lambda each: "withdrawn" if each.retired else each.state.status
            ),
            Value("restriction", "Restriction required", get=lambda each: each.state.restriction),
            Value("authority", "Restricted authority", "flag", lambda each: each.state.authority),
            Value("buffers", "Buffer circuits", "records"),
            Value("allowed_steps", "Steps allowed", "json", allowed_steps),
            Value("steps", "Steps", "json", _steps),
        ],
        facts=[
            "status",
            "circuit",
            "line",
            "declared",
            "ended",
            "authority",
            "buffers",
            "event",
            "policy",
            "note",
            "overridden_by",
            "override_reason",
        ],
        filters=FailureFilters,
        history=lambda failure: [FailureStep.objects.filter(failure=failure)],
        attachments=True,
        actions=[
            Action(
                name="declare",
                label="Declare a failure",
                run=board.declare,
                roles=STAFF,
                form=DeclareForm,
                on_list=True,
            ),
            Action(
                name="step",
                label="Record a step",
                help="A step that the line's policy forbids is refused.",
                run=board.take_step,
                roles=STAFF,
                form=StepForm,
                needs_version=False,
                offered=lambda failure: not failure.ended,
            ),
            Action(
                name="override",
                label="Lift by override",
                help="Lifts it with no passing adjustment. Your name and reason stay on the board.",
                run=board.override,
                roles=board.OVERRIDERS,
                signed=True,
                offered=lambda failure: not failure.ended and failure.kind != Kind.ARB,
            ),
            Action(
                name="withdraw",
                label="Withdraw",
                help="For an entry that was made in error.",
                run=board.withdraw,
                roles=(Role.SAFETY,),
                signed=True,
            ),
        ],
    )
)


@extensions.panel(Failure, "Restriction required", order=-10)
def failure_panel(request: SignedInRequest, failure: Any) -> str:
    state, held = failure.state, protection.why_not_lifted(failure, clock.now())
    steps = [
        (step.value, STEPS[step], state.why_not(step) or (held if state.after(step).over else ""))
        for step in Step
    ]
    may = request.user.holds(*STAFF) and not (clock.is_past() or failure.retired)
    return render_to_string(
        "occupancy/failure.html", {"failure": failure, "steps": steps, "may": may, "held": held}
    )


def _undeclared() -> Any:
    return board.undeclared().values_list("rule", "subject", "event_id")


@extensions.card(*STAFF, order=5)
def failed_circuits(request: SignedInRequest) -> extensions.Work | None:
    declared = board.in_force().select_related("circuit", "line")
    links, waiting = [], prepared_list(_undeclared)
    for kind, circuit, event in waiting[:SHOWN]:
        url = reverse("occupancy-events-detail", args=[event])
        links.append(extensions.Link(f"{kind.upper()} on {circuit}", url, "not on the board"))
    failures = list(declared[:SHOWN])
    links += [extensions.Link(str(each), each.get_absolute_url(), each.line.code) for each in failures]
    count = len(waiting) + (len(failures) if len(failures) < SHOWN else declared.count())
    return (
        extensions.Work("Failed circuits", count, reverse("failed-circuits"), links[:SHOWN], "bad")
        if count
        else None
    )
