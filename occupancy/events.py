"""Keeps the events that a day's analysis found, and tells people of lost trains."""

from datetime import datetime
from typing import Any

from assets.models import Line
from calculations.occupancy import results
from occupancy.logs.times import to_moment
from occupancy.models import Event, Kind
from occupancy.territories import Territory
from records.jobs.notices import holders, notify
from records.roles import Role

TOLD = (Role.MAINTAINER, Role.ENGINEER, Role.SAFETY)
FOUND_FIELDS = ["end", "confidence", "reason", "suspects", "trace", "retired"]


def keep_events(
    line: Line, territory: Territory, start: datetime, end: datetime, found: list[results.Event]
) -> None:
    """An event that is no longer found is retired, unless a reviewer has given it a cause."""
    earlier = Event.everything.filter(line=line, circuit__in=territory.ids, start__gte=start, start__lt=end)
    known = {(each.circuit_id, each.kind, each.start): each for each in earlier}
    fresh = {(territory.ids[each.circuit], each.kind, to_moment(each.start)): each for each in found}
    written = []
    for key, each in fresh.items():
        event = known.pop(key, None) or Event(line=line, circuit_id=key[0], kind=key[1], start=key[2])
        values = _values(each, territory)
        if each.kind == Kind.ARB:
            values["end"] = values["end"] or event.end  # A later day's log may have shown it.
        if any(getattr(event, name) != value for name, value in values.items()):
            # A dismissal covers the event that its signer saw, not a surer one.
            event.dismissed &= event.confidence == values["confidence"] or not each.high
            vars(event).update(values)
            written.append(event)
    Event.everything.bulk_update([each for each in written if each.pk], [*FOUND_FIELDS, "dismissed"], 200)
    Event.objects.bulk_create([each for each in written if not each.pk], 1000)
    Event.objects.filter(pk__in=[each.pk for each in known.values()], cause="").update(retired=True)
    _tell(line, written, dict(zip(territory.ids, territory.network.codes, strict=True)))


def _values(event: results.Event, territory: Territory) -> dict[str, Any]:
    return {
        "end": None if event.end is None else to_moment(event.end),
        "confidence": "high" if event.high else "low",
        "reason": event.reason,
        "suspects": [territory.network.codes[each] for each in event.suspects],
        "trace": event.trace,
        "retired": False,
    }


def _tell(line: Line, events: list[Event], codes: dict[int, str]) -> None:
    """Once a day for each circuit and kind. A train that was not seen again is told of, whoever lost it."""
    first: dict[str, Event] = {}
    for event in events:
        if event.kind != Kind.ARB and (
            event.status == "fault" or (event.end is None and not event.dismissed)
        ):
            day = event.start.astimezone(line.zone).date()
            first.setdefault(f"occupancy {event.kind} {event.confidence} {event.circuit_id} {day}", event)
    people = holders(*TOLD) if first else []
    for key, event in first.items():
        when = f"{event.start.astimezone(line.zone):%Y-%m-%d %H:%M:%S}"
        text = f"{event.kind.upper()} on {codes[event.circuit_id]} ({line}) at {when}. {event.reason}"
        notify(people, key, text, event.get_absolute_url())
