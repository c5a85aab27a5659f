"""A logger that stops reporting is a finding: a train lost meanwhile would go unseen."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from assets.conditions import Level, Reason
from assets.models import Asset
from hazards.findings import Outcome
from occupancy.models import Feed, Logger, Silence, Wiring
from occupancy.telling import TOLD
from records import clock
from records.django_internals.subqueries import any_row
from records.evidence.snapshots import Result, all_of
from records.evidence.terms import Term
from records.history.acts import acting, only_when
from records.jobs.notices import holders, notify
from records.remembering import may_name


def _overdue(now: datetime) -> QuerySet[Feed]:
    return Feed.objects.filter(silent_at__lte=now, logger__retired=False)


@only_when(_overdue)
def record_silences() -> None:
    if not any_row(_overdue, timezone.now()):
        return
    overdue = _overdue(timezone.now())
    with acting(None, "A logger has stopped reporting"):
        for feed in overdue.select_related("logger__line").select_for_update(of=["self"], skip_locked=True):
            logger = feed.logger
            Feed.objects.filter(pk=feed.pk).update(silent_at=None)
            silence = Silence.objects.create(logger=logger, start=feed.heard_at)
            text = f"Logger {logger} ({logger.line}): {_story(silence)}"
            notify(holders(*TOLD), f"occupancy silence {silence.pk}", text, logger.get_absolute_url())


def check(ids: set[int]) -> Iterator[Outcome]:
    latest = Silence.objects.filter(logger__in=ids).order_by("logger_id", "-start").distinct("logger_id")
    for silence in latest.select_related("logger__line"):
        logger = silence.logger
        inputs = [logger, all_of(Silence, logger=logger)]
        if logger.retired:
            yield Outcome(logger, Result(True, "The logger is retired.", [logger], withdrawn=True))
        elif silence.end:
            again = f"It has reported again since {silence.end.astimezone(logger.zone):%Y-%m-%d %H:%M:%S}."
            yield Outcome(logger, Result(True, again, inputs, since=silence.end))
        else:
            story = _story(silence)
            yield Outcome(
                logger, Result(False, story, inputs, lacking={Term.LASTS: story}, since=silence.start)
            )


def reasons(assets: Sequence[Asset]) -> Iterator[Reason]:
    lines, now = {each.line_id for each in assets if each.kind == Asset.Kind.CIRCUIT}, clock.now()
    if not may_name(Silence, "logger__line", lines):
        return
    lasting = Silence.objects.filter(Q(end=None) | Q(end__gt=now), logger__line__in=lines, start__lte=now)
    silent = {
        each.logger_id: each.logger for each in lasting.filter(logger__retired=False).select_related("logger")
    }
    for circuit, pk in Wiring.objects.filter(feed__logger__in=silent).values_list("circuit", "feed__logger"):
        text = f"Its logger, {silent[pk]}, is silent, so a lost train would go unseen."
        yield Reason(circuit, Level.ATTENTION, text, silent[pk].get_absolute_url())


def streaming() -> list[int]:
    return list(Logger.everything.filter(feed__isnull=False).values_list("pk", flat=True))


def _story(silence: Silence) -> str:
    since = f"{silence.start.astimezone(silence.zone):%Y-%m-%d %H:%M:%S}"
    return f"It has not reported since {since}, so a train lost on its circuits would go unseen."
