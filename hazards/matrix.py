"""Counts hazards in each cell of the risk matrix."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from hazards.models import Hazard
from hazards.risk import Probability, Severity, risk_level


def matrix(hazards: Iterable[Hazard]) -> dict[str, Any]:
    counts = Counter(hazard.rating for hazard in hazards)
    return {
        "severities": Severity.labels,
        "unrated": sum(count for rating, count in counts.items() if not all(rating)),
        "rows": [
            (p.label, [(s.value, p.value, risk_level(s, p), counts[s.value, p.value]) for s in Severity])
            for p in Probability
        ],
    }
