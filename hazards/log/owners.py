"""Finds the accounts behind an owner's name, and tells them what is theirs."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import timedelta
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Upper

from hazards.models import Control, Decision
from hazards.models.status import with_status_and_risk
from records import clock
from records.models import Notice, Record, User
from records.remembering import is_reading, remembered_plain
from records.roles import Role

WARNING_DAYS = 14


def people_named() -> Callable[[str], list[User]]:
    """An owner is free text, since it may be a department. A user name or a full name means that account."""
    by_name = defaultdict(list)
    for user in User.objects.all():
        for name in {user.username.casefold(), user.name.casefold()} - {""} if user.is_active else ():
            by_name[name].append(user)
    return lambda owner: by_name.get(owner.casefold(), [])


def why_not_owner(user: User, owner: str) -> str | None:
    """Whoever keeps the log may speak for an owner, which may be a department with no account."""
    if user.holds(Role.SAFETY, Role.ENGINEER) or user in people_named()(owner):
        return None
    return f"Only its owner ({owner or 'it has none'}), an engineer or a safety officer can mark it done."


def owned_by(user: User, field: str = "owner") -> Q:
    return Q(*((f"{field}__iexact", name) for name in (user.username, user.name) if name), _connector=Q.OR)


def may_own(user: User, model: type[Record], field: str = "owner") -> bool:
    """False only if `owned_by` would find no row. Most people own nothing, so this spares a query."""
    names = (user.username, user.name)
    if not (is_reading() and all(map(str.isascii, names))):
        return True
    return not _owners(model, field).isdisjoint(name.upper() for name in names if name)


@remembered_plain
def _owners(model: type[Record], field: str) -> frozenset[str]:
    named = model.objects.exclude(**{field: ""}).order_by()
    return frozenset(named.values_list(Upper(field), flat=True).distinct())


def tell_owners(news: Iterable[tuple[str, str, str, Record]], but: User | None = None) -> None:
    """Each item is an owner, the occasion, the text and the record. Nobody hears of an occasion twice."""
    if not (news := list(news)):
        return
    owners = people_named()
    notices = [
        Notice(user=user, key=occasion, text=text, url=record.get_absolute_url())
        for owner, occasion, text, record in news
        for user in owners(owner)
        if user != but
    ]
    Notice.objects.bulk_create(notices, 2000, ignore_conflicts=True)


def dated(what: str, record: Any, owner: str) -> tuple[str, str, str, Any]:
    """The news of a record whose `due` date is near or past."""
    late = record.due < clock.today(record.zone)
    text = f"The {what} “{record}” {'was' if late else 'is'} due on {record.due}."
    return owner, f"{what} {record.pk} {'late' if late else 'due'} {record.due}", text, record


def remind_owners() -> None:
    """Of controls that are due, and of acceptances that are about to end."""
    soon = clock.now() + timedelta(WARNING_DAYS)
    controls = Control.objects.filter(verified_at=None, set_aside=False, due__lte=soon.date())
    tell_owners(
        dated("control", each, each.owner or each.hazard.owner)
        for each in controls.select_related("hazard__line")
    )
    tell_owners(
        (each.hazard.owner, f"review {each.pk}", f"{each.hazard} is due for review.", each.hazard)
        for each in ending_acceptances(WARNING_DAYS)
    )


def ending_acceptances(days: int, accepted: Any = None) -> QuerySet[Decision]:
    """Those in force that end this soon, soonest first. `accepted` saves finding the hazards."""
    if accepted is None:
        accepted = with_status_and_risk(None, "standing").filter(standing="accepted").values("pk")
    later = Decision.objects.filter(hazard=OuterRef("hazard"), pk__gt=OuterRef("pk"))
    near = Decision.objects.filter(
        ~Exists(later), hazard__in=accepted, evidence__expires_at__lte=clock.now() + timedelta(days)
    )
    return near.select_related("hazard__line", "evidence").order_by("evidence__expires_at")
