"""What the library adds to the menu, and to the pages of findings, work orders and hazards."""

from django.template.loader import render_to_string

from hazards.models import Finding, Hazard
from knowledge.library import considering, explaining
from knowledge.models import FailureMode
from knowledge.search.duplicates import similar_hazards
from records import clock
from records.framework import extensions
from records.signed_in import SignedInRequest
from work.models import WorkOrder

extensions.menu("Hazards", "Could it happen here?", "exposure")


def _explained(found: list[FailureMode]) -> str | None:
    return render_to_string("knowledge/explained.html", {"modes": found}) if found else None


@extensions.panel(Finding, "The failure mode behind it", order=40)
def behind_finding(request: SignedInRequest, finding: Finding) -> str | None:
    return _explained(explaining.of_finding(finding))


@extensions.panel(WorkOrder, "What could be behind it", order=5)
def behind_order(request: SignedInRequest, order: WorkOrder) -> str | None:
    return _explained(explaining.of_order(order))


@extensions.panel(Hazard, "Failure modes", order=60)
def behind_hazard(request: SignedInRequest, hazard: Hazard) -> str | None:
    return _explained(considering.modes_of(hazard))


@extensions.panel(Hazard, "It may already be in the log", order=-1)
def duplicates(request: SignedInRequest, hazard: Hazard) -> str | None:
    if hazard.status != "reported" or clock.is_past():
        return None
    found = similar_hazards(hazard.title, request.user, hazard.line)
    others = [each for each in found if each != hazard]
    return render_to_string("knowledge/duplicates.html", {"hazards": others}) if others else None
