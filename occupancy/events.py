"""Keeps the events that an analysis found, and withdraws those that it no longer finds."""

from datetime import datetime

from assets.models import Line
from calculations.occupancy import results
from occupancy import telling
from occupancy.logs.times import to_moment
from occupancy.models import Event, Kind
from occupancy.territories import Territory
from records.history.acts import advisory_lock

FOUND_FIELDS = ["end", "confidence", "reason", "suspects", "trace", "bobs", "basis", "retired", "explained"]


def keep_events(
    line: Line,
    territory: Territory,
    start: datetime,
    end: datetime,
    found: list[results.Event],
    basis: str,
    *,
    explains: bool = True,
) -> bool:
    """An event that is no longer found is retired, unless a reviewer has given it a cause.

    Returns whether every event that was withdrawn or made less sure had been found on the same `basis`.
    With `explains`, later rows are then taken to have explained it.
    """
    advisory_lock(f"occupancy events {line.pk}")
    earlier = Event.everything.filter(line=line, start__gte=start, start__lt=end)
    ids = set(territory.ids)
    known = {(each.circuit_id, each.kind, each.start): each for each in earlier if each.circuit_id in ids}
    fresh = {(territory.ids[each.circuit], each.kind, to_moment(each.start)): each for each in found}
    written, doubted, same_terms = [], [], True
    for key, each in fresh.items():
        event = known.pop(key, None) or Event(line=line, circuit_id=key[0], kind=key[1], start=key[2])
        values = _values(each, territory) | {"basis": basis}
        if each.kind == Kind.ARB:
            values["end"] = values["end"] or event.end  # A later day's log may have shown it.
        if all(getattr(event, name) == value for name, value in values.items()):
            continue
        if event.status == "fault" and not each.high and not event.cause:
            doubted.append(event)
            same_terms &= event.basis == basis
        # A dismissal covers the event that its signer saw, not a surer one.
        event.dismissed &= event.confidence == values["confidence"] or not each.high
        vars(event).update(values)
        written.append(event)
    withdrawn = [each for each in known.values() if not each.retired and not each.cause]
    for event in withdrawn:
        event.retired, event.explained = True, explains and event.basis == basis
        same_terms &= event.basis == basis
    changed = [each for each in (*written, *withdrawn) if each.pk]
    Event.everything.bulk_update(changed, [*FOUND_FIELDS, "dismissed"], 200)
    Event.objects.bulk_create([each for each in written if not each.pk], 1000)
    codes = dict(zip(territory.ids, territory.network.codes, strict=True))
    telling.tell_of_losses(line, written, codes)
    telling.correct(line, [*withdrawn, *doubted], codes)
    return same_terms


def _values(event: results.Event, territory: Territory) -> dict[str, object]:
    return {
        "end": None if event.end is None else to_moment(event.end),
        "confidence": "high" if event.high else "low",
        "reason": event.reason,
        "suspects": [territory.network.codes[each] for each in event.suspects],
        "trace": event.trace,
        "bobs": event.bobs,
        "retired": False,
        "explained": False,
    }
