"""A recommendation's status follows from its findings, and from those of its hazards."""

from typing import Any

from django.db.models import Q

from compliance.models import Recommendation
from hazards.models import Finding, with_status


def findings_of(recommendation: Recommendation) -> Any:
    through_hazards = Finding.objects.filter(hazards__in=recommendation.hazards.all())
    return with_status().filter(Q(pk__in=recommendation.findings.all()) | Q(pk__in=through_hazards))


def status_of(recommendation: Recommendation) -> str:
    statuses = set(findings_of(recommendation).values_list("status", flat=True))
    if not statuses:
        return "not_tracked"
    return "open" if "open" in statuses else "ready_to_close"
