"""A recommendation's status follows from its findings, and from those of its hazards."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q

from compliance.models import Recommendation
from hazards.models import Finding, with_status


def findings_of(recommendation: Recommendation) -> Any:
    through_hazards = Finding.objects.filter(hazards__in=recommendation.hazards.all())
    return with_status().filter(Q(pk__in=recommendation.findings.all()) | Q(pk__in=through_hazards))


def prerequisites(chosen: Iterable[Recommendation]) -> set[Recommendation]:
    """These recommendations, and all that they depend on, however indirectly."""
    found: set[Recommendation] = set()
    while new := set(chosen) - found:
        found |= new
        chosen = Recommendation.objects.filter(enables__in=new)
    return found


def blockers(recommendation: Recommendation) -> list[Recommendation]:
    """The prerequisites that are not known to be ready."""
    needed = prerequisites(recommendation.depends_on.all())
    return sorted((each for each in needed if _by_findings(each) != "ready_to_close"), key=str)


def status_of(recommendation: Recommendation) -> str:
    status = _by_findings(recommendation)
    return "blocked" if status != "open" and blockers(recommendation) else status


def _by_findings(recommendation: Recommendation) -> str:
    statuses = set(findings_of(recommendation).values_list("status", flat=True))
    if not statuses:
        return "not_tracked"
    return "open" if "open" in statuses else "ready_to_close"
