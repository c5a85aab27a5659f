"""A hazard's way from report to closure. People close hazards, and a change brings them back."""

from datetime import date

from django.utils import timezone

from hazards.findings import open_findings
from hazards.log.owners import people_named
from hazards.models import Control, Decision, Hazard, Occurrence, matrices_by_id, scale_of
from hazards.models.status import with_status_and_risk
from hazards.risk import DECIDERS
from records import clock
from records.errors import Refused
from records.evidence.snapshots import Input, Result, Snapshot, all_of, method
from records.history.acts import Act, advisory_lock
from records.history.signing import authors_of, sign
from records.jobs.notices import holders, notify
from records.models import Change, Record
from records.roles import Role, Roles

DECISION = method("hazard decision", 1)
VERIFIERS = (Role.SAFETY, Role.ENGINEER)


def status_of(hazard: Hazard) -> str:
    return hazard.status


def rests_on_procedures(hazard: Hazard) -> bool:
    """MIL-STD-882E 4.3.4 advises against this for the two worst severities."""
    ranks = {control.precedence for control in hazard.controls.all() if not control.set_aside}
    return ranks == {Control.Precedence.PROCEDURE} and hazard.severity in list(hazard.scale.severities)[:2]


def authority_over(hazard: Hazard) -> Roles:
    """Who may accept its current risk."""
    cell = hazard.current
    scale = scale_of(matrices_by_id()[cell.matrix])
    return scale.authority(scale.level(*cell[1:]))


def why_locked(control: Control) -> str | None:
    return "Withdraw its verification before changing it." if control.verified_at else None


def verify(act: Act, control: Control) -> None:
    act.require(*VERIFIERS)
    if control.verified_at:
        raise Refused("This control is already verified.")
    if control.set_aside:
        raise Refused("This control was not selected, so there is nothing to verify.")
    control.clean()
    written = [field.column for field in Control._meta.concrete_fields if field.editable]
    written.remove("verified_at")
    sign(act, control, "Verified", authors=authors_of(control, fields=map(str, written)))
    control.verified_at = timezone.now()
    control.save(update_fields=["verified_at"])


def withdraw(act: Act, control: Control) -> None:
    """Take a verification back, which returns the risk to what it was."""
    act.require(Role.SAFETY)
    if not control.verified_at:
        raise Refused("This control is not verified.")
    control.verified_at = None
    control.save(update_fields=["verified_at"])


def close(act: Act, hazard: Hazard) -> None:
    reading = _begin(act, hazard)
    controls = hazard.controls.filter(set_aside=False)
    if not controls or not all(control.verified_at for control in controls):
        raise Refused("Closing needs at least one control, and every control verified.")
    if still_open := _open_ids(hazard):
        raise Refused(f"Closing needs every linked finding closed. Still open: {len(still_open)}.")
    _decide(act, reading, Decision(hazard=hazard, outcome="closed"), None)


def accept(act: Act, hazard: Hazard, review_on: date, **record: str) -> None:
    """`record` fills in the decision's authority, concurrence and document."""
    reading = _begin(act, hazard)
    if review_on <= clock.today(hazard.zone):
        raise Refused("The review date must be in the future.", field="review_on")
    _decide(act, reading, Decision(hazard=hazard, outcome="accepted", **record), review_on)


def reopen(act: Act, hazard: Hazard) -> None:
    act.require(*DECIDERS)
    if hazard.status not in ("closed", "accepted"):
        raise Refused("Only a closed or accepted hazard can be reopened.")
    result = Result(False, f"Reopened: {act.why}", [], {"open_findings": []}, source=hazard)
    Decision.objects.create(hazard=hazard, outcome="reopened", evidence=Snapshot(DECISION).keep([result])[0])
    tell_of_reopened(Hazard.objects.filter(pk=hazard.pk))


def why_reopened(hazard: Hazard) -> list[str]:
    """What undid its last decision. Empty unless it is reopened."""
    if hazard.status != "reopened":
        return []
    decision = hazard.decisions.select_related("evidence").latest("pk")
    evidence = decision.evidence
    if decision.outcome == "reopened":
        return [evidence.summary]
    opened = open_findings(hazards=hazard).exclude(pk__in=evidence.details["open_findings"])
    ended = evidence.expires_at and evidence.expires_at <= clock.now()
    return [
        *(["The review date has passed."] if ended else []),
        *(f"Finding {finding} is open again." for finding in opened[:10]),
        *(f"{lapse}." for lapse in evidence.lapses.all()),
    ]


def reopened(among: object = None) -> list[Hazard]:
    return list(with_status_and_risk(among, "standing").filter(standing="reopened"))


def tell_of_reopened(among: object = None) -> None:
    if not (hazards := reopened(among)):
        return
    last = dict(Decision.objects.filter(hazard__in=hazards).values_list("hazard", "pk"))
    officers, owners = holders(Role.SAFETY), people_named()
    for hazard in hazards:
        people = [*officers, *owners(hazard.owner)]
        text = f"{hazard} needs a new decision."
        notify(people, f"reopened {last[hazard.pk]}", text, hazard.get_absolute_url())


def _begin(act: Act, hazard: Hazard) -> Snapshot:
    act.require(*DECIDERS)
    # Otherwise a finding could open between the check of it and the signature.
    advisory_lock("findings")
    reading = Snapshot(DECISION)
    if hazard.status == "closed":
        raise Refused("This hazard is closed already.")
    if not hazard.risk:
        raise Refused("Rate the hazard first.")
    if hazard.awaits_confirmation:
        raise Refused("A change of its rating or threshold waits for a second person. Confirm that first.")
    return reading


def _decide(act: Act, reading: Snapshot, decision: Decision, review_on: date | None) -> None:
    hazard = decision.hazard
    # Closing needs this too, or it would be a way round the authority that accepting needs.
    act.require(*authority_over(hazard))
    meaning = f"{decision.outcome.capitalize()} at {hazard.risk} risk"
    meaning += f" until {review_on}" if review_on else ""
    sign(act, hazard, meaning, authors=_authors(hazard))
    seen: list[Record | Input] = [
        hazard,
        all_of(Control, hazard.controls.all(), hazard=hazard),
        all_of(Occurrence, hazard.occurrences.all(), hazard=hazard),
        all_of(Hazard.findings.through, hazard=hazard),
        *hazard.findings.all(),
    ]
    result = Result(True, meaning, seen, {"open_findings": sorted(_open_ids(hazard))}, source=hazard)
    result.expires_at = clock.end_of(review_on, hazard.zone) if review_on else None
    (decision.evidence,) = reading.keep([result])
    decision.save()


def _authors(hazard: Hazard) -> set[int | None]:
    """Whoever added it, edited it or changed its links. Confirming another's change is not writing."""
    held = {"held_rating", "held_threshold"}
    changes = Change.objects.filter(table_name=Hazard._meta.db_table, row_id=hazard.pk)
    return {
        user
        for user, before in changes.values_list("revision__user", "before")
        if not (before and before.keys() & held and before.keys() <= {*held, "version"})
    }


def _open_ids(hazard: Hazard) -> set[int]:
    return set(open_findings(hazards=hazard).values_list("pk", flat=True))
