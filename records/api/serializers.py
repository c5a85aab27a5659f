"""What the API answers, and the description of what it takes."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from django import forms
from django.utils.choices import flatten_choices
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from records.framework.pickers import RecordField, RecordsField
from records.framework.resource import Resource, Value
from records.models import Job, Record


@extend_schema_field({"oneOf": [{"type": "integer"}, {"type": "string"}]})
class Reference(serializers.JSONField):
    """A record's id, its code, or LINE/code."""


@extend_schema_field(OpenApiTypes.BINARY)
class Upload(serializers.FileField):
    pass


KINDS: dict[str, Any] = {
    "integer": serializers.IntegerField,
    "record": serializers.IntegerField,
    "number": serializers.FloatField,
    "flag": serializers.BooleanField,
    "date": serializers.DateField,
    "moment": serializers.DateTimeField,
    "records": serializers.ListField,
    "json": serializers.JSONField,
}
INPUTS: list[tuple[Any, Any]] = [
    (
        (RecordsField, forms.MultipleChoiceField),
        lambda **options: serializers.ListField(child=Reference(), **options),
    ),
    (RecordField, Reference),
    (forms.JSONField, serializers.JSONField),
    ((forms.FloatField, forms.DecimalField), serializers.FloatField),
    (forms.IntegerField, serializers.IntegerField),
    (forms.BooleanField, serializers.BooleanField),
    (forms.DateField, serializers.DateField),
    (forms.FileField, Upload),
    (forms.Field, serializers.CharField),
]


def type_name(*words: str) -> str:
    return " ".join(words).title().replace("-", "").replace("_", "").replace(" ", "")


def _derived(value: Value) -> Any:
    def get_attribute(self: Any, record: Any) -> Any:
        found = value.of(record)
        if value.kind == "records":
            return [each.pk for each in found]
        return getattr(found, "pk", None) if value.kind == "record" else found

    base = KINDS.get(value.kind, serializers.CharField)
    return type(base.__name__, (base,), {"get_attribute": get_attribute})(read_only=True, allow_null=True)


@cache
def output_of(resource: Resource) -> type[serializers.Serializer]:
    derived = {value.name: _derived(value) for value in resource.values}
    derived.setdefault("url", serializers.CharField(source="get_absolute_url", read_only=True))
    names = ["id", "version", "retired", *resource.fields, *derived]
    meta = type("Meta", (), {"model": resource.model, "fields": names, "validators": []})
    return type(type_name(resource.slug), (serializers.ModelSerializer,), {"Meta": meta, **derived})


@cache
def writer_of(resource: Resource) -> Callable[[Record], dict[str, object]]:
    """Making a serializer's fields takes longer than writing a record with them, which alters nothing."""
    return output_of(resource)().to_representation


def input_of(name: str, *made: Mapping[str, forms.Field]) -> type[serializers.Serializer]:
    """Describes forms for the OpenAPI document. The forms themselves do the checking."""
    fields = {key: _input(field) for form in made for key, field in form.items()}
    return type(name, (serializers.Serializer,), fields)


def choices_of(field: forms.Field) -> list[str] | None:
    """The values of a field whose choices are fixed. Those that come from a query may differ tomorrow."""
    choices = getattr(field, "_choices", None) if isinstance(field, forms.ChoiceField) else None
    choices = getattr(choices, "choices", choices)  # A filter wraps them.
    if not isinstance(choices, list):
        return None
    return [str(value) for value, _ in flatten_choices(choices) if value not in ("", None)] or None


def _input(field: Any) -> Any:
    options: dict[str, Any] = {
        "required": field.required and field.initial is None,
        "help_text": field.help_text or None,
    }
    if choices := choices_of(field):
        if isinstance(field, forms.MultipleChoiceField):
            return serializers.ListField(child=serializers.ChoiceField(choices), **options)
        return serializers.ChoiceField(choices, **options)
    return next(kind for source, kind in INPUTS if isinstance(field, source))(**options)


class RowSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    version = serializers.IntegerField()


class EffectSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class PreviewSerializer(serializers.Serializer[Any]):
    effects = EffectSerializer(many=True)


class JobSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = ["id", "title", "state", "percent", "message", "result_url"]


class DifferenceSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class StepSerializer(serializers.Serializer[Any]):
    what = serializers.CharField()
    differences = DifferenceSerializer(many=True)


class EntrySerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField()
    at = serializers.DateTimeField()
    who = serializers.CharField()
    why = serializers.CharField()
    steps = StepSerializer(many=True)
