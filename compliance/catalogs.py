"""An agency keeps its own catalogues. Those that are supplied stay as they are."""

from django.db.models import F

from compliance.models import Catalogue, Claim, Requirement
from records.errors import Refused


def why_locked(catalogue: Catalogue | None) -> str | None:
    supplied = catalogue and catalogue.shipped
    return (
        "That catalog is supplied with Railcase. Put your own requirements in another." if supplied else None
    )


def check_requirement(requirement: Requirement, was_in: Catalogue | None) -> None:
    """For one that is new or has changed."""
    if reason := why_locked(requirement.catalogue) or why_locked(was_in):
        raise Refused(reason, field="catalogue")
    if requirement.pk:
        # A signed “not applicable” was about the old wording, and holds for one version of its claim.
        Claim.objects.filter(requirement=requirement).update(version=F("version") + 1)
