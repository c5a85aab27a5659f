"""The pages and API of dossiers."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.urls import reverse

from assets.models import Line
from dossiers.models import Dossier, Paper
from records import shell
from records.acts import Act
from records.errors import Refused
from records.forms import DateField, Form, RecordField
from records.jobs import enqueue
from records.models import Job
from records.resource import Action, Resource, Value, register
from records.roles import Role
from records.signing import sign


class WriteForm(Form):
    line = RecordField(Line.objects.all())
    as_of = DateField(required=False, help_text="Leave blank for the present.")
    full = forms.BooleanField(label="List every record", required=False)
    paper = forms.ChoiceField(choices=Paper.choices, required=False)


def request_dossier(act: Act, line: Line, as_of: date | None, full: bool, paper: str) -> Job:
    options = {"as_of": str(as_of or ""), "full": full, "paper": paper or Paper.LETTER}
    return enqueue("dossier", f"Dossier of {line}", act.user, line=line.pk, **options)


def can_issue(dossier: Dossier) -> bool:
    return dossier.status == "draft" and not hasattr(dossier, "issued")


def request_issue(act: Act, draft: Dossier) -> Job:
    act.require(Role.MANAGER)
    if not can_issue(draft):
        raise Refused("This dossier has already been issued.")
    return enqueue("issue dossier", f"Issue of {draft}", act.user, signature=sign(act, draft, "Issued").pk)


register(
    Resource(
        model=Dossier,
        slug="dossiers",
        section="Dossiers",
        empty="None yet. A manager or safety officer writes one for a line.",
        columns=["label", "status", "line", "written_at", "as_of", "full"],
        values=[Value("status", "Status", "status")],
        hidden=["job"],
        filters=["line"],
        actions=[
            Action(
                name="write",
                label="Write a dossier",
                run=request_dossier,
                roles=(Role.SAFETY, Role.MANAGER),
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


@shell.buttons
def download(request: Any, resource: Resource, record: Any) -> Iterator[shell.Link]:
    if isinstance(record, Dossier):
        yield shell.Link("Download the PDF", reverse("dossiers-pdf", args=[record.pk]))
