"""The bases of all forms. A form validates for both the page and the API."""

from datetime import date, datetime, tzinfo
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.forms.utils import pretty_name
from django.utils import timezone

from records.errors import Refused
from records.framework import moments, scope
from records.framework.pickers import RecordField, RecordsField, find
from records.framework.resource import restriction
from records.framework.spelling import american
from records.models import Record, User, details_of
from records.models.codes import refuse_look_alike

__all__ = ["DateField", "Form", "MomentField", "RecordField", "RecordForm", "RecordsField"]


class DateField(forms.DateField):
    """ISO dates only: 03/04/2025 could be either month."""

    input_formats = ["%Y-%m-%d"]
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")


class MomentField(forms.Field):
    """A date or a time. The form places it in the time zone of its record's line."""

    widget = forms.TextInput({"placeholder": "2026-03-31 or 2026-03-31 14:05", "autocomplete": "off"})
    zone: tzinfo | None = None

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, datetime):
            return moments.typed(value, self.zone or timezone.get_default_timezone())
        return value

    def to_python(self, value: Any) -> date | None:
        if value in self.empty_values or isinstance(value, date):
            return value or None
        try:
            return moments.parse(value)
        except Refused as error:
            raise ValidationError(str(error)) from error

    def has_changed(self, initial: Any, data: Any) -> bool:
        return not self.disabled and str(self.prepare_value(initial) or "") != (data or "")


class Form(forms.Form):
    """`user` is who fills it in, and `record` what it acts on; either may be None."""

    def __init__(self, *args: Any, user: User | None = None, record: Any = None, **kwargs: Any) -> None:
        self.user = user
        self.record = record
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            if field.label is None and american(name) != name:
                field.label = pretty_name(american(name))
            if isinstance(field, MomentField) and record:
                field.zone = record.zone
            if isinstance(field, RecordField) and user is not None:
                _restrict(field, user)

    def __getitem__(self, name: str) -> forms.BoundField:
        """A picker offers the line in the switcher, unless it already holds a record of another."""
        bound, field = super().__getitem__(name), self.fields[name]
        if scope.current() and isinstance(field, RecordField) and field.queryset is not None:
            offered = scope.narrow(field.queryset)
            field.widget.rows = offered if _holds(offered, bound.value()) else field.queryset
        return bound

    def zone(self) -> tzinfo:
        """The zone of the first chosen record that lies on a line, or else of the record acted on."""
        chosen = [value for value in self.cleaned_data.values() if isinstance(value, Record)]
        zones = [record.zone for record in (*chosen, self.record) if record]
        default = timezone.get_default_timezone()
        return next((zone for zone in zones if zone != default), default)

    def _clean_fields(self) -> None:
        super()._clean_fields()  # type: ignore[misc]
        for name, field in self.fields.items():
            if isinstance(field, MomentField) and self.cleaned_data.get(name):
                try:
                    self.cleaned_data[name] = moments.place(self.cleaned_data[name], self.zone())
                except Refused as error:
                    self.add_error(name, str(error))


def _restrict(field: RecordField, user: User) -> None:
    if field.queryset is not None and (restricted := restriction(field.queryset.model, user)):
        field.queryset = field.queryset.filter(restricted)


def _holds(rows: models.QuerySet[models.Model], value: object) -> bool:
    try:
        for each in filter(None, value if isinstance(value, list) else [value]):
            find(rows, each)
    except ValidationError:
        return False
    return True


def form_field(field: Any, **kwargs: Any) -> Any:
    for model_field, form_class in (
        (models.ManyToManyField, RecordsField),
        (models.ForeignKey, RecordField),
        (models.DateTimeField, MomentField),
        (models.DateField, DateField),
    ):
        if isinstance(field, model_field):
            kwargs.setdefault("form_class", form_class)
            break
    if isinstance(field, models.TextField) and not field.choices:
        kwargs.setdefault("widget", forms.Textarea({"rows": 3}))
    if field.choices and (field.blank or not field.has_default()):
        kwargs.setdefault("choices", field.get_choices(blank_choice=[("", "")]))
    made = field.formfield(**kwargs)
    if made:
        made.show_hidden_initial = False
        made.label = made.label and american(made.label)
    return made


class _RecordFormType(forms.models.ModelFormMetaclass):
    def __new__(mcs, name: str, bases: Any, attrs: dict[str, Any]) -> Any:
        if "Meta" in attrs:
            meta = attrs["Meta"]
            meta.formfield_callback = staticmethod(form_field)
            if getattr(meta, "with_details", False):
                meta.fields = [*meta.fields, *details_of(meta.model)]
        return super().__new__(mcs, name, bases, attrs)


class RecordForm(Form, forms.ModelForm, metaclass=_RecordFormType):
    """Adds or edits a record. `record` is None while adding. `Meta.with_details` adds the model's details."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, record=kwargs.get("instance"), **kwargs)

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if "code" in self.fields and not self.errors:
            try:
                refuse_look_alike(self.instance)
            except ValidationError as error:
                self.add_error(None, error)


def form_for(model: type[Record], *fields: str) -> type[RecordForm]:
    """The plain form of these fields."""
    meta = type("Meta", (), {"model": model, "fields": fields, "with_details": True})
    return _RecordFormType(f"{model.__name__}Form", (RecordForm,), {"Meta": meta})
