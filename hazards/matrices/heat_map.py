"""Counts hazards in each cell of the risk matrix."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import Count

from hazards.models import Hazard, Matrix, matrices_by_id, name_of, scale_of
from hazards.models.status import REMOVED, with_status_and_risk
from hazards.risk import Cell


def matrix(hazards: Iterable[Hazard]) -> dict[str, Any]:
    """The grid of MIL-STD-882E alone. `matrices` has those of agencies too."""
    return matrices(Hazard.everything.filter(pk__in=[hazard.pk for hazard in hazards]), also=[0])[0]


def matrices(hazards: Any, also: Iterable[int] = ()) -> list[dict[str, Any]]:
    """A grid for each matrix that these hazards are rated on, and for those whose ids are given."""
    logged = with_status_and_risk(hazards, "standing", "cell").exclude(standing__in=REMOVED)
    keys = logged.order_by().values_list("cell").annotate(Count("pk"))
    counts = Counter({Cell.parse(key): count for key, count in keys})
    wanted = {cell.matrix for cell in counts if all(cell[1:])} | set(also) or {0}
    return [grid(each, counts) for pk, each in matrices_by_id().items() if pk in wanted]


def grid(of: Matrix | None, counts: Mapping[Cell, int]) -> dict[str, Any]:
    """A cell is (severity, probability, level, count) in `rows`, (code, level, tone, count) in `drawn`."""
    pk, scale = of.pk if of else 0, scale_of(of)
    rows = [
        (label, [(s, p, scale.cells[s, p], counts.get(Cell(pk, s, p), 0)) for s in scale.severities])
        for p, label in scale.probabilities.items()
    ]
    return {
        "id": pk,
        "title": name_of(of),
        "severities": list(scale.severities.values()),
        "unrated": sum(count for cell, count in counts.items() if not all(cell[1:])),
        "rows": rows,
        "drawn": [
            (label, [(Cell(pk, s, p).code, level, scale.tone(level), count) for s, p, level, count in cells])
            for label, cells in rows
        ],
    }
