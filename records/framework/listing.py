"""Narrows a resource's records by filters and search words, alike for pages and the API."""

import re
from functools import cache
from typing import Any

import django_filters
from django import forms
from django.db import models
from django.http import QueryDict

from records.errors import Invalid
from records.framework.forms import DateField, Form, RecordField
from records.framework.pickers import Picker, QuickSelect
from records.framework.resource import Resource
from records.framework.spelling import american
from records.models import Record, User
from tabular.codes import plain_hyphens

ANY = "Any"


class RecordFilter(django_filters.filters.QuerySetRequestMixin, django_filters.Filter):
    """Takes a record's code or id: `?line=NHSL`."""

    field_class = RecordField


class DateFilter(django_filters.Filter):
    field_class = DateField


def _related(field: Any) -> dict[str, Any]:
    """A filter offers what the field can hold."""
    limits = field.get_limit_choices_to()
    return {
        "queryset": field.related_model._default_manager.complex_filter(limits),
        "limit_choices_to": limits,
    }


class Filters(django_filters.FilterSet):
    """Subclass this for filters beyond plain fields."""

    FILTER_DEFAULTS = django_filters.FilterSet.FILTER_DEFAULTS | {
        models.ForeignKey: {"filter_class": RecordFilter, "extra": _related},
        models.OneToOneField: {"filter_class": RecordFilter, "extra": _related},
        models.ManyToManyField: {"filter_class": RecordFilter, "extra": _related},
        models.DateField: {"filter_class": DateFilter},
    }

    def form_for(self, user: User) -> Form:
        fields = {name: each.field for name, each in self.filters.items()}
        for field in fields.values():
            field.label = field.label and american(field.label)
            if isinstance(field.widget, Picker):
                field.widget.blank = ANY
            if type(field.widget) is forms.Select:
                field.widget = QuickSelect(field.widget.attrs, field.widget.choices)
            if isinstance(field.widget, forms.NullBooleanSelect):
                field.widget.choices = [("unknown", ANY), ("true", "Yes"), ("false", "No")]
        self._form = type("FilterForm", (Form,), fields)(self.data, user=user)
        return self._form


@cache
def filters_of(resource: Resource) -> type[Filters]:
    if isinstance(resource.filters, type):
        return resource.filters
    meta = type("Meta", (), {"model": resource.model, "fields": list(resource.filters)})
    return type(f"{resource.model.__name__}Filters", (Filters,), {"Meta": meta})


def search(resource: Resource, rows: models.QuerySet[Record], text: str) -> models.QuerySet[Record]:
    """Rows in which each word is found, in any of the resource's search fields: `b2 304` finds B06-B2-304."""
    for word in re.sub("\x00", " ", plain_hyphens(text)).split()[:10]:
        anywhere = models.Q(*(_holding(name, word) for name in resource.search), _connector="OR")
        rows = rows.filter(resource.matching(word) if resource.matching else anywhere or models.Q(pk=None))
    return rows


def _holding(field: str, word: str) -> tuple[str, str]:
    """A word processor may have stored another kind of hyphen."""
    if "-" not in word:
        return f"{field}__icontains", word
    return f"{field}__iregex", re.escape(word).replace(r"\-", "[-\u2010-\u2015\u2212]")


def narrow(resource: Resource, user: User, query: QueryDict) -> tuple[models.QuerySet[Record], Form]:
    """The rows that a query string asks for, and its filter form. A bad filter is refused, never ignored."""
    if query.get("retired") == "true":
        rows = resource.seen_by(user, retired=True).filter(retired=True)
    else:
        rows = resource.seen_by(user)
    filters = filters_of(resource)(query, rows)
    form = filters.form_for(user)
    if not form.is_valid():
        raise Invalid(form)
    return search(resource, filters.qs, query.get("q", "")), form


def blank_form(resource: Resource, user: User) -> Form:
    return filters_of(resource)(QueryDict(), resource.model.objects.none()).form_for(user)


def is_whole(resource: Resource, query: QueryDict) -> bool:
    """Whether the list is all of the resource's steady rows. Some filters act even when none is set."""
    acts_unasked = filters_of(resource).filter_queryset is not Filters.filter_queryset
    return resource.is_steady and not (query or acts_unasked)
