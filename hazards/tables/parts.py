"""Controls, as a table."""

from collections.abc import Iterator
from typing import Any

from exchange.batches import Batch, Differences, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from hazards.log.life_cycle import VERIFIERS, why_locked
from hazards.models import Control, scale_of
from hazards.tables.cells import guard_statuses, note_statuses, read_hazards, read_ratings
from records.errors import Refused
from tabular import Choice, Date, Text, YesNo

HAZARD = Text("hazard", required=True, aliases=["hazard id", "hazard no", "hazard number"])
CONTROL_COLUMNS = [
    HAZARD,
    Text(
        "control", required=True, aliases=["mitigation", "title"], help="With the hazard, it names the row."
    ),
    Choice(
        "precedence",
        {each.value: [each.label, each.label[2:], each.name] for each in Control.Precedence},
        aliases=["order of precedence"],
        help="Required for a new control.",
    ),
    Text("against"),
    Text("owner"),
    Date("due", aliases=["due date"]),
    Text("method", aliases=["verification method"]),
    Text("severity", help="The hazard's, once this is verified."),
    Text("probability", aliases=["likelihood"]),
    Text("applicability"),
    YesNo("set_aside", help="Yes where it was considered and not selected."),
]
CONTROL_FIELDS = {column.name: column.name for column in CONTROL_COLUMNS} | {"control": "title"}


def import_controls(batch: Batch) -> None:
    read_hazards(batch)
    read_ratings(batch, lambda row: scale_of(row["hazard"].matrix_in_force()))
    controls = Control.objects.filter(hazard__line=batch.line)
    stored = {(each.hazard_id, each.title): each for each in controls}
    guard_statuses(
        batch, [(row, stored.get((row["hazard"].pk, row["control"]))) for row in batch], ["verified"]
    )

    def check(control: Control, differences: Differences | None) -> None:
        if reason := why_locked(control):
            raise Refused(reason)

    locked = controls.select_related("hazard").prefetch_related("hazard__matrix")
    note_statuses(upsert(batch, locked, CONTROL_FIELDS, key=["hazard", "control"], check=check))


def control_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    controls = Control.objects.filter(hazard__line=scope.line).select_related("hazard")
    for control in controls.order_by("hazard__code", "precedence", "id"):
        row = {name: getattr(control, field) for name, field in CONTROL_FIELDS.items()}
        yield row | {"hazard": control.hazard.code, "status": control.status, "verified": control.verified_at}


register(
    Kind(
        "controls",
        "Controls of hazards",
        columns=CONTROL_COLUMNS,
        derived=["status", "verified"],
        rows=control_rows,
        apply=import_controls,
        importers=VERIFIERS,
        resource="controls",
    )
)
