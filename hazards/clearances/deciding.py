"""A second person confirms or rejects a clearance."""

from collections import defaultdict

from django.db.models import QuerySet
from django.utils import timezone

from hazards.clearances.bad_news import kinds
from hazards.clearances.comparing import is_back, read
from hazards.clearances.keeping import authors, overtake, rests_on_a_command
from hazards.clearances.restoring import restore_retired
from hazards.finding_news import Turn, announce
from hazards.models import Finding
from hazards.models.clearances import FINDING, Clearance, Improvement
from records.errors import Forbidden, Refused
from records.framework.editing import lock
from records.history.acts import Act, advisory_lock
from records.history.signing import sign
from records.models import User, is_current
from records.roles import Role

REVIEWERS = (Role.SAFETY, Role.MANAGER)
# Railcase cannot know who ran a command, so whoever confirms its change signs that it was not their own.
NOT_MY_COMMAND = "Confirmed a change that I did not make"


def confirm(act: Act, clearance: Clearance) -> None:
    clearance = _waiting(act, clearance)
    if act.user and (why := why_not_theirs(act.user, clearance)):
        raise Forbidden(why)
    if stale := _findings(clearance).filter(~is_current("evidence")).first():
        raise Refused(
            f"The inputs of finding {stale} have changed again. Run its check, then review {clearance}."
        )
    meaning = NOT_MY_COMMAND if rests_on_a_command(clearance) else "Confirmed"
    sign(act, clearance, meaning, authors=authors(clearance))
    _decide(act, clearance, Clearance.Status.CONFIRMED)
    announce(act, [(finding, Turn.CONFIRMED) for finding in _findings(clearance)])


def reject(act: Act, clearance: Clearance) -> None:
    """The change stays on record, and the bad news stands until its inputs change again.

    A retirement alone is undone.
    """
    clearance = _waiting(act, clearance)
    sign(act, clearance, "Rejected")
    _decide(act, clearance, Clearance.Status.REJECTED)
    restore_retired(act, clearance, _standing(clearance))
    _overtake_what_is_back(clearance)
    announce(act, [(finding, Turn.OPENED) for finding in _findings(clearance)])


def why_not_theirs(user: User, clearance: Clearance) -> str | None:
    if user.pk in authors(clearance):
        return f"{clearance} rests on a change that you made, so someone else must confirm it."
    return None


def _waiting(act: Act, clearance: Clearance) -> Clearance:
    act.require(*REVIEWERS)
    advisory_lock("findings")
    clearance = lock(clearance)
    if clearance.status != Clearance.Status.WAITING:
        raise Refused(f"{clearance} is already {clearance.status}.")
    return clearance


def _decide(act: Act, clearance: Clearance, status: Clearance.Status) -> None:
    clearance.status, clearance.decided_by, clearance.decided_at = status, act.user, timezone.now()
    clearance.save()


def _standing(clearance: Clearance) -> QuerySet[Improvement]:
    return Improvement.objects.filter(clearance=clearance, overtaken_at=None)


def _findings(clearance: Clearance) -> QuerySet[Finding]:
    held = _standing(clearance).filter(kind=FINDING).values("about_id")
    return Finding.objects.filter(pk__in=held).select_related("evidence")


def _overtake_what_is_back(clearance: Clearance) -> None:
    """Where the change has been undone meanwhile, the bad news speaks for itself."""
    by_kind = defaultdict(list)
    for improvement in _standing(clearance).filter(kind__in=kinds()):
        by_kind[improvement.kind].append(improvement)
    for name, improvements in by_kind.items():
        now = read(kinds()[name], {each.about_id for each in improvements})
        overtake(Improvement.objects.filter(pk__in=[each.pk for each in improvements if is_back(each, now)]))
