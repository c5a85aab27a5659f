"""Gathers what a dossier says, as plain data. Every status comes from the function that pages use."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from django.utils import timezone

from assets.models import Line
from dossiers.content import changes, summary
from dossiers.content.gathering import casework, railway
from dossiers.integrity.proof import FORMAT, Json, blank
from dossiers.scope import CASEWORK, SECTIONS, Kind, Scope
from ledger import chain
from records import clock
from records.errors import Refused
from records.framework.display import plain
from records.history import past
from records.models import Change

Progress = Callable[[float, str], None]


def unreported(fraction: float, step: str) -> None:
    """For callers that show no progress."""


def assemble(
    line: Line, as_of: date | None = None, full: bool = False, progress: Progress = unreported, **choices: Any
) -> Json:
    """From one snapshot, and on both clocks. `choices` are the other fields of a `Scope`."""
    scope = Scope(line, as_of, full, **choices)
    scope.check()
    with past.known_at(None):
        first = _first_recorded(scope.subject)
        shown = clock.end_of(as_of, line.zone) if as_of else scope.known_at
        # Casework that was recorded after the moment shown says nothing about that moment.
        then = min(filter(None, [shown, scope.known_at]), default=None)
        unrecorded = bool(then and first and then < first)
        if unrecorded:
            _refuse_without_records(scope, first)
        known = scope.known_at or (None if unrecorded else shown)
        with clock.as_of(as_of or scope.known_at or timezone.now()):
            data = blank() | {"dated": scope.dated, "recorded_later": known != then}
            if not unrecorded and known != then:
                with past.known_at(then), clock.as_recorded():
                    data |= casework.gather(_as_seen(scope))
            with past.known_at(known), clock.as_recorded(known == then):
                scope = _as_seen(scope)
                progress(0, "Reading the records")
                if known == then:
                    data |= casework.gather(scope)
                found = railway.gather(scope, lambda fraction: progress(fraction, "Judging the tests"))
                data |= found | _about(scope) | {"files": data["files"] + found["files"]}
                data["unrecorded"] = [name for name in scope.usual if unrecorded and name in CASEWORK]
                return _narrowed(data, scope)


def _first_recorded(record: Any) -> datetime | None:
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


def _about(scope: Scope) -> Json:
    line, subject, head = scope.line, scope.subject, chain.head()
    since, until = scope.period(clock.today(line.zone))
    noun = subject.get_kind_display() if scope.asset or scope.location else "Hazard"
    return {
        "format": FORMAT,
        "kind": str(scope.kind),
        "line": {
            "code": line.code,
            "name": line.name,
            "agency": line.agency,
            "rules": line.get_regime_display(),
            "time_zone": line.time_zone,
            "origin": str(line.origin),
            "source": line.source,
        },
        "subject": None
        if subject is line
        else {"noun": noun, "code": subject.code, "name": subject.title if scope.hazard else subject.name},
        "as_of": plain(clock.now(line.zone), line.zone),
        "period": {"since": plain(since), "until": plain(until)} if "punctuality" in scope.usual else None,
        "full": scope.full,
        "head": {"position": head.position, "hash": head.hash} if head else None,
        "recorded_at": head.at.astimezone(line.zone).isoformat(" ") if head else None,
    }


def _narrowed(data: Json, scope: Scope) -> Json:
    """The summary counts everything. After that, what is not printed is not embedded either."""
    data["sections"] = scope.printed
    data["left_out"] = [name for name in scope.usual if name not in scope.printed]
    data["changes"] = (
        changes.since_last_issue(scope.line, data, scope) if "changes" in scope.printed else None
    )
    data["summary"] = summary.of(data)
    empty = blank()
    for name, section in SECTIONS.items():
        if name not in scope.printed:
            data |= {key: empty[key] for key in section.holds}
    return data | {"files": [file for file in data["files"] if file["section"] not in data["left_out"]]}
