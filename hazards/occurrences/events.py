"""What people must hear of: an accident, and a clock that starts, nears its end or lapses."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from enum import StrEnum
from typing import NamedTuple

from hazards.models import Occurrence
from hazards.occurrences.counting import HOURS
from hazards.occurrences.deadlines import Deadline, duties
from hazards.occurrences.facts import facts_of
from hazards.occurrences.loading import with_clocks
from hazards.risk import DECIDERS
from records import clock
from records.framework.display import plain
from records.jobs.notices import holders, notify_all
from records.models import Notice

# A clock of days is near its end this long before it. A clock of hours is when half of it has run.
WARNING = timedelta(days=3)
# An older accident, such as one in an imported history, is news only through the reports that it still owes.
NEWS_FOR = timedelta(days=30)


class Stage(StrEnum):
    ACCIDENT = "accident"
    STARTS = "starts"
    NEARS = "nears"
    LAPSES = "lapses"


class ClockEvent(NamedTuple):
    """`key` names the occasion, and stays the same for as long as the event is listed."""

    key: str
    stage: Stage
    occurrence: Occurrence
    text: str
    duty: Deadline | None = None


def clock_events(occurrences: Iterable[Occurrence] | None = None) -> Iterator[ClockEvent]:
    """Each recent accident, and the stage that each open clock has reached. It writes nothing."""
    for occurrence in with_clocks() if occurrences is None else occurrences:
        if _is_a_recent_accident(occurrence):
            text = f"Accident or injury on {occurrence.line}: {occurrence}"
            yield ClockEvent(f"occurrence {occurrence.pk} accident", Stage.ACCIDENT, occurrence, text)
        for duty in duties(occurrence):
            if duty.status in ("overdue", "pending", "undecided"):
                yield _event(duty)


def tell_of_clocks(occurrences: Iterable[Occurrence] | None = None) -> None:
    """Every safety officer and manager hears of each event once."""
    events = list(clock_events(occurrences))
    if not events:
        return
    people = holders(*DECIDERS)
    told = set(Notice.objects.filter(key__in=[each.key for each in events]).values_list("user", "key"))
    notify_all(
        Notice(user=user, key=event.key, text=event.text, url=event.occurrence.get_absolute_url())
        for event in events
        for user in people
        if (user.pk, event.key) not in told
    )


def _is_a_recent_accident(occurrence: Occurrence) -> bool:
    if occurrence.retired or clock.now() - occurrence.discovered_at > NEWS_FOR:
        return False
    return bool(facts_of(occurrence, line_has_crossings=False)["accident_or_injury"])


def _event(duty: Deadline) -> ClockEvent:
    occurrence, stage = duty.occurrence, _stage(duty)
    due = plain(duty.due, occurrence.zone)
    if duty.status == "undecided":
        news = f"Decide whether this is owed. It {'was' if stage == Stage.LAPSES else 'would be'} due {due}"
    elif stage == Stage.LAPSES:
        news = f"Overdue since {due}"
    elif stage == Stage.NEARS:
        news = f"Due soon, at {due}"
    else:
        news = f"A clock has started, and ends {due}"
    key = f"occurrence {occurrence.pk} {duty.citation} {duty.status} {stage} {due}"
    text = f"{news}: 49 CFR {duty.citation}, {duty.duty}. On {occurrence.line}: {occurrence}"
    return ClockEvent(key, stage, occurrence, text, duty)


def _stage(duty: Deadline) -> Stage:
    if duty.has_lapsed:
        return Stage.LAPSES
    warning = timedelta(hours=duty.rule.count / 2) if duty.rule.counting == HOURS else WARNING
    if duty.due and clock.now() >= duty.due - warning:
        return Stage.NEARS
    return Stage.STARTS
