"""Events, rates, what was not judged, and the board, as tables to export."""

from collections.abc import Iterator
from typing import Any

from assets.models import Line
from assets.tables.plain import fields_of, resolve
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from occupancy import board, rates, reports
from occupancy.logs.side_files import WORK
from occupancy.models import Event, Failure, LogDay, Note, WorkWindow
from occupancy.work import DECLARERS
from records import clock


def event_rows(events: Any, line: Line) -> Iterator[dict[str, Any]]:
    for event in events.select_related("circuit").defer("trace").order_by("start", "pk").iterator(2000):
        times = {name: (at := getattr(event, name)) and at.astimezone(line.zone) for name in ("start", "end")}
        yield {name: getattr(event, name) for name in EVENTS} | times | {"circuit": event.circuit.code}


def _events(scope: Scope) -> Iterator[dict[str, Any]]:
    return event_rows(
        Event.objects.filter(line=scope.line, start__lte=clock.now(scope.line.zone)), scope.line
    )


def _ranking(scope: Scope) -> Iterator[dict[str, Any]]:
    for row in rates.ranking(scope.line, None, clock.today(scope.line.zone)):
        yield {name: row[name] for name in RANKING}


def _unjudged(scope: Scope) -> Iterator[dict[str, Any]]:
    days = LogDay.objects.filter(line=scope.line, day__lte=clock.today(scope.line.zone))
    for run in days.order_by("day", "territory").iterator(200):
        yield from ({"day": run.day, "territory": run.territory} | gap for gap in run.unjudged)


def _failures(scope: Scope) -> Iterator[dict[str, Any]]:
    zone = scope.line.zone
    failures: list[Any] = list(Failure.objects.filter(line=scope.line, declared__lte=clock.now(zone)))
    board.prepare(failures)
    for each in failures:
        yield {
            "circuit": each.circuit.code,
            "kind": each.kind,
            "declared": each.declared.astimezone(zone),
            "ended": each.ended.astimezone(zone) if each.state.over else None,
            "status": each.state.status,
            "restriction": each.state.restriction,
            "overridden_by": str(each.overridden_by) if each.overridden_by_id and each.state.over else None,
            "override_reason": each.override_reason if each.state.over else "",
            "steps": [f"{step.at.astimezone(zone):%Y-%m-%d %H:%M} {step}" for step in each.taken],
        }


def _notes(scope: Scope) -> Iterator[dict[str, object]]:
    zone = scope.line.zone
    for note in Note.objects.filter(line=scope.line, start__lte=clock.now(zone)).order_by("start", "pk"):
        times = {"start": note.start.astimezone(zone), "end": note.end and note.end.astimezone(zone)}
        yield {name: getattr(note, name) for name in reports.NOTE_COLUMNS} | times


def _import_work(batch: Batch) -> None:
    resolve(batch, WORK_FIELDS)
    upsert(batch, WorkWindow.objects.filter(circuit__line=batch.line), WORK_FIELDS, key=["circuit", "start"])


WORK_FIELDS = fields_of(WORK)
EVENTS = [*reports.EVENT_COLUMNS, "status", "cause", "note", "bobs"]
RANKING = ["circuit", "passages", "los", "nrb", "arb", "to_review", "faults_per_1000"]
FAILURES = [
    "circuit",
    "kind",
    "declared",
    "ended",
    "status",
    "restriction",
    "steps",
    "overridden_by",
    "override_reason",
]
UNJUDGED = ["day", "territory", *reports.UNJUDGED_COLUMNS]

register(
    Kind("occupancy-events", "Occupancy events", derived=EVENTS, rows=_events, resource="occupancy-events")
)
register(Kind("fault-rates", "Fault rates of circuits", derived=RANKING, rows=_ranking))
register(
    Kind("unjudged", "What the logs could not show", derived=UNJUDGED, rows=_unjudged, resource="log-days")
)
register(
    Kind(
        "circuit-failures", "Circuit failures", derived=FAILURES, rows=_failures, resource="circuit-failures"
    )
)
register(
    Kind(
        "occupancy-notes",
        "Notes on rooms and vehicles",
        derived=reports.NOTE_COLUMNS,
        rows=_notes,
        resource="occupancy-notes",
    )
)
register(
    Kind(
        "declared-work",
        "Declared work",
        columns=WORK,
        rows=lambda scope: values(
            WorkWindow.objects.filter(circuit__line=scope.line), WORK_FIELDS | {"circuit": "circuit__code"}
        ),
        apply=_import_work,
        importers=DECLARERS,
        resource="declared-work",
    )
)
