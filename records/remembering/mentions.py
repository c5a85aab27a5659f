"""Most kinds of record concern few assets. Knowing which spares a page a query for each kind."""

from collections.abc import Iterable

from django.db import models

from records.remembering.results import is_reading, remembered


def may_name(model: type[models.Model], column: str, ids: Iterable[int | None], **among: object) -> bool:
    """False only if no row, retired or not, has one of these ids in that column. `among` filters the rows."""
    return not is_reading() or not _named(model, column, **among).isdisjoint(ids)


@remembered
def _named(model: type[models.Model], column: str, **among: object) -> frozenset[int | None]:
    return frozenset(model._base_manager.filter(**among).order_by().values_list(column, flat=True).distinct())
