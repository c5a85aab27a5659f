"""Raises overdue findings as dates pass, and sends the daily digest."""

from datetime import timedelta

from django.db.models import Exists, OuterRef
from django.urls import reverse

from maintenance.due.statuses import RANKS, Status
from maintenance.due.worklists import counts, own_work
from maintenance.models import Deferral
from maintenance.rules import REBUILD, catch_up, follow_ledger, follow_plain_sql
from records import clock
from records.jobs.notices import holders, notify
from records.jobs.periodic import every
from records.jobs.runner import job
from records.models import Job
from records.roles import Role

ESCALATE_AFTER_DAYS = 7


@every(minutes=1)
def follow_the_clock() -> None:
    catch_up()
    follow_plain_sql()


@every(days=1)
def send_digest() -> None:
    today, url = clock.today(), reverse("due-list")
    waiting = {s: n for s, n in counts().items() if n and RANKS[s] <= RANKS[Status.DUE_SOON]}
    if waiting:
        listed = ", ".join(f"{n:,} {Status(status).label.lower()}" for status, n in waiting.items())
        notify(holders(Role.MAINTAINER, Role.ENGINEER), f"tests {today}", f"Tests waiting: {listed}.", url)
    deferred = Deferral.objects.filter(
        asset=OuterRef("asset"), procedure=OuterRef("procedure"), due=OuterRef("due"), until__gte=today
    )
    long_past = own_work().filter(~Exists(deferred), due__lt=today - timedelta(ESCALATE_AFTER_DAYS))
    seniors = holders(Role.SAFETY, Role.MANAGER)
    if late := long_past.exclude(rank=RANKS[Status.OUT_OF_SERVICE]).count():
        text = f"Tests more than {ESCALATE_AFTER_DAYS} days late with no deferral: {late:,}."
        notify(seniors, f"late tests {today}", text, url)
    # These raise no finding until their grace has run out.
    if never := waiting.get(Status.NEVER_TESTED):
        text = f"Required tests with no pass on record: {never:,}."
        notify(seniors, f"untested {today:%G-W%V}", text, f"{url}?status={Status.NEVER_TESTED}&own=true")


@every(days=1)
def rebuild_index() -> None:
    follow_ledger()


@job(REBUILD)
def follow_wide_change(_: Job) -> None:
    follow_ledger()
