"""Writing, issuing and scheduling dossiers."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.template.loader import render_to_string
from django.urls import reverse

from assets.models import Asset, Line, Location
from compliance.models import System
from dossiers import schedules
from dossiers.content import summary
from dossiers.document.whole import FORMAT, STATEMENTS
from dossiers.forms import IssueForm, QuarterForm, StatementsForm, WriteForm
from dossiers.integrity import certificates
from dossiers.jobs import request_writing
from dossiers.models import Dossier, Paper, Schedule
from dossiers.scope import Kind, Scope
from hazards.models import Hazard
from records.errors import Refused
from records.framework import extensions
from records.framework.forms import form_for
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.history.signing import sign
from records.jobs.runner import enqueue
from records.models import Job, Record
from records.roles import Role
from records.signed_in import SignedInRequest

WRITERS = (Role.SAFETY, Role.MANAGER)
# The field of the form that a record's page fills in, and its button.
SUBJECTS = {
    Line: ("line", "Write a dossier"),
    Hazard: ("hazard", "Write a dossier"),
    Asset: ("asset", "Write a dossier"),
    Location: ("location", "Write its test records"),
}


def request_dossier(act: Act, line: Line, as_of: date | None, full: bool, paper: str, **choices: Any) -> Job:
    act.require(*WRITERS)
    statements = {name: choices.pop(name, "") for name in STATEMENTS}
    scope = Scope.of(line, as_of=as_of, full=full, **choices)
    return request_writing(act.user, scope, paper or Paper.LETTER, act.why, statements)


def request_quarter(act: Act, line: Line, quarter: str = "") -> Job:
    act.require(*WRITERS)
    return request_writing(act.user, schedules.scope_of_quarter(line, quarter), Paper.LETTER, act.why)


def request_rewording(act: Act, draft: Dossier, **statements: str) -> Job:
    act.require(*WRITERS)
    if not can_issue(draft):
        raise Refused("This dossier has been issued, so its words cannot change.")
    if draft.data()["format"] != FORMAT:
        raise Refused("An earlier release wrote this draft. Write a new one to add your words.")
    return enqueue("reword dossier", f"New draft of {draft}", act.user, draft=draft.pk, statements=statements)


def can_issue(dossier: Dossier) -> bool:
    return dossier.status == "draft" and not hasattr(dossier, "issued")


def request_issue(act: Act, draft: Dossier) -> Job:
    act.require(Role.MANAGER)
    if not can_issue(draft):
        raise Refused("This dossier has already been issued.")
    # So that nobody signs for an issue that cannot be made.
    certificates.in_use(issuing=True)
    return enqueue("issue dossier", f"Issue of {draft}", act.user, signature=sign(act, draft, "Issued").pk)


register(
    Resource(
        model=Dossier,
        slug="dossiers",
        section="Dossiers",
        empty="None yet. A manager or safety officer writes one for a line, a hazard or an asset.",
        columns=["label", "status", "kind", "line", "about", "written_at", "as_of", "full"],
        values=[
            Value("status", "Status", "status"),
            Value("about", "About", get=lambda each: each.hazard or each.asset or each.location),
            Value("issued_as", "Issued as", "record", get=lambda each: getattr(each, "issued", None)),
        ],
        rows=lambda: Dossier.objects.select_related("hazard", "asset", "location", "issued__line"),
        rows_are_steady=True,
        hidden=["job", "summary"],
        filters=["line", "kind"],
        search=["reference"],
        actions=[
            Action(
                name="write",
                label="Write a dossier",
                run=request_dossier,
                roles=WRITERS,
                form=WriteForm,
                on_list=True,
            ),
            Action(
                name="quarter",
                label="Draft a quarter's dossier",
                help="It shows the line as it stood when the quarter ended, with its tests and logs.",
                run=request_quarter,
                roles=WRITERS,
                form=QuarterForm,
                on_list=True,
            ),
            Action(
                name="reword",
                label="Add your conclusion",
                help="This makes a new draft of the same records, with your words in its summary.",
                run=request_rewording,
                roles=WRITERS,
                form=StatementsForm,
                offered=can_issue,
            ),
            Action(
                name="issue",
                label="Issue",
                help="The same data is printed without the draft marks, and signed with the agency's key.",
                run=request_issue,
                roles=(Role.MANAGER,),
                form=IssueForm,
                signed=True,
                offered=can_issue,
            ),
        ],
    )
)

register(
    Resource(
        model=Schedule,
        slug="dossier-schedules",
        section="Dossiers",
        intro="A worker writes a draft as of each quarter's last day, and tells the managers.",
        empty="None yet. Add one to have a line's dossier written after each quarter.",
        columns=["label", "next_writing", "last_quarter", "full", "paper"],
        values=[Value("next_writing", "Next draft", "date", get=schedules.next_writing)],
        rows=lambda: Schedule.objects.select_related("line"),
        rows_are_steady=True,
        filters=["line"],
        writers=WRITERS,
        form=form_for(Schedule, "line", "kind", "wait_days", "full", "paper"),
    )
)


@extensions.buttons
def buttons(request: SignedInRequest, resource: Resource, record: Record | None) -> Iterator[extensions.Link]:
    if isinstance(record, Dossier):
        yield extensions.Link("Download the PDF", reverse("dossiers-pdf", args=[record.pk]))
        yield extensions.Link("Download the evidence bundle", reverse("dossiers-bundle", args=[record.pk]))
    if record is None or record.retired or not request.user.holds(*WRITERS):
        return
    form = f"{reverse('dossiers-write')}?line=%23{getattr(record, 'line_id', record.pk)}"
    if isinstance(record, Line):
        yield extensions.Link(
            "Draft a quarter's dossier", f"{reverse('dossiers-quarter')}?line=%23{record.pk}"
        )
    if isinstance(record, System):
        yield extensions.Link("Write a coverage dossier", f"{form}&kind={Kind.COVERAGE}")
    for model, (field, label) in SUBJECTS.items():
        if isinstance(record, model):
            yield extensions.Link(label, form if model is Line else f"{form}&{field}=%23{record.pk}")


@extensions.panel(Dossier, "Summary", order=-10)
def summary_panel(request: SignedInRequest, dossier: Dossier) -> str | None:
    if not dossier.summary:
        return None
    context = {**dossier.summary, "groups": summary.grouped(dossier.summary["points"])}
    return render_to_string("dossiers/summary_panel.html", context)


@extensions.card(Role.MANAGER, order=70)
def drafts_to_issue(request: SignedInRequest) -> extensions.Work | None:
    """The newest dossier of each kind and subject, where that is a draft."""
    same = ("line_id", "kind", "hazard_id", "asset_id", "location_id")
    newest = Dossier.objects.order_by(*same, "-id").distinct(*same).values("pk")
    drafts = Dossier.objects.filter(pk__in=newest, draft=None).select_related("line")
    links = [
        extensions.Link(str(each), each.get_absolute_url(), each.get_kind_display()) for each in drafts[:5]
    ]
    if not links:
        return None
    return extensions.Work(
        "Drafts to read and issue",
        drafts.count(),
        reverse("dossiers-list"),
        links,
        "neutral",
        step="Read and issue",
    )
