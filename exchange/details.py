"""The columns of a model's details. See `records.models.details`."""

from collections.abc import Mapping, Sequence

from django.db import models

from records.models import details_of
from tabular import Column, Date, Integer, Number, Text, YesNo

_COLUMN_OF: dict[type, type[Column]] = {
    models.BooleanField: YesNo,
    models.DateField: Date,
    models.FloatField: Number,
    models.IntegerField: Integer,
    models.CharField: Text,
    models.TextField: Text,
}


def detail_columns(model: type[models.Model], **aliases: Sequence[str]) -> list[Column]:
    """A file may head each with its name, its label on the form, or one of `aliases`."""
    return [_column(model, name, aliases) for name in details_of(model)]


def _column(model: type[models.Model], name: str, aliases: Mapping[str, Sequence[str]]) -> Column:
    field = next(field for field in model._meta.concrete_fields if field.name == name)
    column = next(_COLUMN_OF[kind] for kind in type(field).__mro__ if kind in _COLUMN_OF)
    return column(name, aliases=[str(field.verbose_name), *aliases.get(name, ())])
