"""The clearances that wait or were rejected, as far as they bear on a dossier's subject."""

from collections import defaultdict

from django.db.models import Q, QuerySet

from dossiers.document.casework import ClearanceEntry
from dossiers.scope import Scope
from hazards.models import Control, Finding, Occurrence
from hazards.models.clearances import FINDING, Clearance, unconfirmed
from records.framework.display import plain
from records.models import about


def unconfirmed_in(scope: Scope, findings: QuerySet[Finding]) -> list[ClearanceEntry]:
    effects: dict[Clearance, list[str]] = defaultdict(list)
    for improvement in unconfirmed().filter(_bearing_on(scope, findings)).select_related("clearance__by"):
        effects[improvement.clearance].append(str(improvement))
    return [
        {
            "clearance": clearance.code,
            "by": plain(clearance.by),
            "at": plain(clearance.at, scope.line.zone),
            "why": clearance.why,
            "status": clearance.status_then,
            "effects": told,
        }
        for clearance, told in effects.items()
    ]


def _bearing_on(scope: Scope, findings: QuerySet[Finding]) -> Q:
    of_findings = Q(kind=FINDING, about_id__in=findings.values("pk"))
    if hazard := scope.hazard:
        own = Q(**about(hazard)) | Q(asset__in=hazard.assets.values("pk"))
        for model in (Control, Occurrence):
            parts = model.everything.filter(hazard=hazard).values("pk")
            own |= Q(about_table=model._meta.db_table, about_id__in=parts)
        return own | of_findings
    if scope.asset:
        return Q(asset=scope.asset) | of_findings
    if scope.location:
        return Q(asset__location=scope.location)
    return Q(line=scope.line) | Q(line=None)
