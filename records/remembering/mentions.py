"""Most kinds of record concern few assets. Knowing which spares a page a query for each kind."""

from collections.abc import Iterable, Sequence

from django.db import models

from records.django_internals.subqueries import sieve
from records.models import tracked
from records.remembering.results import is_at_top, is_reading, remembered, remembered_plain

# A larger table takes longer to read again after each change than its queries do to ask.
MOST_ROWS = 2000
_crowded: set[tuple[type[models.Model], str]] = set()


def may_name(model: type[models.Model], column: str, ids: Iterable[int | None], **among: object) -> bool:
    """False only if no row, retired or not, has one of these ids in that column. `among` filters the rows."""
    return not is_reading() or not _named(model, column, **among).isdisjoint(ids)


@remembered_plain
def _named(model: type[models.Model], column: str, **among: object) -> frozenset[int | None]:
    return frozenset(model._base_manager.filter(**among).order_by().values_list(column, flat=True).distinct())


@sieve
def _rules_out(model: type[models.Model], column: str, ids: Sequence[object]) -> bool:
    """Not for a result that will be remembered, which any change to the column would then upset."""
    if (model, column) in _crowded or not is_at_top() or model._meta.db_table not in tracked():
        return False
    named = _first_named(model, column)
    if named is None:
        _crowded.add((model, column))
    return named is not None and all(type(pk) is int and pk not in named for pk in ids)


@remembered
def _first_named(model: type[models.Model], column: str) -> frozenset[object] | None:
    """None where there are too many rows."""
    values = list(models.QuerySet(model).order_by().values_list(column, flat=True)[: MOST_ROWS + 1])
    return None if len(values) > MOST_ROWS else frozenset(values)
