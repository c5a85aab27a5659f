"""Forms for test records, whose reading fields come from the procedure."""

from typing import Any

from django import forms
from django.http import QueryDict

from assets.models import Asset
from maintenance.entry.recording import REMARKS
from maintenance.judging.catalog import Catalog
from maintenance.models import Instrument, Measurement, Procedure
from records.framework.forms import DateField, Form, MomentField, RecordField

USUAL = "TC-QUARTERLY"


def procedure_choices() -> list[tuple[str, str]]:
    approved = Procedure.objects.filter(approved_at__isnull=False)
    return [(code, f"{code} {title}") for code, title in dict(approved.values_list("code", "title")).items()]


def _remark(label: str) -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=2000)


def _widget(step: Measurement) -> forms.Widget:
    if step.numeric:
        return forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
    return forms.Select(choices=[("", "Not tested"), ("pass", "Pass"), ("fail", "Fail")])


class ReadingsForm(Form):
    """It has a field for each measurement, since the API binds a form before it knows the procedure."""

    condition_left = _remark("Condition left in")
    repairs = _remark("Repairs")
    replacements = _remark("Replacements")
    adjustments = _remark("Adjustments")
    note = _remark("Note")
    instrument = RecordField(Instrument.objects.all(), required=False)

    def add_readings(self, steps: dict[str, Measurement], first: list[str]) -> None:
        self.steps = steps
        for name, step in steps.items():
            self.fields[name] = forms.CharField(
                label=step.caption, required=False, max_length=30, widget=_widget(step)
            )
        self.order_fields([*first, *steps])

    def clean(self) -> dict[str, Any]:
        typed = {name: self.cleaned_data.pop(name, "") for name in self.steps}
        return self.cleaned_data | {"readings": {name: text for name, text in typed.items() if text}}


class EntryForm(ReadingsForm):
    asset = RecordField(Asset.objects.all())
    procedure = forms.ChoiceField()
    performed = MomentField(required=False, help_text="Blank means now.")
    confirmed = forms.BooleanField(label="A reading far from the last one is right", required=False)
    key = forms.UUIDField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.catalogue = Catalog()
        self._offer(list(self.catalogue.current.values()))
        steps = self.catalogue.measurements()
        if self.is_bound and not isinstance(self.data, QueryDict):
            # The API shows no form, so of some hundreds of fields it needs only those that were sent.
            steps = {name: step for name, step in steps.items() if name in self.data}
        self.add_readings(steps, ["asset", "procedure"])

    def visible_fields(self) -> list[Any]:
        """The page shows one procedure and its adjustment. Links elsewhere lead to the others."""
        current, family = self.catalogue.current, self.catalogue.family
        chosen = self["procedure"].value() if self["procedure"].value() in current else USUAL
        related = [procedure for code, procedure in current.items() if family(code) == family(chosen)]
        self._offer(sorted(related, key=lambda procedure: procedure.code != chosen))
        shown = {step.name: step for procedure in related for step in procedure.steps}
        for name, step in shown.items():
            self[name].label = step.caption
        return [
            field for field in super().visible_fields() if field.name in shown or field.name not in self.steps
        ]

    def _offer(self, procedures: list[Procedure]) -> None:
        field: Any = self.fields["procedure"]
        field.choices = [(procedure.code, f"{procedure.code} {procedure.title}") for procedure in procedures]


class CorrectionForm(ReadingsForm):
    performed = MomentField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.add_readings({step.name: step for step in self.record.judged_by.steps}, ["performed"])
        kept = {name: getattr(self.record, name) for name in ("performed", "instrument", *REMARKS)}
        self.initial = kept | self.record.readings


class MoveForm(Form):
    asset = RecordField(Asset.objects.select_related("line"), label="It was made on")


class DeferralForm(Form):
    asset = RecordField(Asset.objects.all())
    procedure = forms.ChoiceField(choices=procedure_choices)
    until = DateField()
