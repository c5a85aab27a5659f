"""The `procedures` and `measurements` tables. An import writes drafts only: approval needs a signature."""

from decimal import Decimal
from typing import Any

from django.db.models import DecimalField, Exists, OuterRef, QuerySet

from assets.models import Kind as AssetKind
from assets.models.types import EquipmentType
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from maintenance.judging.catalog import locked
from maintenance.models import Measurement, Procedure
from records.errors import Refused
from records.framework.editing import touch
from records.roles import Role
from tabular import Choice, Column, Integer, List, Number, Text, YesNo

PROCEDURE_COLUMNS: list[Column] = [
    Text("procedure", required=True, aliases=["code"]),
    Text("title"),
    Text("basis"),
    Choice("asset_kind", AssetKind.values),
    YesNo("automatic"),
    List("also_kinds", of=Choice("kind", AssetKind.values)),
    *(List(name, of=Choice("type", EquipmentType.values)) for name in ("for_types", "except_types")),
    YesNo("at_crossings"),
    List("replaces"),
    Integer("interval"),
    Choice("counting", Procedure.Counting.values),
    Text("adjustment"),
    YesNo("retest_after_change"),
    List("retest_events", of=Choice("event", Procedure.Event.values)),
    YesNo("retest_on_return"),
    Text("unconfirmed"),
    Text("on_failure"),
    Text("on_repeat_failure"),
]
LIMITS = [field.name for field in Measurement._meta.fields if isinstance(field, DecimalField)]
MEASUREMENT_COLUMNS: list[Column] = [
    Text("procedure", required=True),
    Text("name", required=True),
    *map(Text, ("title", "unit")),
    *map(YesNo, ("numeric", "optional", "whole", "steady", "newer")),
    *map(Number, LIMITS),
    *map(Text, ("percent_of", "not_under", "one_of", "only_when", "advice")),
    Integer("watch_months"),
]
PROCEDURE_FIELDS = {column.name: column.name for column in PROCEDURE_COLUMNS} | {"procedure": "code"}
MEASUREMENT_FIELDS = {column.name: column.name for column in MEASUREMENT_COLUMNS}


def _latest() -> QuerySet[Procedure]:
    """Of each procedure, its draft if it has one, and otherwise its current revision."""
    later = Procedure.objects.filter(code=OuterRef("code"), revision__gt=OuterRef("revision"))
    return Procedure.objects.exclude(Exists(later))


def _refuse_if_approved(procedure: Procedure) -> None:
    if reason := locked(procedure):
        raise Refused(reason, field="procedure")


def import_procedures(batch: Batch) -> None:
    upsert(batch, _latest(), PROCEDURE_FIELDS, key=["procedure"], check=lambda p, _: _refuse_if_approved(p))


def import_measurements(batch: Batch) -> None:
    procedures = {each.code: each for each in _latest().select_for_update(of=["self"], no_key=True)}
    batch.resolve("procedure", procedures, "There is no such procedure. Import the procedures first.")
    for row in batch:
        for name in LIMITS:
            if row.get(name) is not None:
                row[name] = Decimal(f"{row[name]:.15g}")
    written = upsert(
        batch,
        Measurement.objects.filter(procedure__in=procedures.values()),
        MEASUREMENT_FIELDS,
        key=["procedure", "name"],
        check=lambda step, _: _refuse_if_approved(step.procedure),
    )
    # A new version of the draft, so that nobody approves limits that they have not seen.
    for draft in {step.procedure for _, step, differences in written if differences != {}}:
        touch(draft)


def procedure_rows(scope: Scope) -> Any:
    for row in values(
        _latest(), PROCEDURE_FIELDS | {name: name for name in ("revision", "federal", "approved_at")}
    ):
        yield row | {"status": "approved" if row["approved_at"] else "draft"}


def measurement_rows(scope: Scope) -> Any:
    steps = Measurement.objects.filter(procedure__in=_latest()).order_by("procedure__code", "id")
    for row in values(steps, MEASUREMENT_FIELDS | {"procedure": "procedure__code"}):
        yield row | {name: float(row[name]) for name in LIMITS if row[name] is not None}


HELP = (
    "Rows go into drafts, which someone else must approve. To change an approved procedure, revise it first."
)
SHARED: dict[str, Any] = {
    "importers": (Role.ENGINEER,),
    "per_line": False,
    "resource": "procedures",
    "help": HELP,
}
register(
    Kind(
        "procedures",
        "Test procedures",
        columns=PROCEDURE_COLUMNS,
        derived=["revision", "federal", "status"],
        rows=procedure_rows,
        apply=import_procedures,
        **SHARED,
    )
)
register(
    Kind(
        "measurements",
        "Measurements of test procedures",
        columns=MEASUREMENT_COLUMNS,
        rows=measurement_rows,
        apply=import_measurements,
        **SHARED,
    )
)
