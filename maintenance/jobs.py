"""Raises overdue findings as dates pass, and sends the daily digest."""

from datetime import timedelta

from django.urls import reverse

from maintenance.due import RANKS, Status
from maintenance.models import Standing
from maintenance.rules import catch_up, follow_ledger
from maintenance.worklists import counts, rows_at
from records import clock
from records.notices import holders, notify
from records.periodic import every
from records.roles import Role

ESCALATE_AFTER_DAYS = 7


@every(minutes=1)
def follow_the_clock() -> None:
    catch_up()


@every(days=1)
def send_digest() -> None:
    today, url = clock.today(), reverse("due-list")
    waiting = {s: n for s, n in counts().items() if n and RANKS[s] <= RANKS[Status.DUE_SOON]}
    if waiting:
        listed = ", ".join(f"{n:,} {Status(status).label.lower()}" for status, n in waiting.items())
        notify(holders(Role.MAINTAINER, Role.ENGINEER), f"tests {today}", f"Tests waiting: {listed}.", url)
    long_past = Standing.objects.filter(due__lt=today - timedelta(ESCALATE_AFTER_DAYS))
    late = [row for row in rows_at(list(long_past)) if row.late and (row.deferred_until or today.min) < today]
    if late:
        text = f"Tests more than {ESCALATE_AFTER_DAYS} days late with no deferral: {len(late):,}."
        notify(holders(Role.SAFETY, Role.MANAGER), f"late tests {today}", text, url)


@every(days=1)
def rebuild_index() -> None:
    follow_ledger()
