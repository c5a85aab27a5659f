"""Hands a JSON body to the same forms that the pages use."""

import re
from typing import Any

from django import forms
from rest_framework.request import Request

from records.errors import Refused
from records.framework.pickers import RecordField, RecordsField

INTENT = ("version", "why", "password")


def body_of(request: Request) -> dict[str, Any]:
    try:
        data = request.data
        _refuse_what_is_not_text(data)
    except RecursionError:
        raise Refused("The body is nested too deeply.") from None
    if hasattr(data, "lists"):
        return {key: values if len(values) > 1 else values[0] for key, values in data.lists()}
    if not isinstance(data, dict):
        raise Refused("The body must be a JSON object.")
    return dict(data)


def bind(make: Any, body: dict[str, Any], **kwargs: Any) -> Any:
    """A bound form. A field that the body leaves out keeps its present value, or its default."""
    data: dict[str, Any] = dict.fromkeys(body)
    form = make(data, {name: value for name, value in body.items() if hasattr(value, "chunks")}, **kwargs)
    form.data = data
    if unknown := sorted(body.keys() - form.fields.keys()):
        raise Refused(f"These fields cannot be set here: {', '.join(unknown)}.")
    for name, field in form.fields.items():
        if name in body:
            data[name] = _as_typed(name, field, body[name])
        elif not isinstance(field, forms.FileField):
            field.disabled = True
    return form


def _refuse_what_is_not_text(value: Any) -> None:
    """JSON can spell a NUL and half of a character. The database can store neither."""
    if isinstance(value, str) and re.search("[\x00\ud800-\udfff]", value):
        raise Refused("The body holds a NUL or a broken character.")
    for part in (
        [*value, *value.values()] if isinstance(value, dict) else value if isinstance(value, list) else ()
    ):
        _refuse_what_is_not_text(part)


def _as_typed(name: str, field: forms.Field, value: Any) -> Any:
    if isinstance(field, forms.JSONField):
        return field.prepare_value(value)
    if isinstance(field, forms.BooleanField):
        if value not in (True, False, "true", "false", None):
            raise Refused(f"{name} must be true or false.", field=name)
        return value
    if isinstance(field, RecordsField | forms.MultipleChoiceField):
        return value if isinstance(value, list) else [] if value is None else [value]
    if isinstance(value, list | dict):
        raise Refused(f"{name} takes a single value.", field=name)
    return "" if value is None else value if isinstance(field, RecordField) else str(value)
