"""Half-open periods. A blank start is "before records began", and a blank end is "still"."""

from datetime import date, datetime, time, tzinfo
from typing import Any

from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import BigIntegerRangeField, DateTimeRangeField
from django.db import DEFAULT_DB_ALIAS, models
from django.db.models import F, Func, Q, Value
from django.db.models.expressions import Combinable


def moment(when: date, zone: tzinfo) -> datetime:
    """A moment as it is; a bare date as its local midnight."""
    return when if isinstance(when, datetime) else datetime.combine(when, time.min, zone)


def covering(at: datetime, start: str = "start", end: str = "end") -> Q:
    """Filters for the periods that hold a moment."""
    began = Q(**{f"{start}__isnull": True}) | Q(**{f"{start}__lte": at})
    return began & (Q(**{f"{end}__isnull": True}) | Q(**{f"{end}__gt": at}))


def holds(start: datetime | None, end: datetime | None, at: datetime) -> bool:
    return (start is None or start <= at) and (end is None or at < end)


def in_order(start: str, end: str, *, name: str) -> models.CheckConstraint:
    return models.CheckConstraint(
        condition=Q(**{f"{start}__lt": F(end)}),
        name=name,
        violation_error_message="A period must end after it starts.",
    )


class _AmongRowsInUse(ExclusionConstraint):
    def validate(self, model: Any, instance: Any, exclude: Any = None, using: Any = DEFAULT_DB_ALIAS) -> None:
        """No form has the field `retired`, and without it Django cannot work out the condition."""
        super().validate(model, instance, set(exclude or ()) - {"retired"}, using)

    def deconstruct(self) -> Any:
        """To the database, and so to migrations, it is an ordinary one."""
        return ("django.contrib.postgres.constraints.ExclusionConstraint", *super().deconstruct()[1:])


def no_overlap(
    owner: str, label: str, start: str, end: str, *, name: str, message: str
) -> ExclusionConstraint:
    """No two rows in use with the same owner and label share a moment.

    The embedded PostgreSQL has no btree_gist, so both keys are compared as ranges of one number.
    """
    hashed = Func(F(label), function="hashtext", output_field=models.BigIntegerField())
    parts: list[Func] = [
        Func(key, key, Value("[]"), function="int8range", output_field=BigIntegerRangeField())
        for key in (F(owner), hashed)
    ]
    parts.append(Func(F(start), F(end), function="tstzrange", output_field=DateTimeRangeField()))
    overlapping: list[tuple[str | Combinable, str]] = [(part, "&&") for part in parts]
    return _AmongRowsInUse(
        name=name,
        expressions=overlapping,
        condition=Q(retired=False),
        violation_error_message=message,
    )
