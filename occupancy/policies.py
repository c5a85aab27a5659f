"""Which policy is in force, and how a new one takes over."""

from django.utils import timezone

from assets.models import Line
from occupancy.models import Policy
from records import clock
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.roles import Role


def in_force(line: Line) -> Policy:
    """With none approved, an unsaved policy that holds the defaults."""
    approved = Policy.objects.filter(line=line, approved_at__lte=clock.now(line.zone))
    return approved.order_by("-approved_at", "-id").first() or Policy(line=line)


def locked(policy: Policy) -> str | None:
    return f"{policy} is approved. Revise it to change it." if policy.approved_at else None


def approve(act: Act, policy: Policy) -> None:
    """A policy can loosen a check, so its author may not approve it."""
    act.require(Role.SAFETY)
    if policy.approved_at:
        raise Refused(f"{policy} is already approved.")
    sign(act, policy, "Approved", authors=authors_of(policy))
    policy.approved_at = timezone.now()
    policy.save()


def revise(act: Act, policy: Policy) -> Policy:
    act.require(Role.ENGINEER, Role.SAFETY)
    copied = {
        each.attname: getattr(policy, each.attname) for each in Policy._meta.concrete_fields if each.editable
    }
    return Policy.objects.create(**copied | {"id": None})
