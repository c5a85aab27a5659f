"""Changes to querysets, and ways to read them, for which Django has no public method."""

from collections.abc import Iterable
from typing import TypeVar

from django.db import DEFAULT_DB_ALIAS, models
from django.db.models.base import ModelState
from django.db.models.expressions import Col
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


def is_all_in_use(rows: models.QuerySet[M]) -> bool:
    """Whether it is `objects.all()` of a record, with no other condition and nothing added to its rows."""
    query = rows.query
    if (
        query.annotations
        or query.select_related
        or query.is_sliced
        or query.combinator
        or query.values_select
    ):
        return False
    match query.where.children:
        case [Exact(lhs=Col(target=column, alias=table), rhs=False)] if not query.where.negated:
            return bool(column.name == "retired" and table == query.base_table)
    return False


def loaded(
    model: type[M], values: dict[str, object] | Iterable[tuple[str, object]], related: dict[str, models.Model]
) -> M:
    """An instance from the values of its columns, with these related records already fetched.

    It skips `Model.__init__`, which costs more than reading the row, and whose signals nothing here uses.
    """
    record, state = model.__new__(model), ModelState()
    state.adding, state.db = False, DEFAULT_DB_ALIAS
    state.fields_cache = related
    record.__dict__.update(values, _state=state)
    return record
