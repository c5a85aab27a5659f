"""The forms of work orders, trouble reports, protection, alerts and the week."""

from django import forms
from django.core.exceptions import ValidationError

from assets.models import Asset, Circuit
from maintenance.entry.forms import procedure_choices
from maintenance.models import Crew
from records.framework.forms import DateField, Form, MomentField, RecordField, RecordForm, RecordsField
from work.models import Cause, ChainStep, Member, Protection, Remedy, Symptom, WorkOrder
from work.week.crews import staff


def _text(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.Textarea({"rows": 2})
    return forms.CharField(label=label, required=False, max_length=2000, widget=widget, help_text=help_text)


def _key() -> forms.UUIDField:
    return forms.UUIDField(required=False, widget=forms.HiddenInput)


class OrderForm(RecordForm):
    class Meta:
        model = WorkOrder
        fields = ["line", "asset", "title", "description", "priority", "due", "external_id"]


class TroubleForm(Form):
    asset = RecordField(Asset.objects.select_related("line"))
    symptom = RecordField(Symptom.objects.all())
    note = _text("Note")
    seen_at = MomentField(label="Seen", required=False, help_text="Blank means now.")
    key = _key()


class ClosingForm(Form):
    cause = RecordField(Cause.objects.all(), help_text="“No fault found” is allowed, and is counted.")
    remedy = RecordField(Remedy.objects.all())
    note = _text("What was found and done")


class AssignmentForm(Form):
    assignee = RecordField(staff(), required=False, label="Person")
    crew = RecordField(Crew.objects.all(), required=False, help_text="Blank leaves its crew as it is.")


class ProtectionForm(Form):
    asset = RecordField(Circuit.objects.select_related("line"), label="Circuit")
    measure = forms.ChoiceField(
        label="What was done to protect it?", choices=[("", "Choose one"), *Protection.Measure.choices]
    )
    reason = _text("Details or reason", "Say who was told. Leaving it in service needs a reason.")
    at = MomentField(label="When", required=False, help_text="Blank means now.")
    key = _key()


class AcknowledgmentForm(Form):
    answer = _text("What is being done")


class ChainStepForm(RecordForm):
    people = RecordsField(staff(), required=False)

    class Meta:
        model = ChainStep
        fields = ["line", "topic", "minutes", "people", "role", "crew"]

    def clean(self) -> None:
        super().clean()
        if not self.errors and not any(self.cleaned_data[name] for name in ("people", "role", "crew")):
            raise ValidationError("Name the people, a role or the crew whom this step tells.")


class MemberForm(RecordForm):
    user = RecordField(staff(), label="Person")  # type: ignore[assignment]

    class Meta:
        model = Member
        fields = ["crew", "user", "supervisor"]


class NightForm(Form):
    person = RecordField(staff())
    night = DateField(help_text="The day on which the shift begins.")


class BookingForm(NightForm):
    crew = RecordField(Crew.objects.all())
    order = RecordField(WorkOrder.objects.select_related("line", "asset"), required=False, label="Work order")
    asset = RecordField(Asset.objects.select_related("line"), required=False, help_text="For a test.")
    procedure = forms.ChoiceField(choices=lambda: [("", ""), *procedure_choices()], required=False)

    field_order = ["crew"]


class WeekForm(Form):
    crew = RecordField(Crew.objects.all(), required=False)
    week = DateField(label="Week of", required=False)

    def clean(self) -> None:
        super().clean()
        week = self.cleaned_data.get("week")
        if week and not 1900 <= week.year <= 9000:
            self.add_error("week", "Choose a year from 1900 to 9000.")
