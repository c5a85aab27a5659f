"""The `instruments`, `crews` and `assignments` tables, and the `deferrals` and `exemptions` exports."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from assets.models import Asset, Location
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from maintenance.entry.recording import TESTERS
from maintenance.exemptions import status_of
from maintenance.judging.catalog import Catalog, assignable
from maintenance.models import Assignment, Crew, Deferral, Exemption, Instrument
from records.errors import Refused
from records.roles import Role
from tabular import Choice, Column, Date, List, Text

INSTRUMENT_FIELDS = {"instrument": "code", "description": "name", "calibrated_until": "calibrated_until"}
ASSIGNMENT_FIELDS = {"procedure": "procedure", "asset": "asset"}
EXEMPTION_COLUMNS = ["procedure", "asset", "interval", "counting", "reference", "until", "status"]
DEFERRAL_FIELDS = {"asset": "asset__code", "procedure": "procedure", "due": "due", "until": "until"}


def import_instruments(batch: Batch) -> None:
    upsert(batch, Instrument.objects, INSTRUMENT_FIELDS, key=["instrument"])


def _room_names() -> dict[Location, str]:
    return {room: f"{room.line.code}/{room.code}" for room in Location.objects.select_related("line")}


def import_crews(batch: Batch) -> None:
    """A crew may work on several lines, so a room is LINE/ROOM, or its code where no other has it."""
    names, by_code = _room_names(), defaultdict(list)
    for room in names:
        if batch.line in (None, room.line):
            by_code[room.code].append(room)
    rooms = {code: found[0] for code, found in by_code.items() if len(found) == 1}
    rooms |= {name: room for room, name in names.items()}
    batch.resolve("locations", rooms, "No room, or more than one, has this code. Write it as LINE/ROOM.")
    for row in batch:
        if Crew.objects.filter(name=row["crew"])[1:].exists():
            batch.table.refuse(row, "crew", "Several crews have this name. Rename one of them first.")
    upsert(batch, Crew.objects, {"crew": "name", "locations": "locations"}, key=["crew"])


def crew_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    names = _room_names()
    for crew in Crew.objects.prefetch_related("locations"):
        if not scope.line or any(room.line_id == scope.line.pk for room in crew.locations.all()):
            yield {"crew": crew.name, "locations": [names[room] for room in crew.locations.all()]}


def assignment_columns() -> list[Column]:
    every = "Blank means all of the procedure's kind on the line."
    return [
        Choice("procedure", list(Catalog().current), required=True),
        Text("asset", required=True, blank=True, help=every),
    ]


def import_assignments(batch: Batch) -> None:
    assets = {asset.code: asset for asset in Asset.objects.filter(line=batch.line)}
    batch.resolve("asset", assets, "There is no such asset on this line.")
    catalogue = Catalog()
    for row in batch:
        try:
            row["procedure"] = assignable(catalogue, row["procedure"], row["asset"])
        except Refused as error:
            batch.blame(row, error, {})
    upsert(
        batch, Assignment.objects, ASSIGNMENT_FIELDS, key=["procedure", "asset"], within={"line": batch.line}
    )


def assignment_rows(scope: Scope) -> Any:
    in_use = Assignment.objects.filter(line=scope.line).exclude(asset__retired=True)
    return values(
        in_use.order_by("procedure", "asset__code").distinct(), ASSIGNMENT_FIELDS | {"asset": "asset__code"}
    )


def exemption_rows(scope: Scope) -> Iterator[dict[str, object]]:
    for each in Exemption.objects.filter(line=scope.line).select_related("line", "asset").order_by("id"):
        cells = {name: getattr(each, name) for name in EXEMPTION_COLUMNS if name != "status"}
        yield cells | {"asset": each.asset.code if each.asset else None, "status": status_of(each)}


register(
    Kind("exemptions", "Exemptions", derived=EXEMPTION_COLUMNS, rows=exemption_rows, resource="exemptions")
)
register(
    Kind(
        "instruments",
        "Test instruments",
        columns=[
            Text("instrument", required=True, aliases=["code"]),
            Text("description", aliases=["name"]),
            Date("calibrated_until"),
        ],
        rows=lambda scope: values(Instrument.objects.all(), INSTRUMENT_FIELDS),
        apply=import_instruments,
        importers=TESTERS,
        per_line=False,
        resource="instruments",
    )
)
register(
    Kind(
        "crews",
        "Crews",
        columns=[
            Text("crew", required=True),
            List("locations", aliases=["rooms"], help="Each as LINE/ROOM."),
        ],
        rows=crew_rows,
        apply=import_crews,
        importers=(Role.ENGINEER,),
        per_line=False,
        resource="crews",
    )
)
register(
    Kind(
        "assignments",
        "Assignments of procedures",
        columns=assignment_columns,
        rows=assignment_rows,
        apply=import_assignments,
        importers=(Role.ENGINEER,),
        resource="assignments",
    )
)
register(
    Kind(
        "deferrals",
        "Deferrals",
        derived=list(DEFERRAL_FIELDS),
        rows=lambda scope: values(
            Deferral.objects.filter(asset__line=scope.line).order_by("id"), DEFERRAL_FIELDS
        ),
        resource="deferrals",
    )
)
