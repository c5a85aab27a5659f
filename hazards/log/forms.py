"""The forms of hazards and controls, whose menus follow the risk matrix."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.choices import CallableChoiceIterator

from hazards.log.bow_tie import is_astray, paths_of
from hazards.log.ratings import review
from hazards.models import Adoption, Control, Hazard, Matrix, matrix_of, scale_of
from hazards.risk import RATING_FIELDS, Scale
from records.errors import Refused
from records.framework.forms import Form, RecordForm
from records.history.acts import Act
from records.jobs.notices import holders
from records.roles import STAFF

Choice = tuple[str, str | list[tuple[str, str]]]


class OneLineForm(RecordForm):
    """Its links must stay on the record's own line."""

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        super().clean()
        line = data.get("line") or getattr(data.get("system"), "line", None)
        for link in self.instance._meta.many_to_many:
            strangers = [str(each) for each in data.get(link.name, ()) if line and each.line_id != line.pk]
            if strangers:
                self.add_error(link.name, f"Not on {line}: {', '.join(strangers)}.")
        return data


def refuse_twin(form: RecordForm, *key: str) -> None:
    """These fields name a row in the record's table, so no second record may take the same values."""
    record = form.instance
    twins = type(record).objects.filter(**{name: getattr(record, name) for name in key}).exclude(pk=record.pk)
    if set(key) & set(form.changed_data) and twins.exists():
        raise Refused(f"That {record._meta.verbose_name} is on record already.", field=key[-1])


def offer_codes(form: Form, scales: Iterable[Scale]) -> None:
    """Turn a form's rating fields into menus of what these matrices have."""
    scales = list(scales)
    for name in RATING_FIELDS:
        if plain := form.fields.get(name):
            labels: dict[str, dict[str, None]] = defaultdict(dict)
            for code, label in (pair for scale in scales for pair in scale.axis(name).items()):
                labels[code][label] = None
            choices = [("", ""), *((code, " or ".join(names)) for code, names in labels.items())]
            form.fields[name] = forms.ChoiceField(choices=choices, label=plain.label, required=plain.required)


def offer_owners(form: Form, name: str) -> None:
    """Turn an owner's field into a menu. Files and the API may still name a department that is new."""

    def choices() -> list[Choice]:
        accounts, present = holders(*STAFF), form[name].value()
        owners = Hazard.objects.exclude(owner="").order_by().values_list("owner", flat=True).distinct()
        names = {name for each in accounts for name in (each.username, each.name)} - {present}
        others = {*owners, present or ""} - names - {"", *(each.username for each in accounts)}
        groups = {
            "Accounts": [(each.username, str(each)) for each in accounts],
            "Others in the log": [(each, each) for each in sorted(others)],
        }
        return [("", ""), *((title, listed) for title, listed in groups.items() if listed)]

    form.fields[name].widget = forms.Select(choices=CallableChoiceIterator(choices))


def scales_in_use() -> list[Scale]:
    """For a form that does not know its line yet. The choice is checked against the right matrix later."""
    adopted = Matrix.objects.filter(pk__in=Adoption.objects.values("matrix"))
    return [scale_of(matrix) for matrix in (None, *adopted)]


class HazardForm(OneLineForm):
    class Meta:
        model = Hazard
        with_details = True
        fields = [
            "line",
            "code",
            "title",
            "category",
            "severity",
            "probability",
            "target_severity",
            "target_probability",
            "owner",
            "description",
            "causes",
            "effects",
            "mishap",
            "threshold",
            "threshold_days",
            "assets",
            "findings",
            "reported_on",
            "source",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer_codes(self, [scale_of(self.record.matrix_in_force())] if self.record else scales_in_use())
        offer_owners(self, "owner")
        self.fields["findings"].help_text = "Those of its category on its assets are taken in without this."
        if self.record:
            self.fields["severity"].help_text = "A lower rating counts once a second person confirms it."


def save_hazard(act: Act, form: RecordForm) -> Hazard:
    hazard = form.instance
    stored = Hazard.objects.get(pk=hazard.pk) if hazard.pk else None
    hazard.matrix = stored.matrix_in_force() if stored else matrix_of(hazard.line)
    review(hazard, stored)
    return form.save()


class RerateForm(Form):
    severity = forms.CharField()
    probability = forms.CharField()
    target_severity = forms.CharField(required=False)
    target_probability = forms.CharField(required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer_codes(self, [scale_of(matrix_of(self.record.line))] if self.record else scales_in_use())


class ControlForm(RecordForm):
    class Meta:
        model = Control
        fields = [
            "hazard",
            "title",
            "precedence",
            "against",
            "owner",
            "due",
            "method",
            "severity",
            "probability",
            "applicability",
            "set_aside",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer_codes(
            self, [scale_of(self.record.hazard.matrix_in_force())] if self.record else scales_in_use()
        )
        offer_owners(self, "owner")
        if hazard := self.record.hazard if self.record else self._chosen_hazard():
            self._offer_paths(hazard)

    def _chosen_hazard(self) -> Hazard | None:
        try:
            return self.fields["hazard"].to_python(self["hazard"].value())
        except ValidationError:
            return None

    def _offer_paths(self, hazard: Hazard) -> None:
        groups = {title: listed for title, listed in paths_of(hazard).items() if listed}
        present = self.instance.against
        if present and not any(present in listed for listed in groups.values()):
            groups["As it is now"] = [present]
        choices: list[Choice] = [("", "Every cause")]
        choices += [(title, [(each, each) for each in listed]) for title, listed in groups.items()]
        self.fields["against"].widget = forms.Select(choices=choices)


def save_control(act: Act, form: RecordForm) -> Control:
    refuse_twin(form, "hazard", "title")
    control = form.instance
    if "against" in form.changed_data and is_astray(control.against, control.hazard):
        cause = f"“{control.against}” is not among the causes and effects of {control.hazard.code}."
        raise Refused(cause, field="against")
    return form.save()
