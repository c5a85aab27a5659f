"""How long the hazards that are neither closed nor accepted have waited."""

from collections import Counter, defaultdict
from datetime import timedelta
from typing import Any, NamedTuple

from django.db.models import Case, Count, QuerySet, Value, When

from hazards.models import Hazard, matrices_by_id, scale_of
from hazards.models.status import UNRESOLVED, reported, with_status_and_risk
from records import clock


class Band(NamedTuple):
    key: str
    label: str
    least: int
    most: int | None


BANDS = [
    Band("0-30", "Up to 30 days", 0, 30),
    Band("31-90", "31 to 90 days", 31, 90),
    Band("91-180", "91 to 180 days", 91, 180),
    Band("181-365", "181 to 365 days", 181, 365),
    Band("over-365", "Over 365 days", 366, None),
]


def with_band(hazards: QuerySet[Hazard]) -> QuerySet[Any]:
    today = clock.today()
    bounded = [When(began__gte=today - timedelta(b.most), then=Value(b.key)) for b in BANDS if b.most]
    return hazards.alias(began=reported()).annotate(band=Case(*bounded, default=Value(BANDS[-1].key)))


def ageing(hazards: QuerySet[Hazard]) -> dict[str, list[int]]:
    """For each risk level that has any, worst first, the count in each band. Unrated hazards come first."""
    waiting = with_band(with_status_and_risk(hazards).filter(standing__in=UNRESOLVED)).order_by()
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for level, band, count in waiting.values_list("level", "band").annotate(Count("pk")):
        counts[level or "unrated"][band] = count
    return {level: [counts[level][band.key] for band in BANDS] for level in levels() if level in counts}


def levels() -> list[str]:
    """Those of every matrix, worst first."""
    scales = [scale_of(matrix) for matrix in matrices_by_id().values()]
    ranked = sorted((scale.rank(level), level) for scale in scales for level in scale.levels)
    return list(dict.fromkeys(["unrated", *(level for _, level in ranked)]))
