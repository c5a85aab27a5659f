"""What the hazard log puts on each role's home page."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from django.db.models import Count, QuerySet, Window
from django.http import HttpRequest
from django.urls import reverse

from hazards.log.counts import Group, census, ids_where
from hazards.log.filters import HELD
from hazards.log.life_cycle import VERIFIERS
from hazards.log.owners import ending_acceptances, may_own, owned_by
from hazards.log.ratings import waiting_change
from hazards.models import Control, Hazard, Matrix
from hazards.models.status import UNRESOLVED
from hazards.resources.controls import PROPOSED, with_state
from hazards.risk import DECIDERS
from records import clock
from records.django_internals.relations import by_id
from records.django_internals.subqueries import among
from records.framework import extensions, scope
from records.framework.display import plain
from records.models import Evidence
from records.remembering import changes_at
from records.roles import STAFF, Role
from records.signed_in import SignedInRequest

SHOWN = 5
REVIEW_WITHIN = timedelta(30)
OVERSEERS = (*DECIDERS, Role.AUDITOR)


def work(
    title: str,
    rows: Any,
    url: str,
    note: Callable[[Any], object] = lambda each: "",
    tone: str = "warn",
    count: int | None = None,
    *,
    step: str = "Open",
    due: Callable[[Any], date | None] = lambda each: None,
) -> extensions.Work:
    """A card that lists the first few of some rows. The line switcher narrows all but bad news."""
    narrowed = tone != "bad" and isinstance(rows, QuerySet)
    rows = scope.narrow(rows) if narrowed else rows
    items = [
        extensions.Task(str(each), each.get_absolute_url(), str(note(each)), due=due(each))
        for each in rows[:SHOWN]
    ]
    if count is None:
        count = len(items) if len(items) < SHOWN else rows.count()
    return extensions.Work(title, count, url, items, tone, narrowed=narrowed, step=step)


def link_to(slug: str, query: str = "") -> str:
    return reverse(f"{slug}-list") + (query and f"?{query}")


def _hazards(title: str, ids: list[int], query: str, tone: str = "warn") -> extensions.Work:
    found = by_id(Hazard, ids[:SHOWN], "line")
    first = [found[pk] for pk in ids[:SHOWN]]
    return work(title, first, link_to("hazards", query), lambda hazard: hazard.line, tone, len(ids))


def _in_status(title: str, status: str, tone: str = "warn") -> extensions.Work:
    line = None if tone == "bad" else scope.current()
    ids = ids_where(lambda group: group.status == status and (not line or group.line == line.pk))
    return replace(_hazards(title, ids, f"status={status}", tone), narrowed=bool(line))


@extensions.card(*STAFF, order=1)
def mine(request: SignedInRequest) -> extensions.Work | None:
    if not may_own(request.user, Hazard):
        return None
    owned = set(Hazard.objects.filter(owned_by(request.user)).order_by().values_list("pk", flat=True))
    if not owned:
        return None
    ids = [pk for pk in ids_where(lambda group: group.status in UNRESOLVED) if pk in owned]
    return _hazards("Hazards that you own", ids, "status=unresolved&mine=true")


@extensions.card(*STAFF, order=2)
def my_controls(request: SignedInRequest) -> extensions.Work | None:
    if not may_own(request.user, Control):
        return None
    rows = Control.objects.filter(PROPOSED, owned_by(request.user)).order_by("due", "pk")
    url = link_to("controls", "status=proposed&mine=true")
    card = work("Controls that you own", rows, url)
    return card if card.count else None


@extensions.card(*OVERSEERS, order=4)
def back_again(request: SignedInRequest) -> extensions.Work:
    return _in_status("Hazards reopened", "reopened", "bad")


@extensions.card(Role.SAFETY, order=5)
def unrated(request: SignedInRequest) -> extensions.Work:
    card = _in_status("Hazards to rate", "reported")
    return replace(card, step="Rate", items=[replace(each, url=f"{each.url}rate/") for each in card.items])


@extensions.card(*OVERSEERS, order=6)
def high(request: SignedInRequest) -> extensions.Work:
    def wanted(group: Group) -> bool:
        return group.rank == 0 and group.status in UNRESOLVED

    levels = {group.level for group in census() if wanted(group)}
    query = "status=unresolved&" + (f"risk={levels.pop()}" if len(levels) == 1 else "order=risk")
    return _hazards("High risks, not accepted", ids_where(wanted), query, "bad")


@extensions.card(*DECIDERS, order=7)
def to_close(request: SignedInRequest) -> extensions.Work:
    card = _in_status("Hazards verified, to close or accept", "verified", "neutral")
    return replace(card, step="Close or accept")


@extensions.card(*DECIDERS, order=7)
def to_confirm(request: SignedInRequest) -> extensions.Work:
    url = link_to("hazards", "status=to_confirm")
    return work(
        "Lower ratings to confirm",
        Hazard.objects.filter(HELD),
        url,
        waiting_change,
        "neutral",
        step="Confirm",
    )


@extensions.card(*OVERSEERS, order=8)
def to_review(request: SignedInRequest) -> extensions.Work:
    accepted = [pk for group in census() if group.status == "accepted" for pk in group.ids]
    ending = ending_acceptances(REVIEW_WITHIN.days, among(accepted)).annotate(total=Window(Count("pk")))
    later = Evidence.objects.filter(expires_at__gt=clock.now() + REVIEW_WITHIN).order_by("expires_at")
    changes_at(*(end - REVIEW_WITHIN for end in later.values_list("expires_at", flat=True)[:1] if end))
    first = list(ending[:SHOWN]) if accepted else []
    items = [
        extensions.Task(str(each.hazard), each.hazard.get_absolute_url(), plain(day), due=day)
        for each in first
        if (ends := each.evidence.expires_at) and (day := ends.astimezone(each.zone).date())
    ]
    url = link_to("hazards", "status=accepted")
    return extensions.Work("Acceptances that end within 30 days", first[0].total if first else 0, url, items)


@extensions.card(Role.MANAGER, order=9)
def to_approve(request: SignedInRequest) -> extensions.Work | None:
    drafts = Matrix.objects.filter(approved_at=None)
    card = work("Risk matrices to approve", drafts, link_to("matrices"), tone="neutral", step="Approve")
    return card if card.count else None


@extensions.card(*DECIDERS, order=7)
def to_agree(request: HttpRequest) -> extensions.Work | None:
    rows = Hazard.objects.filter(removal_asked_by__isnull=False).select_related("line")
    url = link_to("hazards", "status=to_remove")
    card = work(
        "Reports to merge or reject", rows, url, lambda each: each.line, "neutral", step="Merge or reject"
    )
    return card if card.count else None


@extensions.card(*VERIFIERS, order=11)
def to_verify(request: HttpRequest) -> extensions.Work | None:
    rows = Control.objects.filter(with_state("to_verify")).select_related("done_by").order_by("done_at")
    url = link_to("controls", "status=to_verify")
    card = work("Controls to verify", rows, url, lambda each: each.done_by or "", "neutral", step="Verify")
    return card if card.count else None


@extensions.card(*VERIFIERS, Role.AUDITOR, order=12)
def late_controls(request: SignedInRequest) -> extensions.Work:
    rows = Control.objects.filter(with_state("overdue")).order_by("due", "pk")
    card = work("Controls overdue", rows, link_to("controls", "status=overdue"), tone="bad")
    return replace(card, band=extensions.Band.OVERDUE)
