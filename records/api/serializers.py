"""What the API answers, and the description of what it takes."""

from functools import cache
from typing import Any

from django import forms
from rest_framework import serializers

from records.models import Job
from records.pickers import RecordField, RecordsField
from records.resource import Resource, Value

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
    ((RecordsField, forms.MultipleChoiceField), serializers.ListField),
    ((RecordField, forms.JSONField), serializers.JSONField),
    ((forms.FloatField, forms.DecimalField), serializers.FloatField),
    (forms.IntegerField, serializers.IntegerField),
    (forms.BooleanField, serializers.BooleanField),
    (forms.DateField, serializers.DateField),
    (forms.FileField, serializers.FileField),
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
def output_of(resource: Resource) -> Any:
    derived = {value.name: _derived(value) for value in resource.values}
    derived.setdefault("url", serializers.CharField(source="get_absolute_url", read_only=True))
    names = ["id", "version", "retired", *resource.fields, *derived]
    meta = type("Meta", (), {"model": resource.model, "fields": names, "validators": []})
    return type(type_name(resource.slug), (serializers.ModelSerializer,), {"Meta": meta, **derived})


def input_of(name: str, *made: Any) -> Any:
    """Describes forms for the OpenAPI document. The forms themselves do the checking."""
    fields = {
        key: next(kind for source, kind in INPUTS if isinstance(field, source))(
            required=field.required, help_text=field.help_text or None
        )
        for form in made
        for key, field in form.items()
    }
    return type(name, (serializers.Serializer,), fields)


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
