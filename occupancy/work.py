"""Declared work: test shunts, repairs and hi-rail moves, during which a circuit's states raise nothing."""

from collections.abc import Iterable
from datetime import datetime

from django.db.models import Q

from assets.models import Asset
from occupancy.models import LogDay, WorkWindow
from occupancy.queueing import queue_day
from records.history.acts import Act, Changed
from records.roles import Role

DECLARERS = (Role.MAINTAINER, Role.ENGINEER)


def declare_work(
    act: Act, circuits: Iterable[Asset], start: datetime, end: datetime, purpose: str = ""
) -> None:
    act.require(*DECLARERS)
    for circuit in circuits:
        window = WorkWindow(circuit=circuit, start=start, end=end, purpose=purpose)
        window.clean()
        window.save()


def judge_its_days_again(act: Act, changed: Changed) -> None:
    """Events that this withdraws leave a clearance, since work declared afterward may hide a fault."""
    if WorkWindow not in changed:
        return
    days = Q()
    for each in WorkWindow.everything.filter(pk__in=changed.ids(WorkWindow)).select_related("circuit__line"):
        dates = [moment.astimezone(each.zone).date() for moment in (each.start, each.end)]
        days |= Q(line=each.line, day__range=dates)
    runs = LogDay.objects.filter(days).select_related("line").defer("unjudged", "logged") if days else []
    for run in {(each.line_id, each.day): each for each in runs}.values():
        queue_day(act.user, run.line, run.day, run.territory, again=True)
