"""What the forms of settings, installations and units have in common."""

from django import forms

from records.framework.forms import RecordForm
from records.history.acts import Act
from records.models import Record


class Correctable(RecordForm):
    correction = forms.BooleanField(
        label="This corrects the record: nothing changed on the railroad",
        required=False,
        help_text="Otherwise another value or unit counts as a change made now, and calls for a retest.",
    )

    def visible_fields(self) -> list[forms.BoundField]:
        return [each for each in super().visible_fields() if self.record or each.name != "correction"]


def correctable(form: type[RecordForm]) -> type[RecordForm]:
    return type(form)(form.__name__, (form, Correctable), {})  # type: ignore[misc]


def save_or_correct(act: Act, form: RecordForm) -> Record:
    act.correction = bool(form.cleaned_data.get("correction"))
    return form.save()
