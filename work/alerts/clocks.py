"""Alerts for accidents, and for reporting clocks that start, near their end or lapse."""

from collections.abc import Iterable
from typing import NamedTuple

from assets.models import Line
from hazards.models import Occurrence
from hazards.occurrences.deadlines import duties
from hazards.occurrences.events import ClockEvent, clock_events
from hazards.occurrences.facts import facts_of
from hazards.occurrences.loading import loaded, with_clocks
from records.history.acts import Act, advisory_lock
from work.alerts.raising import end, raise_alerts, standing
from work.models import AlertItem
from work.models.alerts import Topic

NOT_OWED = "The report is no longer shown as owed."


class News(NamedTuple):
    started: list[AlertItem]
    over: list[AlertItem]


def news(ids: Iterable[int] | None = None) -> News:
    """What has changed since alerts were last raised, for these occurrences or for all. It writes nothing."""
    occurrences, items = with_clocks(), standing().filter(occurrence__isnull=False)
    if ids is not None:
        ids = list(ids)
        occurrences, items = occurrences.filter(pk__in=ids), items.filter(occurrence__in=ids)
    events = {
        event.key: event
        for event in clock_events(occurrences)
        if event.occurrence.line.origin != Line.Origin.PUBLISHED
    }
    known = {item.key: item for item in items.select_related("occurrence", "alert")}
    return News(
        [_item(event) for key, event in events.items() if key not in known],
        [item for key, item in known.items() if key not in events],
    )


def _item(event: ClockEvent) -> AlertItem:
    occurrence, citation = event.occurrence, event.duty.citation if event.duty else ""
    return AlertItem(
        key=event.key, text=event.text, occurrence=occurrence, asset=occurrence.asset, citation=citation
    )


def follow_clocks(act: Act, ids: Iterable[int] | None = None) -> None:
    advisory_lock("alerts")
    started, over = news(ids)
    endings: dict[tuple[str, bool], list[AlertItem]] = {}
    for item in over:
        if item.occurrence:
            endings.setdefault(_ending(item, loaded(item.occurrence)), []).append(item)
    for (how, withdrawn), items in endings.items():
        end(items, how, withdrawn=withdrawn)
    raise_alerts(act, Topic.REPORTING, started)


def _ending(item: AlertItem, occurrence: Occurrence) -> tuple[str, bool]:
    """How it ended, and whether that withdraws what was said."""
    if occurrence.retired:
        return "The occurrence was withdrawn.", True
    if not item.citation:
        if facts_of(occurrence, line_has_crossings=False)["accident_or_injury"]:
            return "It is no longer news.", False
        return "The occurrence is no longer recorded as an accident or injury.", True
    duty = next((each for each in duties(occurrence) if each.citation == item.citation), None)
    if duty and duty.sent:
        return "The report was sent.", False
    if duty and duty.is_open:
        return "The clock has moved on.", False
    return NOT_OWED, True
