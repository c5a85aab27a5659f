"""A hazard's way from report to closure. People close hazards, and a change brings them back."""

from datetime import date

from django.utils import timezone

from hazards.findings import open_findings
from hazards.models import Control, Decision, Hazard, Occurrence
from records import clock
from records.acts import Act
from records.errors import Refused
from records.evidence import Input, Reading, Result, all_of, method
from records.models import Record, User
from records.notices import holders, notify
from records.roles import Role
from records.signing import authors_of, sign

DECISION = method("hazard decision", 1)
DECIDERS = (Role.SAFETY, Role.MANAGER)
VERIFIERS = (Role.SAFETY, Role.ENGINEER)
# Who may accept each risk level.
AUTHORITY = {"High": (Role.MANAGER,), "Serious": (Role.MANAGER,)}


def status_of(hazard: Hazard) -> str:
    if decisions := list(hazard.decisions.all()):
        evidence = decisions[-1].evidence
        holds = evidence.current and _open_ids(hazard) <= set(evidence.details["open_findings"])
        return decisions[-1].outcome if holds else "reopened"
    if not (hazard.severity and hazard.probability):
        return "reported"
    controls = hazard.controls.all()
    if not controls:
        return "assessed"
    return "verified" if all(control.verified_at for control in controls) else "mitigating"


def rests_on_procedures(hazard: Hazard) -> bool:
    """MIL-STD-882E 4.3.4 advises against this for catastrophic and critical hazards."""
    ranks = {control.precedence for control in hazard.controls.all()}
    return hazard.severity in ("1", "2") and ranks == {Control.Precedence.PROCEDURE}


def verify(act: Act, control: Control) -> None:
    act.require(*VERIFIERS)
    if control.verified_at:
        raise Refused("This control is already verified.")
    sign(act, control, "Verified", authors=authors_of(control))
    control.verified_at = timezone.now()
    control.save(update_fields=["verified_at"])


def withdraw(act: Act, control: Control) -> None:
    """Take a verification back, which returns the risk to what it was."""
    if not control.verified_at:
        raise Refused("This control is not verified.")
    control.verified_at = None
    control.save(update_fields=["verified_at"])


def close(act: Act, hazard: Hazard) -> None:
    act.require(*DECIDERS)
    reading = Reading(DECISION)
    controls = hazard.controls.all()
    if not controls or not all(control.verified_at for control in controls):
        raise Refused("Closing needs at least one control, and every control verified.")
    if still_open := _open_ids(hazard):
        raise Refused(f"Closing needs every linked finding closed. Still open: {len(still_open)}.")
    # Otherwise closing would be a way round the authority that accepting this risk needs.
    act.require(*AUTHORITY.get(hazard.risk or "", DECIDERS))
    _decide(act, reading, hazard, "closed", None)


def accept(act: Act, hazard: Hazard, review_on: date) -> None:
    reading = Reading(DECISION)
    act.require(*AUTHORITY.get(hazard.risk or "", DECIDERS))
    if review_on <= clock.today(hazard.zone):
        raise Refused("The review date must be in the future.", field="review_on")
    _decide(act, reading, hazard, "accepted", review_on)


def reopened() -> list[Hazard]:
    decided = Hazard.objects.filter(pk__in=Decision.objects.values("hazard"))
    return [
        hazard for hazard in decided.prefetch_related("decisions__evidence") if hazard.status == "reopened"
    ]


def tell_of_reopened() -> None:
    for hazard in reopened():
        people = [*holders(Role.SAFETY), *User.objects.filter(username=hazard.owner, retired=False)]
        occasion = f"reopened {max(each.pk for each in hazard.decisions.all())}"
        notify(people, occasion, f"{hazard} needs a new decision.", hazard.get_absolute_url())


def _decide(act: Act, reading: Reading, hazard: Hazard, outcome: str, review_on: date | None) -> None:
    if not (hazard.severity and hazard.probability):
        raise Refused("Rate the hazard first.")
    meaning = f"{outcome.capitalize()} at {hazard.risk} risk" + (f" until {review_on}" if review_on else "")
    sign(act, hazard, meaning, authors=authors_of(hazard))
    seen: list[Record | Input] = [
        hazard,
        all_of(Control, hazard.controls.all(), hazard=hazard),
        all_of(Occurrence, hazard.occurrences.all(), hazard=hazard),
        all_of(Hazard.findings.through, hazard=hazard),
        *hazard.findings.all(),
    ]
    result = Result(True, meaning, seen, {"open_findings": sorted(_open_ids(hazard))}, source=hazard)
    result.expires_at = clock.end_of(review_on, hazard.zone) if review_on else None
    Decision.objects.create(hazard=hazard, outcome=outcome, evidence=reading.keep([result])[0])


def _open_ids(hazard: Hazard) -> set[int]:
    return set(open_findings(hazards=hazard).values_list("pk", flat=True))
