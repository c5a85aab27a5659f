"""The whole log counted in one query, for the home page."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.contrib.postgres.aggregates import ArrayAgg

from hazards.models import matrices_by_id, scale_of
from hazards.models.status import with_status_and_risk
from hazards.risk import Cell
from records.django_internals.subqueries import prepared_rows
from records.remembering import remembered


class Group(NamedTuple):
    """The hazards of one line that share a status and a risk level. Rank 0 is a matrix's worst level."""

    line: int
    status: str
    level: str | None
    rank: int | None
    ids: list[int]


@remembered
def census() -> list[Group]:
    scales = {pk: scale_of(matrix) for pk, matrix in matrices_by_id().items()}
    groups = []
    for line, status, key, ids in prepared_rows(_groups):
        cell = Cell.parse(key)
        scale = scales[cell.matrix]
        level = scale.level(*cell[1:])
        groups.append(Group(line, status, level, scale.rank(level) if level else None, ids))
    return groups


def _groups() -> Any:
    keys = with_status_and_risk(None, "standing", "cell").order_by().values_list("line", "standing", "cell")
    return keys.annotate(ids=ArrayAgg("pk"))


def ids_where(wanted: Callable[[Group], object]) -> list[int]:
    """The worst risks first, and the oldest first among equals."""
    found = [(group.rank or 0, pk) for group in census() if wanted(group) for pk in group.ids]
    return [pk for _, pk in sorted(found)]
