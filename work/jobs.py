"""Escalates alerts, follows the reporting clocks and ends watches. These run on the tick, behind no job."""

from django.db.models import Q
from django.utils import timezone

from records.history.acts import acting, without_catching_up
from records.jobs.periodic import every
from work import watching
from work.alerts import clocks, telling


@every(seconds=5)
def escalate_alerts() -> None:
    # Catching up could wait for an import's lock on the findings.
    if telling.due(timezone.now()).exists():
        with without_catching_up(), acting(None, "An alert was not acknowledged in time"):
            telling.escalate()


@every(minutes=1)
def alert_on_clocks() -> None:
    started, over = clocks.news()
    if ids := {item.occurrence_id for item in (*started, *over) if item.occurrence_id}:
        with without_catching_up(), acting(None, "A reporting clock has moved on") as act:
            clocks.follow_clocks(act, ids)


@every(hours=1)
def end_watches() -> None:
    if ended := watching.with_news(Q(told=watching.WATCHING, until__lte=timezone.now())):
        with acting(None, "A watch has ended"):
            watching.tell(ended)
