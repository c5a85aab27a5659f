"""The forms that enter an occurrence, answer its questions, and record or waive its reports."""

from collections.abc import Callable, Mapping

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.forms.boundfield import BoundField
from django.utils.datastructures import MultiValueDict

from assets.models import Line
from hazards.models import Occurrence
from hazards.models.occurrences import NO_WHEN_LEFT_OUT, QUESTIONS
from hazards.occurrences.corrections import check_correction
from hazards.occurrences.counting import HOURS
from hazards.occurrences.deadlines import Deadline, duties
from hazards.occurrences.rulebook import rulebook
from hazards.occurrences.scoping import rulings
from records.errors import Refused
from records.framework.forms import Form, MomentField, RecordField, RecordForm
from records.history.acts import Act
from records.roles import Role

DAY, MINUTE = len("2026-03-31"), len("2026-03-31 14:05")
EVENT = ("description", "occurred_at", "discovered_at", "asset", "place", "hazard", "circumstances")
INQUIRY = ("cause", "investigator", "investigation", "investigated_on")
# What the page asks of whoever enters one. The answers decide what else is asked afterward.
FIRST_QUESTIONS = ("accident", "injured", "killed", "signal_failure", "activation_failure", "ptc")


class ClockInput(forms.TextInput):
    """The browser's date and time picker, unless the value has seconds or an offset, which it cannot hold."""

    def format_value(self, value: object) -> str | None:
        text = super().format_value(value)
        if text and len(text) not in (DAY, MINUTE):
            return text
        self.input_type = "datetime-local"
        if text and len(text) == DAY:
            return f"{text}T00:00"
        return text and text.replace(" ", "T")

    def get_context(self, name: str, value: object, attrs: dict[str, object] | None) -> dict[str, object]:
        self.format_value(value)
        return super().get_context(name, value, attrs)


class OnceACheckbox(forms.NullBooleanSelect):
    """Yes, no or unknown. A post that leaves it out means no, as it does for a checkbox."""

    def value_from_datadict(
        self, data: Mapping[str, object], files: "MultiValueDict[str, UploadedFile]", name: str
    ) -> bool | None:
        return name in data and super().value_from_datadict(data, files, name)

    def value_omitted_from_data(self, data: object, files: object, name: str) -> bool:
        return False


class TimedForm(Form):
    """Its moments are picked. One that was refused is typed, so that it can be given an offset."""

    def __getitem__(self, name: str) -> BoundField:
        field = self.fields[name]
        if isinstance(field, MomentField):
            refused = name in (vars(self)["_errors"] or ())
            field.widget = forms.TextInput() if refused else ClockInput()
        return super().__getitem__(name)

    def is_bare_date(self, name: str) -> bool:
        return len(str(self.data.get(name) or "").strip()) == DAY


class OccurrenceForm(TimedForm, RecordForm):
    line = RecordField(
        Line.objects.all(), required=False, help_text="Blank means that of its asset or hazard."
    )

    field_order = ["line"]

    class Meta:
        model = Occurrence
        fields = [*EVENT, *QUESTIONS, *INQUIRY]
        widgets = dict.fromkeys(NO_WHEN_LEFT_OUT, OnceACheckbox)

    def get_initial_for_field(self, field: forms.Field, field_name: str) -> object:
        if field_name == "line" and self.record:
            return self.record.line.pk
        if field_name in QUESTIONS and not (self.record or self.is_bound):
            return None if field_name != "signal_failure" else self.initial.get(field_name) or None
        return super().get_initial_for_field(field, field_name)

    def visible_fields(self) -> list[BoundField]:
        shown = super().visible_fields()
        return shown if self.record else [f for f in shown if f.name in ("line", *EVENT, *FIRST_QUESTIONS)]

    def clean(self) -> None:
        super().clean()
        if line := self.cleaned_data.get("line"):
            is_its_line = self.record and self.record.line == line
            if not is_its_line:
                self.instance.own_line = line


def save_occurrence(act: Act, form: OccurrenceForm) -> Occurrence:
    occurrence: Occurrence = form.instance
    if not (occurrence.hazard or occurrence.own_line):
        raise Refused("Give its line, its asset or its hazard.", field="line")
    if form.record:
        stored = Occurrence.objects.get(pk=occurrence.pk)
        check_correction(
            occurrence, {name: getattr(stored, name) for name in (*EVENT, *QUESTIONS, "own_line")}
        )
    else:
        if any(getattr(occurrence, name) for name in INQUIRY):
            act.require(Role.SAFETY)
        _require_time_of_day(form, occurrence)
    _refuse_twin(occurrence)
    return form.save()


def _require_time_of_day(form: TimedForm, occurrence: Occurrence) -> None:
    for ruling in rulings(occurrence):
        start = f"{ruling.rule.start}_at"
        if ruling.applies and ruling.rule.counting == HOURS and form.is_bare_date(start):
            raise Refused(
                f"Give the time of day as well, because 49 CFR {ruling.rule.citation} counts hours from it.",
                field=start,
            )


def _refuse_twin(occurrence: Occurrence) -> None:
    """These fields name a row in the table of occurrences."""
    same = {name: getattr(occurrence, name) for name in ("hazard", "occurred_at", "description")}
    if Occurrence.objects.filter(Occurrence.on(occurrence.line), **same).exclude(pk=occurrence.pk).exists():
        raise Refused("That occurrence is on record already.", field="description")


class AnswerForm(RecordForm):
    """The page shows only the questions whose answers could decide something."""

    class Meta:
        model = Occurrence
        fields = ["hazard", *QUESTIONS]

    def __init__(self, *args: object, record: Occurrence | None = None, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)
        self.asked = open_questions(record) if record else []
        self.initial = dict.fromkeys(self.fields)
        for field in self.fields.values():
            field.initial = None

    def visible_fields(self) -> list[BoundField]:
        return [each for each in super().visible_fields() if each.name in self.asked]

    def _post_clean(self) -> None:
        """The rule checks the answers against the occurrence itself."""


def open_questions(occurrence: Occurrence) -> list[str]:
    asked = (name for duty in duties(occurrence) if duty.is_open for name in duty.ruling.questions)
    return list(dict.fromkeys(asked))


class ReportChoice(TimedForm):
    citation = forms.CharField(label="Report", help_text="Such as 233.7.", max_length=20)

    offers: Callable[[Deadline], bool]

    def visible_fields(self) -> list[BoundField]:
        if self.record:
            offered = [each for each in duties(self.record) if type(self).offers(each)]
            choices = [(each.citation, f"{each.citation}: {each.duty}") for each in offered]
            self.fields["citation"].widget = forms.Select(choices=choices)
            self["citation"].help_text = ""
        return super().visible_fields()


class SentForm(ReportChoice):
    sent_at = MomentField(label="Sent")
    recipient = forms.CharField(max_length=300, help_text="The agency or firm, and who took it.")
    told = forms.MultipleChoiceField(
        label="It reached",
        required=False,
        choices=[(key, each.name[0].upper() + each.name[1:]) for key, each in rulebook().recipients.items()],
        widget=forms.CheckboxSelectMultiple,
        help_text="Where a rule names two recipients, the report is sent only when both have been told.",
    )
    content = forms.CharField(
        label="What was sent",
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text="Attach the form or letter to the occurrence.",
    )

    @staticmethod
    def offers(duty: Deadline) -> bool:
        return duty.status != "not_owed"

    def visible_fields(self) -> list[BoundField]:
        if self.record:
            owed = {key for duty in duties(self.record) for key in duty.rule.to}
            widget = self.fields["told"].widget
            assert isinstance(widget, forms.CheckboxSelectMultiple)
            widget.choices = [choice for choice in widget.choices if choice[0] in owed]
        return super().visible_fields()


class NotOwedForm(ReportChoice):
    @staticmethod
    def offers(duty: Deadline) -> bool:
        return duty.is_open


class OweAgainForm(ReportChoice):
    @staticmethod
    def offers(duty: Deadline) -> bool:
        return duty.waiver is not None
