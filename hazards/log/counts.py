"""The whole log counted in a few queries, for the home page."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from django.contrib.postgres.aggregates import ArrayAgg

from assets.models.lines import line_ids
from hazards.models import Hazard, matrices_by_id, scale_of
from hazards.models.status import with_status_and_risk
from hazards.risk import Cell
from records.django_internals.subqueries import given_ids, prepared_list
from records.remembering import line_by_line, remembered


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
    for line, status, key, ids in statuses_on(line_ids()):
        cell = Cell.parse(key)
        scale = scales[cell.matrix]
        level = scale.level(*cell[1:])
        groups.append(Group(line, status, level, scale.rank(level) if level else None, ids))
    return groups


def statuses_on(lines: Collection[int]) -> list[tuple[int, str, str, list[int]]]:
    """A line, a status, the key of a current rating, and the ids of the hazards that have all three."""
    return line_by_line(Hazard, lines, _grouped)


def _grouped(lines: Collection[int]) -> list[tuple[int, str, str, list[int]]]:
    return prepared_list(_groups, lines)


def _groups() -> Any:
    judged = with_status_and_risk(Hazard.objects.filter(line__in=given_ids()), "standing", "cell")
    keys = judged.order_by("line", "standing", "cell").values_list("line", "standing", "cell")
    return keys.annotate(ids=ArrayAgg("pk", order_by="pk"))


def ids_where(wanted: Callable[[Group], object]) -> list[int]:
    """The worst risks first, and the oldest first among equals."""
    found = [(group.rank or 0, pk) for group in census() if wanted(group) for pk in group.ids]
    return [pk for _, pk in sorted(found)]
