"""Codes in the database: their natural order, and the ones that only look different."""

import re

from django.core.exceptions import ValidationError
from django.db import models

from tabular.codes import code_key


class Natural(models.Func):
    """Sorts H-2 before H-10, by giving every number ten digits. The embedded PostgreSQL has no ICU."""

    template = (
        r"regexp_replace(regexp_replace(lower(%(expressions)s), '([0-9]+)', '000000000\1', 'g'), "
        r"'0*([0-9]{10})', '\1', 'g')"
    )
    output_field = models.TextField()


def coded_like(rows: models.QuerySet[models.Model], code: str, field: str = "code") -> list[int]:
    """The ids of the rows whose code differs from this one at most in case, spacing or the kind of hyphen."""
    key = code_key(code)
    skeleton = "[^a-z0-9]*".join(["^", *re.findall("[a-z0-9]", key[:200]), "$"])
    near = rows.filter(**{f"{field}__iregex": skeleton}).order_by().values_list("pk", field)
    return [pk for pk, other in near if code_key(other) == key]


def refuse_look_alike(record: models.Model) -> None:
    """Refuse a new or changed code that looks like another which it would have to differ from."""
    model = record._meta.concrete_model or type(record)
    for constraint in model._meta.constraints:
        names = getattr(constraint, "fields", ())
        code = getattr(record, "code", "")
        if "code" not in names or not code or model._base_manager.filter(pk=record.pk, code=code).exists():
            continue
        scope = {name: record.serializable_value(name) for name in names if name != "code"}
        others = model._default_manager.filter(**scope).exclude(pk=record.pk).exclude(code=code)
        if alike := others.filter(pk__in=coded_like(others, code)).values_list("code", flat=True).first():
            cause = f"{alike} is on record, and {code} differs from it only in case, spacing or hyphen."
            raise ValidationError({"code": cause})
