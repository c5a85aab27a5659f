"""The fields of a form that filters a list, as HTML. Most are blank, and those are remembered."""

from collections.abc import Callable, Hashable
from typing import NamedTuple

from django.forms import BoundField

from records.framework import scope
from records.framework.forms import Form
from records.framework.viewers import recall_for
from records.models import User
from records.remembering import may_name
from records.signed_in import SignedInRequest


class Drawn(NamedTuple):
    name: str
    label: str
    html: str
    is_set: bool


def drawn_fields(
    request: SignedInRequest, key: Hashable, blank_form: Callable[[User], Form], filled: Form | None
) -> list[Drawn]:
    """`key` stands for `blank_form`, which makes the same form as `filled` with nothing in it."""

    def draw_blank(request: SignedInRequest) -> list[Drawn]:
        # Some forms read no table, and a result that rests on none is never kept.
        may_name(scope.line_model(), "id", ())
        return [_drawn(field) for field in blank_form(request.user).visible_fields()]

    blank = recall_for(request, (drawn_fields, key), draw_blank)
    if filled is None:
        return blank
    return [_drawn(filled[each.name]) if _is_set(filled[each.name]) else each for each in blank]


def _drawn(field: BoundField) -> Drawn:
    return Drawn(field.name, str(field.label), str(field), _is_set(field))


def _is_set(field: BoundField) -> bool:
    return field.value() not in (None, "", [])
