"""Whether an approved assessment covers a mixed circuit."""

from collections.abc import Iterable
from datetime import datetime

from django.utils import timezone

from assets.mix import Configuration
from assets.models import Assessment, Line
from assets.timers import APPROVERS
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign


def assessments_of(line: Line) -> list[Assessment]:
    return list(line.assessments.prefetch_related("bond_makers", "module_makers"))


def status_of(assessment: Assessment, at: datetime) -> str:
    if assessment.approved_at is None or at < assessment.approved_at:
        return "draft"
    return "expired" if assessment.expires_at and assessment.expires_at <= at else "approved"


def covering_assessment(
    held: Configuration, assessments: Iterable[Assessment], at: datetime
) -> Assessment | None:
    """One that names the maker of every bond and module. While a slot is unknown, none can."""
    if held.unknown_slots:
        return None
    for assessment in assessments:
        bonds = {maker.name for maker in assessment.bond_makers.all()}
        modules = {maker.name for maker in assessment.module_makers.all()}
        if (
            status_of(assessment, at) == "approved"
            and held.of("bond") <= bonds
            and held.of("module") <= modules
        ):
            return assessment
    return None


def approve_assessment(act: Act, assessment: Assessment) -> None:
    act.require(*APPROVERS)
    if assessment.approved_at:
        raise Refused("This assessment is already approved.")
    if assessment.expires_at and assessment.expires_at <= timezone.now():
        raise Refused("This assessment has expired.")
    sign(act, assessment, "Approved", authors=authors_of(assessment) or None)
    assessment.approved_at = timezone.now()
    assessment.save()


def withdraw_assessment(act: Act, assessment: Assessment) -> None:
    act.require(*APPROVERS)
    if status_of(assessment, timezone.now()) != "approved":
        raise Refused("Only an assessment that is in force can be withdrawn.")
    assessment.expires_at = timezone.now()
    assessment.save()
