"""Details: fields that describe a record, and that no rule reads.

    mode = detail(models.CharField("system mode", max_length=300, blank=True))

That line, and its migration, put the field on the record's form, page and API. Its table and its dossier
entry take it from `details_of`.
"""

from typing import TypeVar

from django.db import models

F = TypeVar("F", bound=models.Field)


def detail(field: F) -> F:
    vars(field)["is_detail"] = True
    return field


def details_of(model: type[models.Model]) -> list[str]:
    """The names of a model's details, in the order declared."""
    return [field.name for field in model._meta.concrete_fields if vars(field).get("is_detail")]
