"""Turns a resource's fields and values into the cells of a table or the facts of a page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.html import format_html
from django.utils.text import capfirst

from records.django_internals.relations import with_related
from records.framework import display
from records.framework.badges import Badges, badges_for
from records.framework.resource import Resource, Value, may_open
from records.framework.spelling import american
from records.models import Record, User


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    order: str
    numeric: bool
    source: Any

    def value(self, record: Record) -> Any:
        if isinstance(self.source, Value):
            value = self.source.of(record)
            return list(value) if self.source.kind == "records" else value
        if self.source.many_to_many:
            return list(getattr(record, self.name).all())
        if self.source.choices:
            return getattr(record, f"get_{self.name}_display")()
        return display.worded(self.source.model, self.name, getattr(record, self.name))

    def cell(self, record: Record, user: User, badges: Badges | None = None) -> str:
        value = self.value(record)
        if getattr(self.source, "kind", "") == "status":
            return display.status(value) if value != "" else ""
        if value and not isinstance(self.source, Value) and display.is_key(type(record), self.name):
            return format_html("<code>{}</code>", value)
        if isinstance(value, list):
            value = [_known(item, user) for item in value]
        zone = record.zone if hasattr(value, "tzinfo") else None
        return display.show(_known(value, user), zone, badges)

    def mentions(self, record: Record) -> list[Record]:
        """The records that its cell names."""
        names_records = getattr(self.source, "is_relation", False) or getattr(self.source, "kind", "") in (
            "record",
            "records",
        )
        value = self.value(record) if names_records else None
        return [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, Record)]


def _known(value: Any, user: User) -> Any:
    """Anyone may read a colleague's name; other records show only to those who may open them."""
    if not isinstance(value, models.Model) or may_open(user, value):
        return value
    return str(value) if isinstance(value, User) else f"a restricted {value._meta.verbose_name}"


def columns(resource: Resource, names: Iterable[str]) -> list[Column]:
    values = {"label": Value("label", capfirst(resource.noun), get=display.name_of)} | {
        v.name: v for v in resource.values
    }
    found = []
    for name in names:
        if name in resource.fields:
            field = resource.fields[name]
            numeric = isinstance(field, models.IntegerField | models.FloatField | models.DecimalField)
            order = "" if field.many_to_many or isinstance(field, models.JSONField) else name
            found.append(
                Column(
                    name, capfirst(american(field.verbose_name)), order, numeric and not field.choices, field
                )
            )
        else:
            value = values[name]
            found.append(Column(name, value.label, value.order, value.kind in ("integer", "number"), value))
    return found


def relations(resource: Resource, names: Iterable[str]) -> list[str]:
    return [name for name in names if name in resource.fields and resource.fields[name].is_relation]


def fetch(resource: Resource, rows: Iterable[Record], names: Iterable[str]) -> list[Any]:
    """Read the rows with what these columns need, in a number of queries that does not grow with them."""
    records = with_related(rows, *relations(resource, {*names, "line"}))
    if resource.prepare and records:
        resource.prepare(records)
    return records


@dataclass
class Table:
    columns: list[Column]
    rows: list[tuple[Record, list[tuple[Column, str]]]]


def table(resource: Resource, rows: Iterable[Record], user: User, names: Sequence[str] = ()) -> Table:
    first, *rest = shown = columns(resource, names or resource.columns)
    made = []
    records = fetch(resource, rows, names or resource.columns)
    badges = badges_for(each for record in records for column in shown for each in column.mentions(record))
    for record in records:
        value = first.value(record)
        text = display.plain(value, record.zone if hasattr(value, "tzinfo") else None) or str(record)
        opener = display.anchor(record.get_absolute_url(), text)
        cells = [(column, column.cell(record, user, badges)) for column in rest]
        made.append((record, [(first, display.with_badge(opener, value, badges)), *cells]))
    return Table(shown, made)
