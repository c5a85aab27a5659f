"""The pages and API of dossiers."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.urls import reverse

from assets.models import Line
from dossiers.models import Dossier
from records import shell
from records.acts import Act
from records.forms import DateField, Form, RecordField
from records.jobs import enqueue
from records.models import Job
from records.resource import Action, Resource, register
from records.roles import Role


class WriteForm(Form):
    line = RecordField(Line.objects.all())
    as_of = DateField(required=False, help_text="Leave blank for the present.")
    full = forms.BooleanField(label="List every record", required=False)


def request_dossier(act: Act, line: Line, as_of: date | None, full: bool) -> Job:
    return enqueue("dossier", f"Dossier of {line}", act.user, line=line.pk, as_of=str(as_of or ""), full=full)


register(
    Resource(
        model=Dossier,
        slug="dossiers",
        section="Dossiers",
        empty="None yet. A manager or safety officer writes one for a line.",
        columns=["label", "line", "written_at", "as_of", "full"],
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
            )
        ],
    )
)


@shell.buttons
def download(request: Any, resource: Resource, record: Any) -> Iterator[shell.Link]:
    if isinstance(record, Dossier):
        yield shell.Link("Download the PDF", reverse("dossiers-pdf", args=[record.pk]))
