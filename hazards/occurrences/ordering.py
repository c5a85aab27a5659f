"""Sorts a list by an urgency that is worked out in Python."""

from collections.abc import Iterable

from django.db.models import F, Func, IntegerField, OrderBy
from django.db.models.expressions import RawSQL


def place_among(ids: Iterable[int]) -> OrderBy:
    """For `order_by`: the rows with these ids come first, in this order."""
    listed = RawSQL("%s::bigint[]", [list(ids)])
    return Func(listed, F("pk"), function="array_position", output_field=IntegerField()).asc(nulls_last=True)
