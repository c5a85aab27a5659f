"""Import and export of the records that analyses read. An import approves nothing."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError

from analyses.control_lines import tables as control_line_tables  # noqa: F401 (it registers its own)
from analyses.models import BrakingModel, ChangePoint, CurveCode, DesignRate, Scenario, Section
from analyses.models.bases import checking
from assets.models import Asset, Block, CabCode, Curve, Line
from assets.models import Kind as AssetKind
from calculations.braking import Model
from exchange.batches import Batch
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from records.models import Record
from records.roles import Role
from tabular import Column, Integer, Number, Text

# For each column that names another record, the line's records by name.
_LOOKUPS: dict[str, Callable[[Line], Mapping[Any, Record]]] = {
    "fleet": lambda line: {a.code: a for a in Asset.objects.filter(line=line, kind=AssetKind.FLEET)},
    "timer": lambda line: {a.code: a for a in Asset.objects.filter(line=line, kind=AssetKind.TIMER)},
    "block": lambda line: {block.code: block for block in Block.objects.filter(line=line)},
    "curve": lambda line: {curve.code: curve for curve in Curve.objects.filter(line=line)},
    "code_ppm": lambda line: {code.code_ppm: code for code in CabCode.objects.filter(line=line)},
}
_FIELDS = {"section": "code", "scenario": "name", "code_ppm": "cab_code"}
_PATHS = {name: f"{name}__code" for name in _LOOKUPS} | {"code_ppm": "cab_code__code_ppm"}


def _resolve(batch: Batch, names: Sequence[str]) -> None:
    for name in names:
        if name in _LOOKUPS:
            batch.resolve(name, _LOOKUPS[name](batch.line), f"This line has no such {name}.")


def _kind(
    name: str, model: type[Record], columns: Sequence[Column], key: Sequence[str], to_line: str = "line"
) -> None:
    fields = {column.name: _FIELDS.get(column.name, column.name) for column in columns}
    paths = {column: _PATHS.get(column, field) for column, field in fields.items()}

    def apply(batch: Batch) -> None:
        _resolve(batch, list(fields))
        within = {"line": batch.line} if to_line == "line" else {}
        upsert(batch, model.objects.filter(**{to_line: batch.line}), fields, key=key, within=within)

    register(
        Kind(
            name,
            str(model._meta.verbose_name_plural).capitalize(),
            columns=columns,
            apply=apply,
            resource=name,
            rows=lambda scope: values(model.objects.filter(**{to_line: scope.line}), paths),
            importers=(Role.ENGINEER,),
        )
    )


_kind("scenarios", Scenario, [Text("scenario", required=True), Text("changes", required=True)], ["scenario"])
_kind(
    "design-rates",
    DesignRate,
    [Text("fleet", required=True), Number("rate_mphps", unit="mph/s", required=True), Text("source")],
    ["fleet", "rate_mphps"],
    "fleet__line",
)
_kind(
    "curve-codes",
    CurveCode,
    [
        Text("curve", required=True),
        Text("direction", required=True),
        Number("code_ppm", required=True),
        Integer("track_class"),
        Text("source"),
    ],
    ["curve", "direction"],
    "curve__line",
)
_kind(
    "change-points",
    ChangePoint,
    [Text("block", required=True), Text("timer", required=True)],
    ["block"],
    "block__line",
)
_kind(
    "sections",
    Section,
    [
        Text("section", required=True),
        Integer("sequence", required=True),
        Number("length_ft", unit="ft", required=True),
        Number("speed_mph", unit="mph", required=True),
        Number("dwell_s", unit="s"),
        Text("block"),
    ],
    ["section"],
)


def _add_drafts(batch: Batch) -> None:
    _resolve(batch, ["fleet"])
    for row in batch:
        if row["fleet"] is None:
            batch.table.refuse(row, "fleet", "A value is required.")
    known: dict[int, set[Model]] = defaultdict(set)
    last_revision: dict[int, int] = defaultdict(int)
    for stored in BrakingModel.everything.filter(fleet__in={row["fleet"] for row in batch}):
        last_revision[stored.fleet_id] = max(last_revision[stored.fleet_id], stored.revision)
        if not stored.retired:
            known[stored.fleet_id].add(stored.parameters)
    drafts = []
    for row in batch:
        model = BrakingModel(fleet=row["fleet"], definition=row["definition"], source=row.get("source") or "")
        try:
            model.clean_fields(exclude=["fleet", "revision"])
            with checking("definition"):
                parameters = model.parameters
        except ValidationError as error:
            batch.blame(row, error, {})
            continue
        if parameters in known[model.fleet_id]:
            batch.compared(row, str(model.fleet), {})
            continue
        known[model.fleet_id].add(parameters)
        model.revision = last_revision[model.fleet_id] = last_revision[model.fleet_id] + 1
        drafts.append(model)
        batch.added(row, str(model))
    BrakingModel.objects.bulk_create(drafts, 2000)


register(
    Kind(
        "braking-models",
        "Braking models",
        derived=["revision", "standing"],
        apply=_add_drafts,
        columns=[Text("fleet", required=True), Text("definition", required=True), Text("source")],
        rows=lambda scope: values(
            BrakingModel.objects.filter(fleet__line=scope.line).order_by("id"),
            {"fleet": "fleet__code"}
            | {name: name for name in ("definition", "source", "revision", "standing")},
        ),
        importers=(Role.ENGINEER,),
        resource="braking-models",
        help="A model that the fleet does not have becomes a draft, for a safety officer to approve.",
    )
)
