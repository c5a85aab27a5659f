"""Gathers what a dossier says, as plain data. Every status comes from the function that pages use."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime
from typing import Any, cast

from django.utils import timezone

from assets.models import Line
from dossiers.content import changes, matters, summary
from dossiers.content.gathering import casework, railway
from dossiers.document.whole import Document, Head, LineEntry, Period, Subject, blank
from dossiers.scope import CASEWORK, SECTIONS, Kind, Scope
from ledger import chain
from records import clock
from records.discovery import discover
from records.errors import Refused
from records.framework.display import plain
from records.history import past
from records.history.stillness import standing_still
from records.models import Change, Record

Progress = Callable[[float, str], None]


def unreported(fraction: float, step: str) -> None:
    """For callers that show no progress."""


def assemble(
    line: Line, as_of: date | None = None, full: bool = False, progress: Progress = unreported, **choices: Any
) -> Document:
    """From one snapshot, and on both clocks. `choices` are the other fields of a `Scope`."""
    scope = Scope(line, as_of, full, **choices)
    scope.check()
    # Each app declares the tones of its statuses with its pages.
    discover("resources")
    with past.known_at(None):
        first = first_recorded(scope.subject)
        shown = clock.end_of(as_of, line.zone) if as_of else scope.known_at
        # Casework that was recorded after the moment shown says nothing about that moment.
        then = min(filter(None, [shown, scope.known_at]), default=None)
        unrecorded = bool(then and first and then < first)
        if unrecorded:
            _refuse_without_records(scope, first)
        known = scope.known_at or (None if unrecorded else shown)
        with clock.as_of(as_of or scope.known_at or timezone.now()):
            data = blank()
            data["dated"], data["recorded_later"] = scope.dated, known != then
            if not unrecorded and known != then:
                with past.known_at(then), clock.as_recorded(), standing_still():
                    casework.gather(data, _as_seen(scope))
            with past.known_at(known), clock.as_recorded(known == then), standing_still():
                scope = _as_seen(scope)
                progress(0, "Reading the records")
                if known == then:
                    casework.gather(data, scope)
                railway.gather(data, scope, lambda fraction: progress(fraction, "Judging the tests"))
                _describe(data, scope)
                data["unrecorded"] = [name for name in scope.usual if unrecorded and name in CASEWORK]
                _summarize(data, scope)
                return _without_what_is_left_out(data)


def first_recorded(record: Record) -> datetime | None:
    logged = Change.objects.filter(table_name=record._meta.db_table, row_id=record.pk).order_by("pk")
    sealed, made = logged.values_list("revision__seal__at", "revision__at").first() or (None, None)
    return sealed or made


def _refuse_without_records(scope: Scope, first: datetime | None) -> None:
    """Tests and equipment can be worked out for any date from later records. Nothing else can."""
    told = f"{scope.subject} was first recorded on {plain(first, scope.line.zone)}"
    if scope.known_at and first and scope.known_at < first:
        raise Refused(f"{told}, so nothing was known of it before.", field="known_at")
    if scope.kind in (Kind.HAZARD, Kind.COVERAGE):
        raise Refused(f"{told}, so there is nothing to show for {scope.as_of}.", field="as_of")


def _as_seen(scope: Scope) -> Scope:
    """The scope with its records as the present view has them."""
    records = {name: getattr(scope, name) for name in ("line", "hazard", "asset", "location")}
    return replace(scope, **{name: type(r).everything.get(pk=r.pk) for name, r in records.items() if r})


def _describe(data: Document, scope: Scope) -> None:
    line = scope.line
    data["kind"], data["full"] = str(scope.kind), scope.full
    data["line"] = LineEntry(
        code=line.code,
        name=line.name,
        agency=line.agency,
        rules=line.get_regime_display(),
        time_zone=line.time_zone,
        origin=str(line.origin),
        source=line.source,
    )
    if scope.hazard:
        data["subject"] = Subject(noun="Hazard", code=scope.hazard.code, name=scope.hazard.title)
    elif place := scope.asset or scope.location:
        data["subject"] = Subject(noun=place.get_kind_display(), code=place.code, name=place.name)
    data["as_of"] = plain(clock.now(line.zone), line.zone)
    if "punctuality" in scope.usual:
        since, until = scope.period(clock.today(line.zone))
        data["period"] = Period(since=plain(since), until=plain(until))
    if head := chain.head():
        data["head"] = Head(position=head.position, hash=head.hash)
        data["recorded_at"] = head.at.astimezone(line.zone).isoformat(" ")
    data["sections"] = scope.printed
    data["left_out"] = [name for name in scope.usual if name not in scope.printed]


def _summarize(data: Document, scope: Scope) -> None:
    """The summary counts everything, whether or not its section is printed."""
    data["known"] = changes.known_in(data)
    if "changes" in scope.printed:
        data["changes"] = changes.since_last_issue(scope.line, data, scope)
    data["summary"] = summary.of(data)
    data["summary"]["opening"] = matters.opening(data)
    data["summary"]["matters"] = matters.of(data, scope.line)


def _without_what_is_left_out(data: Document) -> Document:
    """What is not printed is not embedded either."""
    gone = {
        key for name, section in SECTIONS.items() if name not in data["sections"] for key in section.holds
    }
    data["files"] = [file for file in data["files"] if file["section"] not in data["left_out"]]
    return cast(Document, {**data, **{key: empty for key, empty in blank().items() if key in gone}})
