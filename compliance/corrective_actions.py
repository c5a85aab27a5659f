"""An owner marks a corrective action done, and it counts once someone else verifies that."""

from compliance.models import Step
from hazards.log.life_cycle import VERIFIERS
from hazards.log.owners import why_not_owner
from records import clock
from records.errors import Forbidden, Refused
from records.history.acts import Act
from records.history.signing import sign
from records.jobs.notices import holders, notify
from records.models import User
from records.roles import STAFF


def mark_done(act: Act, step: Step) -> None:
    act.require(*STAFF)
    if act.user and (reason := why_not_mark_done(act.user, step)):
        raise Forbidden(reason)
    if step.done_on or step.marked_done_on:
        raise Refused("This action is done, or marked done, already.")
    step.marked_done_on, step.marked_done_by = clock.today(step.zone), act.user
    step.save(update_fields=["marked_done_on", "marked_done_by"])
    verifiers = [each for each in holders(*VERIFIERS) if each != act.user]
    text = f"The action “{step}” of {step.recommendation} is marked done, and waits to be verified."
    notify(verifiers, f"action {step.pk} done {step.version}", text, step.get_absolute_url())


def verify(act: Act, step: Step) -> None:
    _begin(act, step)
    if act.user and (reason := why_not_verify(act.user, step)):
        raise Forbidden(reason)
    sign(act, step, "Verified", authors=[step.marked_done_by_id])
    step.done_on = step.marked_done_on
    step.save(update_fields=["done_on"])


def send_back(act: Act, step: Step) -> None:
    _begin(act, step)
    text = f"The action “{step}” is not done yet: {act.why}"
    notify([step.marked_done_by], f"action {step.pk} undone {step.version}", text, step.get_absolute_url())
    step.marked_done_on = step.marked_done_by = None
    step.save(update_fields=["marked_done_on", "marked_done_by"])


def awaits_verification(step: Step) -> bool:
    return bool(step.marked_done_on) and not step.done_on


def why_not_mark_done(user: User, step: Step) -> str | None:
    return why_not_owner(user, step.responsible or step.recommendation.responsible)


def why_not_verify(user: User, step: Step) -> str | None:
    if user.pk == step.marked_done_by_id:
        return "You marked this action done, so someone else must sign."
    return None


def _begin(act: Act, step: Step) -> None:
    act.require(*VERIFIERS)
    if not awaits_verification(step):
        raise Refused("This action does not wait to be verified.")
