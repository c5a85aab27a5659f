"""Testers' qualifications. One is ended by its date, since retiring it would hide a lapse."""

from django import forms

from maintenance.entry.forms import procedure_choices
from maintenance.entry.recording import SUPERVISORS
from maintenance.models.qualifications import Qualification
from records import clock
from records.framework.forms import RecordForm
from records.framework.resource import Resource, Value, register


class QualificationForm(RecordForm):
    procedure = forms.ChoiceField(
        choices=lambda: [("", "Every procedure"), *procedure_choices()], required=False
    )

    class Meta:
        model = Qualification
        fields = ["user", "procedure", "until", "reference"]


def status_of(qualification: Qualification) -> str:
    return "expired" if qualification.until < clock.today() else "current"


register(
    Resource(
        model=Qualification,
        slug="qualifications",
        section="Tests",
        intro="A test that someone signs after their qualification has ended is flagged, and cannot pass.",
        empty="None yet. Add each tester's last qualified day, so that tests can warn of a lapse.",
        rows=lambda: Qualification.objects.select_related("user"),
        columns=["label", "until", "status", "reference"],
        values=[Value("status", "Status", "status", status_of)],
        writers=SUPERVISORS,
        form=QualificationForm,
        retirable=False,
        attachments=True,
    )
)
