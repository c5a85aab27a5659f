"""The signed decision that a report is not owed."""

from django.utils import timezone

from hazards.models import Occurrence
from hazards.models.occurrences import Waiver
from hazards.occurrences.deadlines import duty_under
from hazards.risk import DECIDERS
from records.errors import Forbidden, Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.models import User


def why_barred(user: User, occurrence: Occurrence) -> str | None:
    if user.pk in authors_of(occurrence, fields=["description", "occurred_at", "discovered_at"]):
        return "You wrote this occurrence, so someone else must sign that a report is not owed."
    return None


def sign_not_owed(act: Act, occurrence: Occurrence, citation: str) -> None:
    """The act's reason is the ground."""
    act.require(*DECIDERS)
    duty = duty_under(occurrence, citation)
    if not duty.is_open:
        raise Refused(f"The report under {citation} is {duty.countdown} already.", field="citation")
    if act.user and (reason := why_barred(act.user, occurrence)):
        raise Forbidden(reason)
    # The decision is one person's, so it leaves a clearance for another to confirm.
    sign(act, occurrence, f"Not owed under 49 CFR {citation}")
    Waiver.objects.create(
        occurrence=occurrence,
        citation=citation,
        ground=act.why,
        signed_by=act.user,
        signed_at=timezone.now(),
        facts=sorted(duty.ruling.grounds),
    )


def owe_again(act: Act, occurrence: Occurrence, citation: str) -> None:
    """Withdraw the decision. The clock runs from its first start."""
    act.require(*DECIDERS)
    if not occurrence.waivers.filter(citation=citation).update(retired=True):
        raise Refused(f"Nobody has signed that the report under {citation} is not owed.", field="citation")
