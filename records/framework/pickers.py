"""Form fields that choose records: a menu where there are few, else a box with suggestions."""

import re
from collections.abc import Collection, Iterable
from typing import Any

from django import forms
from django.core.exceptions import EmptyResultSet, ValidationError
from django.db import models
from django.forms.utils import flatatt
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from records.django_internals.querysets import is_all_in_use
from records.django_internals.relations import by_id
from records.framework.display import escaped
from records.models.codes import coded_like
from records.remembering import recall
from tabular.codes import natural_key

MENU_LIMIT = 150
MAX_ID = 2**63 - 1


def handle(record: models.Model) -> str:
    """Text that names one record, for `find`."""
    return f"{str(record).replace(';', ',')} #{record.pk}"


def find(rows: "models.QuerySet[Any]", value: Any) -> Any:
    """The one record that a value names: an id, anything ending in `#id`, a code, or `LINE/code`."""
    noun = rows.model._meta.verbose_name
    if isinstance(value, models.Model):
        value = value.pk
    text = str(value).strip()
    if "\x00" in text or isinstance(value, bool | list | dict):
        raise ValidationError(f"Name the {noun} by its id or its code.")
    if marked := re.search(r"#(\d{1,18})$", f"#{text}" if isinstance(value, int) else text, re.ASCII):
        found = _having_id(rows, int(marked[1]))
    else:
        found = list(rows.filter(_named(rows.model, text)).order_by()[:2]) or _looking_like(rows, text)
    if len(found) > 1:
        raise ValidationError(
            f"“{text}” could be {handle(found[0])} or {handle(found[1])}. Write one of those."
        )
    if not found:
        raise ValidationError(f"There is no {noun} “{text}” to choose here.")
    return found[0]


def _having_id(rows: models.QuerySet[models.Model], pk: int) -> list[models.Model]:
    if is_all_in_use(rows):
        return [each for each in by_id(rows.model, [pk]).values() if not vars(each)["retired"]]
    return list(rows.filter(pk=pk).order_by()[:2])


def _looking_like(rows: models.QuerySet[models.Model], text: str) -> list[models.Model]:
    names = {field.name for field in rows.model._meta.concrete_fields}
    if "code" not in names:
        return []
    ids = coded_like(rows, text)
    line, _, code = text.partition("/")
    if code and "line" in names:
        ids += coded_like(rows.filter(line__code__iexact=line.strip()), code)
    return list(rows.filter(pk__in=ids).order_by()[:2])


def _named(model: type[models.Model], text: str) -> models.Q:
    names = {field.name for field in model._meta.concrete_fields}
    wanted = models.Q(pk=int(text)) if re.fullmatch(r"[1-9]\d{0,17}", text, re.ASCII) else models.Q(pk=None)
    key = next((name for name in ("code", "username", "serial", "name") if name in names), None)
    if key:
        wanted |= models.Q(**{f"{key}__in": {text, text.upper()}})
        line, _, code = text.partition("/")
        if code and "line" in names:
            wanted |= models.Q(line__code=line, **{key: code})
    return wanted


def _select(
    name: str, attrs: dict[str, object], choices: Iterable[tuple[str, object]], selected: Collection[str]
) -> SafeString:
    """Django's widget renders two templates for each option."""
    options = "\n".join(
        f'<option value="{escaped(key)}"{" selected" * (key in selected)}>{escaped(label)}</option>'
        for key, label in choices
    )
    return format_html('<select name="{}"{}>{}</select>', name, flatatt(attrs), SafeString(options))


class QuickSelect(forms.Select):
    """For choices that are not in groups."""

    def render(self, name: str, value: object, attrs: Any = None, renderer: object = None) -> SafeString:
        choices = [(str(key), label) for key, label in self.choices]
        return _select(name, self.attrs | (attrs or {}), choices, self.format_value(value) or ())


class Picker(forms.Widget):
    rows: Any = None
    many = False
    blank = ""
    # Where the field holds records of one kind, only those are suggested.
    kind = ""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if not self.many:
            return data.get(name)
        values = data.getlist(name) if hasattr(data, "getlist") else data.get(name) or []
        split = (value.split(";") if isinstance(value, str) else [value] for value in values)
        return [part for parts in split for part in parts if str(part).strip()]

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return not self.many and name not in data

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> Any:
        values = [each for each in (value or [] if self.many else [value]) if each not in (None, "")]
        chosen = [self._resolve(each) for each in values]
        attrs = self.attrs | (attrs or {})
        if (choices := _menu_of(self.rows)) is None:
            text = "; ".join(each if isinstance(each, str) else handle(each) for each in chosen)
            attrs["data-suggest"] = self._suggestions_url()
            attrs["placeholder"] = "Type names, separated by ;" if self.many else "Type its name"
            return forms.TextInput({"autocomplete": "off"}).render(name, text, attrs, renderer)
        selected = [f"#{each.pk}" for each in chosen if not isinstance(each, str)]
        if self.many:
            attrs |= {"required": False, "multiple": True, "size": 6}
        return _select(name, attrs, choices if self.many else [("", self.blank), *choices], selected)

    def _suggestions_url(self) -> str:
        label = self.rows.model._meta.label_lower
        if self.kind:
            return reverse("suggest-kind", args=[label, self.kind])
        return reverse("suggest", args=[label])

    def _resolve(self, value: Any) -> Any:
        try:
            return find(self.rows, value)
        except ValidationError:
            return str(value)


def _menu_of(rows: models.QuerySet[models.Model]) -> list[tuple[str, str]] | None:
    """None where there are too many for a menu."""

    def menu() -> list[tuple[str, str]] | None:
        if rows.order_by().values("pk")[: MENU_LIMIT + 1].count() > MENU_LIMIT:
            return None
        return [(f"#{row.pk}", label) for row, label in labelled(rows.all())]

    try:
        which = "" if is_all_in_use(rows) else repr(rows.values("pk").query.sql_with_params())
        return recall((_menu_of, rows.model, which, rows.query.order_by), menu)
    except EmptyResultSet:
        return []


def labelled(rows: "models.QuerySet[Any]") -> list[tuple[Any, str]]:
    """Each row with its name, and its line where that tells them apart."""
    if not any(field.name == "line" for field in rows.model._meta.concrete_fields):
        return [(row, str(row)) for row in _in_order(rows)]
    found = _in_order(rows.prefetch_related("line"))
    several = len({row.line_id for row in found}) > 1
    return [(row, f"{row} ({row.line.code})" if several and row.line else str(row)) for row in found]


def _in_order(rows: "models.QuerySet[Any]") -> list[Any]:
    if any(field.name == "code" for field in rows.model._meta.concrete_fields):
        return sorted(rows, key=lambda row: natural_key(row.code))
    return list(rows)


class RecordField(forms.ModelChoiceField):
    widget = Picker

    def get_bound_field(self, form: Any, field_name: str) -> Any:
        limits = self.get_limit_choices_to()
        self.widget.rows = self.queryset
        self.widget.kind = limits.get("kind", "") if isinstance(limits, dict) else ""
        return super().get_bound_field(form, field_name)

    def to_python(self, value: Any) -> Any:
        return None if value in self.empty_values else find(self.queryset, value)  # type: ignore[arg-type]

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return not self.disabled and _ids([initial]) != _ids([self.to_python(data)])
        except ValidationError:
            return True


class RecordsField(RecordField):
    """Any number of records."""

    def __init__(self, queryset: Any, **kwargs: Any) -> None:
        super().__init__(queryset, **kwargs)
        self.widget.many = True

    def prepare_value(self, value: Any) -> Any:
        return [getattr(each, "pk", each) for each in value or []]

    def to_python(self, value: Any) -> Any:
        return list(dict.fromkeys(find(self.queryset, each) for each in value or []))  # type: ignore[arg-type]

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return not self.disabled and _ids(initial or []) != _ids(self.to_python(data))
        except ValidationError:
            return True


def _ids(records: Any) -> set[Any]:
    return {getattr(record, "pk", record) for record in records}
