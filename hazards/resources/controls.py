"""The pages and API of controls, and a hazard's bow-tie."""

import django_filters
from django.db.models import Q
from django.template.loader import render_to_string
from django.utils.html import format_html

from assets.models import Line
from hazards.log.authority import why_not_verify
from hazards.log.bow_tie import bow_tie
from hazards.log.filters import OwnedFilters, words
from hazards.log.forms import ControlForm, save_control
from hazards.log.life_cycle import (
    VERIFIERS,
    mark_done,
    rests_on_procedures,
    send_back,
    verify,
    why_locked,
    why_not_mark_done,
    withdraw,
)
from hazards.models import Control, Hazard
from hazards.models.status import is_overdue
from hazards.resources.notes import COMMENT, comments_on, discuss
from hazards.risk import Cell
from records.django_internals.relations import load_related
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.listing import RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.roles import STAFF, Role
from records.signed_in import SignedInRequest

declare_tone("neutral", "not_selected")
declare_tone("warn", "to_verify")
PROPOSED = Q(verified_at=None, set_aside=False)


def with_state(state: str) -> Q:
    return {
        "proposed": PROPOSED,
        "overdue": is_overdue(),
        "to_verify": PROPOSED & Q(done_at__isnull=False),
        "verified": Q(verified_at__isnull=False),
        "not_selected": Q(set_aside=True),
        "without_owner": PROPOSED & Q(owner=""),
    }[state]


class ControlFilters(OwnedFilters):
    status = django_filters.ChoiceFilter(
        label="Status",
        choices=words("proposed", "overdue", "to_verify", "verified", "not_selected", "without_owner"),
        method=lambda rows, name, state: rows.filter(with_state(state)),
    )

    line = RecordFilter(field_name="hazard__line", label="Line", queryset=Line.objects.all())

    class Meta:
        model = Control
        fields = ["hazard", "precedence"]


def gives(control: Control) -> str:
    code, raised = Cell(0, control.severity, control.probability).code, control.hazard.raised_at
    if code and control.verified_at and raised and control.verified_at < raised:
        return f"{code}, not counted: the hazard was rated again after this was verified"
    return code


CONTROLS = register(
    Resource(
        model=Control,
        slug="controls",
        section="Hazards",
        empty="None. Add one from its hazard's page.",
        columns=["title", "hazard", "precedence", "status", "gives", "owner", "due"],
        values=[Value("status", "Status", "status"), Value("gives", "Rating once verified", get=gives)],
        facts=[
            "status",
            "hazard",
            "precedence",
            "gives",
            "against",
            "owner",
            "due",
            "method",
            "done_at",
            "done_by",
            "verified_at",
            "applicability",
            "stated_status",
        ],
        prepare=lambda controls: load_related(controls, "hazard__line"),
        filters=ControlFilters,
        search=["title"],
        history=lambda control: [comments_on(control)],
        writers=VERIFIERS,
        form=ControlForm,
        save=save_control,
        locked=why_locked,
        parent="hazard",
        attachments=True,
        actions=[
            Action(
                name="done",
                label="Mark done",
                help="Say what was done. It counts once someone else verifies it.",
                run=mark_done,
                barred=why_not_mark_done,
                roles=STAFF,
                offered=lambda each: not (each.done_at or each.verified_at or each.set_aside),
            ),
            Action(
                name="verify",
                label="Verify",
                help="As the reason, say how you checked that it is in place and works.",
                run=verify,
                barred=why_not_verify,
                roles=VERIFIERS,
                signed=True,
                offered=lambda each: not (each.verified_at or each.set_aside),
            ),
            Action(
                name="return",
                label="Not done yet",
                help="Its owner is told why.",
                run=send_back,
                roles=VERIFIERS,
                needs_reason=True,
                offered=lambda each: each.done_at and not each.verified_at,
            ),
            Action(
                name="withdraw",
                label="Withdraw the verification",
                run=withdraw,
                roles=(Role.SAFETY,),
                needs_reason=True,
                offered=lambda each: each.verified_at,
            ),
            COMMENT,
        ],
    )
)
discuss(Control)


@extensions.panel(Hazard, "Controls", order=20)
def controls(request: SignedInRequest, hazard: Hazard) -> str:
    table = extensions.related(request, "controls", add=True, hazard=hazard)
    if rests_on_procedures(hazard):
        warning = "A catastrophic or critical hazard should not rest on procedures alone."
        return format_html('<p class="note warn">{}</p>{}', warning, table)
    return table


@extensions.panel(Hazard, "Bow-tie", order=10)
def picture(request: SignedInRequest, hazard: Hazard) -> str | None:
    context = {"name": "Bow-tie", "svg": bow_tie(hazard), "legend": "A dashed path has no verified control."}
    return context["svg"] and render_to_string("hazards/diagram.html", context)
