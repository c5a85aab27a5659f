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
from dossiers.forms import WriteForm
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
from records.models import Job
from records.roles import Role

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
    return request_writing(
        act.user, Scope.of(line, as_of=as_of, full=full, **choices), paper or Paper.LETTER, act.why
    )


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
                name="issue",
                label="Issue",
                help="The same data is printed without the draft marks, and signed with the agency's key.",
                run=request_issue,
                roles=(Role.MANAGER,),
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
        filters=["line"],
        writers=WRITERS,
        form=form_for(Schedule, "line", "kind", "wait_days", "full", "paper"),
    )
)


@extensions.buttons
def buttons(request: Any, resource: Resource, record: Any) -> Iterator[extensions.Link]:
    if isinstance(record, Dossier):
        yield extensions.Link("Download the PDF", reverse("dossiers-pdf", args=[record.pk]))
        yield extensions.Link("Download the evidence bundle", reverse("dossiers-bundle", args=[record.pk]))
    if not (record and request.user.holds(*WRITERS)) or record.retired:
        return
    form = f"{reverse('dossiers-write')}?line=%23{getattr(record, 'line_id', record.pk)}"
    if isinstance(record, System):
        yield extensions.Link("Write a coverage dossier", f"{form}&kind={Kind.COVERAGE}")
    for model, (field, label) in SUBJECTS.items():
        if isinstance(record, model):
            yield extensions.Link(label, form if model is Line else f"{form}&{field}=%23{record.pk}")


@extensions.panel(Dossier, "Summary", order=-10)
def summary_panel(request: Any, dossier: Dossier) -> str | None:
    if not dossier.summary:
        return None
    context = {"headline": dossier.summary["headline"], "groups": summary.grouped(dossier.summary["points"])}
    return render_to_string("dossiers/summary_panel.html", context)


@extensions.card(Role.MANAGER, order=70)
def drafts_to_issue(request: Any) -> extensions.Work | None:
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
        "Drafts to read and issue", drafts.count(), reverse("dossiers-list"), links, "neutral"
    )
