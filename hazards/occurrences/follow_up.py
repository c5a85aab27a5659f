"""The actions that follow an occurrence."""

from datetime import timedelta

from hazards.log.owners import WARNING_DAYS, dated, owned_by, tell_owners
from hazards.models.occurrences import FollowUp
from hazards.risk import DECIDERS
from records import clock
from records.errors import Refused
from records.history.acts import Act


def mark_done(act: Act, action: FollowUp, outcome: str) -> None:
    is_its_owner = act.user and FollowUp.objects.filter(owned_by(act.user), pk=action.pk).exists()
    if not is_its_owner:
        act.require(*DECIDERS)
    if action.done_on:
        raise Refused("This action is already done.")
    action.done_on, action.outcome = clock.today(action.zone), outcome
    action.save()


def remind_of_follow_ups() -> None:
    soon = clock.today() + timedelta(WARNING_DAYS)
    due = FollowUp.objects.filter(done_on=None, due__lte=soon, occurrence__retired=False)
    actions = due.select_related("occurrence__hazard__line", "occurrence__own_line")
    tell_owners(dated("follow-up action", each, each.owner) for each in actions)
