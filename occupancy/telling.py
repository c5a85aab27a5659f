"""Tells people of lost trains, and corrects what they were told."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta

from assets.models import Line
from occupancy.models import Event, Kind, Note
from records.jobs.notices import holders, notify
from records.models import Notice
from records.roles import Role

TOLD = (Role.MAINTAINER, Role.ENGINEER, Role.SAFETY)
TOGETHER = timedelta(seconds=10)
CORRECTION = "correction of occupancy event "


def tell_of_losses(
    line: Line, events: Iterable[Event], codes: Mapping[int, str], bonds: Sequence[Note]
) -> None:
    """Once a day for each circuit or bond and kind, but always of a train that is not seen again."""
    first: dict[str, Event] = {}
    for event in events:
        if event.kind == Kind.ARB or event.dismissed:
            continue
        bond = _bond_of(event, codes, bonds)
        about = f"occupancy {event.kind} {event.confidence} {f'bond {bond.pk}' if bond else event.circuit_id}"
        if event.end is None:
            first[f"{about} {event.start.isoformat()}"] = event
        elif event.status == "fault":
            first.setdefault(f"{about} {event.start.astimezone(line.zone).date()}", event)
    people = holders(*TOLD) if first else []
    for key, event in first.items():
        bond = _bond_of(event, codes, bonds)
        text = f"{_headline(line, event, codes)}. {event.reason} {bond.reason if bond else ''}"
        notify(people, key, text.strip(), event.get_absolute_url())


def _bond_of(event: Event, codes: Mapping[int, str], bonds: Sequence[Note]) -> Note | None:
    ours = (each for each in bonds if codes[event.circuit_id] in each.circuits)
    return next((each for each in ours if abs(each.start - event.start) <= TOGETHER), None)


def _is_urgent(note: Note) -> bool:
    """A room with no power stops trains. A silent room, or a vehicle that does not shunt, can hide one."""
    return note.kind in (Note.Kind.POWER, Note.Kind.SILENT, Note.Kind.VEHICLE)


def tell_of_causes(line: Line, notes: Iterable[Note]) -> None:
    urgent = list(filter(_is_urgent, notes))
    people = holders(*TOLD) if urgent else []
    for note in urgent:
        text = f"{note} ({line}): {note.subject}. {note.reason}"
        notify(people, f"occupancy note {note.pk}", text[:1000], note.get_absolute_url())


def withdraw_causes(line: Line, notes: Iterable[Note]) -> None:
    """Whoever was told of a room or a vehicle is told that the rows no longer read that way."""
    by_key = {f"occupancy note {each.pk}": each for each in notes if _is_urgent(each)}
    for notice in Notice.objects.filter(key__in=by_key).select_related("user"):
        note = by_key[notice.key]
        text = f"Correction: {note} ({line}) is withdrawn: the rows no longer read that way."
        notify([notice.user], f"correction of {notice.key}", text, notice.url)


def correct(line: Line, events: Iterable[Event], codes: Mapping[int, str]) -> None:
    """Whoever was told of an event is told that it has been withdrawn, or is now in doubt."""
    by_url = {each.get_absolute_url(): each for each in events if each.kind != Kind.ARB}
    told = Notice.objects.filter(key__startswith="occupancy ", url__in=by_url).select_related("user")
    for notice in told:
        event = by_url[notice.url]
        if not event.retired:
            news = f"is now of low confidence. {event.reason}"
        elif event.explained:
            news = "is withdrawn: later rows showed where the train was."
        else:
            news = "is withdrawn: the day was judged again with another network, policy or set of logs."
        _correct(notice, event, f"{_headline(line, event, codes)} {news}")


def reinstate(line: Line, events: Iterable[Event], codes: Mapping[int, str]) -> None:
    """A correction must not be the last word on an event that is back, or is sure again."""
    by_url = {each.get_absolute_url(): each for each in events}
    for notice in Notice.objects.filter(key__startswith=CORRECTION, url__in=by_url).select_related("user"):
        event = by_url[notice.url]
        news = f"stands after all, with {event.confidence} confidence. {event.reason}"
        _correct(notice, event, f"{_headline(line, event, codes)} {news}")


def _correct(notice: Notice, event: Event, text: str) -> None:
    """The version is in the key, since a stream can change its reading of an event more than once."""
    notify([notice.user], f"{CORRECTION}{event.pk} {event.version}", f"Correction: {text}", notice.url)


def _headline(line: Line, event: Event, codes: Mapping[int, str]) -> str:
    when = f"{event.start.astimezone(line.zone):%Y-%m-%d %H:%M:%S}"
    return f"{event.kind.upper()} on {codes[event.circuit_id]} ({line}) at {when}"
