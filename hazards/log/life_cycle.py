"""A hazard's way from report to closure. People close hazards, and a change brings them back."""

from datetime import date, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from assets.limits import Limit, declare_limit
from assets.models import Line
from hazards.findings import open_findings
from hazards.log.authority import (
    deciding_level,
    needs_concurrence,
    why_not_decide,
    why_not_verify,
    writers_of,
    writers_of_control,
)
from hazards.log.bad_news import waiting_clearances
from hazards.log.intake import take_in, unsettled_findings
from hazards.log.owners import people_named, why_not_owner
from hazards.models import Control, Decision, Hazard, Occurrence
from hazards.models.clearances import FINDING, unconfirmed
from hazards.models.status import REMOVED, SETTLED, with_status_and_risk
from hazards.risk import DECIDERS
from records import clock
from records.errors import Forbidden, Refused
from records.evidence.snapshots import Input, Result, Snapshot, all_of, method
from records.history.acts import Act, advisory_lock
from records.history.signing import sign, signatures_of
from records.jobs.notices import holders, notify
from records.models import Record, User
from records.roles import STAFF, Role

DECISION = method("hazard decision", 1)
VERIFIERS = (Role.SAFETY, Role.ENGINEER)
REVIEW_CEILING = declare_limit(
    Limit(
        name="acceptance_review_days",
        label="Longest time for which a risk is accepted",
        default=366,
        unit="days",
        reason="MIL-STD-882E sets none. 49 CFR 673.11 has a safety plan reviewed every year, and an accepted "
        "risk should not outlast the plan that it was accepted under.",
        least=1,
        most=1827,
    )
)


def status_of(hazard: Hazard) -> str:
    return hazard.status


def rests_on_procedures(hazard: Hazard) -> bool:
    """MIL-STD-882E 4.3.4 advises against this for the two worst severities."""
    ranks = {control.precedence for control in hazard.controls.all() if not control.set_aside}
    return ranks == {Control.Precedence.PROCEDURE} and hazard.severity in list(hazard.scale.severities)[:2]


def why_locked(control: Control) -> str | None:
    return "Withdraw its verification before changing it." if control.verified_at else None


def verify(act: Act, control: Control) -> None:
    act.require(*VERIFIERS)
    if control.verified_at:
        raise Refused("This control is already verified.")
    if control.set_aside:
        raise Refused("This control was not selected, so there is nothing to verify.")
    control.clean()
    if act.user and (reason := why_not_verify(act.user, control)):
        raise Forbidden(reason)
    sign(act, control, "Verified", authors=writers_of_control(control))
    control.verified_at = timezone.now()
    control.save(update_fields=["verified_at"])


def mark_done(act: Act, control: Control) -> None:
    """Its owner says that it is in place. Nothing rests on that until someone else verifies it."""
    act.require(*STAFF)
    if act.user and (reason := why_not_mark_done(act.user, control)):
        raise Forbidden(reason)
    if control.verified_at or control.set_aside or control.done_at:
        raise Refused("Only a selected control that is neither done nor verified can be marked done.")
    control.done_at, control.done_by = timezone.now(), act.user
    control.save(update_fields=["done_at", "done_by"])
    verifiers = [each for each in holders(*VERIFIERS) if not why_not_verify(each, control)]
    text = f"The control “{control}” of {control.hazard.code} is marked done, and waits to be verified."
    notify(verifiers, f"control {control.pk} done {control.version}", text, control.get_absolute_url())


def why_not_mark_done(user: User, control: Control) -> str | None:
    return why_not_owner(user, control.owner or control.hazard.owner)


def send_back(act: Act, control: Control) -> None:
    """A verifier finds that a control which was marked done is not."""
    act.require(*VERIFIERS)
    if control.verified_at or not control.done_at:
        raise Refused("This control does not wait to be verified.")
    text = f"The control “{control}” is not done yet: {act.why}"
    notify(
        [control.done_by], f"control {control.pk} undone {control.version}", text, control.get_absolute_url()
    )
    control.done_at = control.done_by = None
    control.save(update_fields=["done_at", "done_by"])


def withdraw(act: Act, control: Control) -> None:
    """Take a verification back, which returns the risk to what it was."""
    act.require(Role.SAFETY)
    if not control.verified_at:
        raise Refused("This control is not verified.")
    control.verified_at = control.done_at = control.done_by = None
    control.save(update_fields=["verified_at", "done_at", "done_by"])


def close(act: Act, hazard: Hazard, concurrence: str = "") -> None:
    reading = _begin(act, hazard)
    controls = hazard.controls.filter(set_aside=False)
    if not controls or not all(control.verified_at for control in controls):
        raise Refused("Closing needs at least one control, and every control verified.")
    if still_open := _open_ids(hazard):
        first = ", ".join(map(str, hazard.findings.filter(pk__in=sorted(still_open)[:5])))
        raise Refused(
            f"Closing needs all its findings closed. Still open: {len(still_open)}, such as {first}."
        )
    _check_signer(act, hazard)
    _decide(act, reading, Decision(hazard=hazard, outcome="closed", concurrence=concurrence), None)


def accept(act: Act, hazard: Hazard, review_on: date, **record: str) -> None:
    """`record` fills in the decision's authority, concurrence and document."""
    reading = _begin(act, hazard)
    _check_signer(act, hazard)
    if review_on <= clock.today(hazard.zone):
        raise Refused("The review date must be in the future.", field="review_on")
    if review_on > (latest := latest_review(hazard.line, clock.today(hazard.zone))):
        raise Refused(f"An accepted risk must be reviewed by {latest}.", field="review_on")
    _decide(act, reading, Decision(hazard=hazard, outcome="accepted", **record), review_on)


def latest_review(line: Line, accepted_on: date) -> date:
    return accepted_on + timedelta(int(REVIEW_CEILING.on(line)))


def reopen(act: Act, hazard: Hazard) -> None:
    act.require(*DECIDERS)
    if hazard.status not in SETTLED:
        raise Refused("Only a closed or accepted hazard, or a merged or rejected report, can be reopened.")
    bring_back(hazard, act.why)


def bring_back(hazard: Hazard, why: str) -> None:
    if hazard.duplicate_of_id:
        hazard.duplicate_of = None
        hazard.save(update_fields=["duplicate_of"])
    result = Result(False, f"Reopened: {why}", [], {"open_findings": []}, source=hazard)
    Decision.objects.create(hazard=hazard, outcome="reopened", evidence=Snapshot(DECISION).keep([result])[0])
    tell_of_reopened(Hazard.objects.filter(pk=hazard.pk))


def why_reopened(hazard: Hazard) -> list[str]:
    """What undid its last decision. Empty unless it is reopened."""
    if hazard.status != "reopened":
        return []
    decision = hazard.decisions.filter(evidence__at__lte=clock.now()).select_related("evidence").latest("pk")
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


def reopened(among: QuerySet[Hazard] | None = None) -> list[Hazard]:
    return list(with_status_and_risk(among, "standing").filter(standing="reopened"))


def tell_of_reopened(among: QuerySet[Hazard] | None = None) -> None:
    if among is not None and not among.exists():
        return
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
    take_in(Hazard.objects.filter(pk=hazard.pk), unsettled_findings(), deciding=True)
    act.run_hooks()
    reading = Snapshot(DECISION)
    if hazard.status in ("closed", *REMOVED):
        raise Refused(f"This hazard is {hazard.status} already.")
    if not hazard.risk:
        raise Refused("Rate the hazard first.")
    if hazard.awaits_confirmation:
        raise Refused("A change of its rating or threshold waits for a second person. Confirm that first.")
    if clearance := _waiting_clearance(hazard):
        raise Refused(f"It rests on a change that no second person has confirmed: clearance {clearance}.")
    return reading


def _waiting_clearance(hazard: Hazard) -> str | None:
    of_findings = unconfirmed().filter(kind=FINDING, about_id__in=hazard.findings.values("pk"))
    if improvement := of_findings.exclude(about_id__in=_open_ids(hazard)).first():
        return improvement.clearance.code
    return waiting_clearances([hazard.pk]).get(hazard.pk)


def _check_signer(act: Act, hazard: Hazard) -> None:
    """Closing needs the same as accepting, or it would be a way around it."""
    if act.user and (reason := why_not_decide(act.user, hazard)):
        raise Forbidden(reason)


def _decide(act: Act, reading: Snapshot, decision: Decision, review_on: date | None) -> None:
    hazard = decision.hazard
    level = deciding_level(hazard)[0]
    if needs_concurrence(hazard):
        _check_concurrence(act, decision.concurrence, level)
    meaning = f"{decision.outcome.capitalize()} at {hazard.risk} risk"
    meaning += f" until {review_on}" if review_on else ""
    sign(act, hazard, meaning, authors=writers_of(hazard))
    meaning += "" if level == hazard.risk else f" ({level} without warnings and procedures)"
    keep_decision(decision, meaning, reading, review_on)


def _check_concurrence(act: Act, concurrence: str, level: str | None) -> None:
    if not concurrence.strip():
        cause = f"At {level} risk, someone must first concur for those who are exposed to it. Say who did."
        raise Refused(cause, field="concurrence")
    if act.user in people_named()(concurrence.strip()):
        raise Refused("Someone other than the signer must concur.", field="concurrence")


def keep_decision(
    decision: Decision, meaning: str, reading: Snapshot | None = None, review_on: date | None = None
) -> None:
    """It holds until its review date, or until the hazard or a part of it changes."""
    hazard = decision.hazard
    seen: list[Record | Input] = [
        hazard,
        all_of(Control, hazard.controls.all(), hazard=hazard),
        all_of(Occurrence, hazard.occurrences.all(), hazard=hazard),
    ]
    if decision.outcome != "merged":
        seen += [all_of(Hazard.findings.through, hazard=hazard), *hazard.findings.all()]
    result = Result(True, meaning, seen, {"open_findings": sorted(_open_ids(hazard))}, source=hazard)
    result.expires_at = clock.end_of(review_on, hazard.zone) if review_on else None
    (decision.evidence,) = (reading or Snapshot(DECISION)).keep([result])
    decision.save()


def reopen_unsound() -> None:
    """Bring back each hazard whose decision in force today's rules would have refused."""
    standing = with_status_and_risk(None, "standing", "cell").filter(standing__in=("closed", "accepted"))
    for hazard in standing.select_related("line", "matrix"):
        if fault := _fault_of_decision(hazard):
            bring_back(hazard, fault)


def _fault_of_decision(hazard: Hazard) -> str | None:
    decision = hazard.decisions.select_related("evidence").latest("pk")
    signed_on, ends = decision.evidence.at.astimezone(hazard.zone).date(), decision.evidence.expires_at
    if ends and ends > clock.end_of(latest_review(hazard.line, signed_on), hazard.zone):
        return "Its review date is further off than is allowed."
    signature = signatures_of(hazard).last()
    if signature and signature.user.is_active and why_not_decide(signature.user, hazard):
        return f"{signature.user} may not make this decision alone."
    if needs_concurrence(hazard) and not decision.concurrence:
        return "Nobody is on record as concurring for those who are exposed to the risk."
    return None


def _open_ids(hazard: Hazard) -> set[int]:
    return set(open_findings(hazards=hazard).values_list("pk", flat=True))
