"""Assigns, closes and cancels work orders. None of these closes a finding."""

from django.utils import timezone

from hazards.models import Finding
from hazards.models.findings import is_settled
from maintenance.models import Crew
from records.errors import Forbidden, Refused
from records.history.acts import Act
from records.models import User
from records.roles import STAFF, Role
from work.models import AlertItem, Cause, Remedy, WorkOrder
from work.models.orders import URGENT
from work.orders.opening import tell_owners
from work.week.crews import supervises

CLOSERS = (Role.MAINTAINER, Role.ENGINEER)


def why_locked(order: WorkOrder) -> str | None:
    if order.closed_at:
        return f"{order.code} is closed. If the trouble is back, report it again."
    return None


def _refuse_if_closed(order: WorkOrder) -> None:
    if reason := why_locked(order):
        raise Refused(reason)


def close(act: Act, order: WorkOrder, cause: Cause, remedy: Remedy, note: str = "") -> None:
    act.require(*CLOSERS)
    _refuse_if_closed(order)
    order.cause, order.remedy, order.closing_note = cause, remedy, note
    order.closed_at, order.closed_by = timezone.now(), act.user
    order.save()
    if order.finding and _finding_stands(order):
        act.notes.append(f"Finding {order.finding.code} stays open until its own check passes.")


def _finding_stands(order: WorkOrder) -> bool:
    return Finding.objects.filter(~is_settled(), pk=order.finding_id or 0).exists()


def why_not_canceled(order: WorkOrder) -> str | None:
    """Canceling says that there was nothing to do, which a failure or a report of danger contradicts."""
    if order.finding_id and _finding_stands(order):
        return (
            "Its finding is still open, or waits for a second person. Close the order once the work is done."
        )
    withdrawn = AlertItem.objects.filter(order=order, withdrawn=True).exists()
    if order.origin == WorkOrder.Origin.FAILURE and not withdrawn:
        return "A check failed, so it closes only with a cause and a remedy."
    if not order.finding_id and order.priority in URGENT:
        return "It is unsafe or restrictive, so it closes only with a cause and a remedy."
    return None


def why_not_theirs(user: User | None, order: WorkOrder) -> str | None:
    if supervises(user, order.crew) or (user and user.holds(Role.SAFETY)):
        return None
    return "This is for the crew's supervisor, an engineer, a safety officer or a manager."


def cancel(act: Act, order: WorkOrder) -> None:
    act.require(*STAFF)
    _refuse_if_closed(order)
    if reason := why_not_theirs(act.user, order):
        raise Forbidden(reason)
    if reason := why_not_canceled(order):
        raise Refused(reason)
    order.cancelled, order.closing_note = True, act.why
    order.closed_at, order.closed_by = timezone.now(), act.user
    order.save()


def assign(act: Act, order: WorkOrder, assignee: User | None = None, crew: Crew | None = None) -> None:
    """Anyone on the staff may take an order that nobody has."""
    act.require(*STAFF)
    _refuse_if_closed(order)
    if not (assignee or crew):
        raise Refused("Choose a person or a crew.", field="assignee")
    takes_it = assignee == act.user and not order.assignee_id and not crew
    if not takes_it and (reason := why_not_theirs(act.user, order)):
        raise Forbidden(reason)
    order.assignee, order.crew, order.outside_assignee = assignee, crew or order.crew, ""
    order.save()
    tell_owners(act, [order], f"assigned {order.version}")


def why_not_changed(order: WorkOrder, stored: WorkOrder) -> str | None:
    """An edit may not take bad news off an asset. That is what closing is for."""
    moved = (order.line_id, order.asset_id) != (stored.line_id, stored.asset_id)
    lowered = order.rank > stored.rank
    if stored.origin != WorkOrder.Origin.ENTERED and (moved or lowered):
        return (
            f"{stored.code} stands for a finding or a trouble report on {stored.asset or stored.line}. "
            "It cannot be moved, or given a lower priority."
        )
    if stored.priority in URGENT and (moved or lowered):
        return f"{stored.code} is {stored.priority}. It cannot be moved, or given a lower priority."
    return None
