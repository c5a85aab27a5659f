"""Changes to querysets, and ways to read them, for which Django has no public method."""

from typing import TypeVar

from django.db import DEFAULT_DB_ALIAS, models
from django.db.models.base import ModelState
from django.db.models.lookups import Exact

M = TypeVar("M", bound=models.Model)


def with_retired(rows: models.QuerySet[M]) -> models.QuerySet[M]:
    """The same query without the default manager's `retired=False`, so that a retired record keeps its page.

    A filter cannot be taken back, and the query's author has already built on `objects`. The manager's
    condition is the first on that column, so any of the author's own stays.
    """
    rows = rows.all()
    retired = rows.model._meta.get_field("retired")
    conditions = rows.query.where.children
    for place, condition in enumerate(conditions):
        if isinstance(condition, Exact) and getattr(condition.lhs, "target", None) == retired:
            del conditions[place]
            break
    return rows


def loaded(model: type[M], values: dict[str, object], related: dict[str, models.Model]) -> M:
    """An instance from a row of `values()`, with these related records already fetched.

    It skips `Model.__init__`, which costs more than judging a test where a page reads thousands.
    """
    record, state = model.__new__(model), ModelState()
    state.adding, state.db = False, DEFAULT_DB_ALIAS
    state.fields_cache = related
    record.__dict__.update(values, _state=state)
    return record
