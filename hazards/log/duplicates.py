"""Takes a duplicate or mistaken report out of the open log. Where that hides bad news, it takes two."""

from hazards.log import life_cycle
from hazards.log.authority import writers_of
from hazards.log.intake import unsettled_findings
from hazards.models import Decision, Hazard
from hazards.models.status import SETTLED
from hazards.risk import DECIDERS
from records.errors import Refused
from records.framework.editing import lock
from records.history.acts import Act, advisory_lock
from records.history.signing import sign
from records.jobs.notices import holders, notify
from records.models import User
from records.roles import Role


def merge(act: Act, report: Hazard, into: Hazard) -> Hazard:
    """The other hazard takes over the report's assets and findings."""
    return _ask(act, report, lock(into))


def reject(act: Act, report: Hazard) -> Hazard:
    return _ask(act, report, None)


def agree(act: Act, report: Hazard) -> Hazard:
    """The second person signs what the first asked for."""
    act.require(*DECIDERS)
    if not report.removal_asked_by_id:
        raise Refused("Nobody has asked to merge or reject it.")
    into = lock(report.duplicate_of) if report.duplicate_of else None
    _check(report, into)
    sign(act, report, "Agreed to merge" if into else "Agreed to reject", authors=[report.removal_asked_by_id])
    return _remove(act, report, into)


def keep(act: Act, report: Hazard) -> None:
    act.require(*DECIDERS)
    if not report.removal_asked_by_id:
        raise Refused("Nobody has asked to merge or reject it.")
    report.duplicate_of = report.removal_asked_by = None
    report.save(update_fields=["duplicate_of", "removal_asked_by"])


def why_not_agree(user: User, report: Hazard) -> str | None:
    return "You asked for this, so someone else must sign." if user.pk == report.removal_asked_by_id else None


def waiting_removal(report: Hazard) -> str:
    """In words; empty where nothing waits."""
    if not report.removal_asked_by:
        return ""
    what = f"merge it into {report.duplicate_of}" if report.duplicate_of else "reject it"
    return f"{report.removal_asked_by} asks to {what}. {hidden_by(report, report.duplicate_of)}".strip()


def hidden_by(report: Hazard, into: Hazard | None) -> str:
    """The bad news that would leave the open log. Empty where none would."""
    if into is None:
        return "Its warning would no longer be in the open log."
    if report.severity or report.probability or report.held_rating:
        return "" if _rated_as_high(into, report) else f"It is rated higher than {into.code}."
    return ""


def _rated_as_high(into: Hazard, report: Hazard) -> bool:
    if into.current.matrix != report.current.matrix or report.held_rating:
        return False
    return into.scale.worst(into.current, report.current) == into.current


def _ask(act: Act, report: Hazard, into: Hazard | None) -> Hazard:
    act.require(Role.SAFETY)
    _check(report, into)
    if not act.why.strip():
        raise Refused("Give a reason, which the reporter will read.", field="why")
    if not hidden_by(report, into):
        return _remove(act, report, into)
    if act.user is None:
        raise Refused("That would hide bad news, so it needs two people.")
    report.duplicate_of, report.removal_asked_by = into, act.user
    report.save(update_fields=["duplicate_of", "removal_asked_by"])
    others = [each for each in holders(*DECIDERS) if each != act.user]
    text = f"{report}: {waiting_removal(report)}"
    notify(others, f"removal {report.pk} {report.version}", text, report.get_absolute_url())
    return report


def _check(report: Hazard, into: Hazard | None) -> None:
    advisory_lock("findings")
    if report.status in SETTLED:
        raise Refused(f"This hazard is {report.status} already.")
    if report.controls.filter(set_aside=False).exists():
        raise Refused("It has controls, so it is more than a report. Close it, or merge the other into it.")
    if report.occurrences.exists():
        raise Refused("It has occurred, so it is more than a report. Close it, or merge the other into it.")
    if into is None:
        if unsettled_findings().filter(hazards=report).exists():
            raise Refused("An open finding bears it out, so it cannot be rejected.")
    elif into.pk == report.pk:
        raise Refused("Choose another hazard than this one.", field="into")
    elif into.line_id != report.line_id:
        raise Refused(f"{into} belongs to another line.", field="into")
    elif into.status in ("merged", "rejected"):
        raise Refused(f"{into} was {into.status} itself.", field="into")


def _remove(act: Act, report: Hazard, into: Hazard | None) -> Hazard:
    report.duplicate_of, report.removal_asked_by = into, None
    report.save(update_fields=["duplicate_of", "removal_asked_by"])
    if into:
        _hand_over(act, report, into)
    meaning = f"Merged into {into.code}" if into else "Rejected"
    decision = Decision(hazard=report, outcome="merged" if into else "rejected")
    life_cycle.keep_decision(decision, f"{meaning}: {act.why}")
    told = User.objects.filter(pk__in=writers_of(report) - {getattr(act.user, "pk", None)})
    notify(told, f"removed {decision.pk}", f"{report}. {meaning}: {act.why}", report.get_absolute_url())
    return into or report


def _hand_over(act: Act, report: Hazard, into: Hazard) -> None:
    if into.status in ("closed", "accepted"):
        # A new report of what was thought settled is news.
        life_cycle.bring_back(into, f"{report} was reported, and merged into it.")
    # A hazard that names no asset stands for the whole line, and must not be narrowed.
    if into.assets.exists():
        into.assets.add(*report.assets.all())
    into.findings.add(*report.findings.all())
