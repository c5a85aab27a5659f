"""The tables that are one row for one record."""

from typing import Any

from assets.models import (
    Asset,
    Block,
    CabCode,
    Car,
    Curve,
    Fleet,
    Line,
    Location,
    Modification,
    Specification,
)
from assets.models.register import OWN_PAGES
from assets.models.types import EquipmentType
from assets.tables.circuit_columns import EXTERNAL_ID, LOCATION, TRACK
from assets.tables.markers import MARKER
from assets.tables.plain import KEEPERS, PLANNED_AHEAD, exported, fields_of, line_table, refuse_future
from assets.tables.settings import Value, in_its_unit
from assets.zones import zone_named
from exchange.batches import Batch, Differences, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from records.errors import Refused
from tabular import Choice, Number, Text, Time, YesNo
from tabular.codes import code_key
from tabular.columns import Conventions


class Zone(Text):
    def parse(self, cell: object, conventions: Conventions) -> str:
        return zone_named(super().parse(cell, conventions))


LINES = [
    Text("line", required=True, aliases=["code"]),
    Text("name"),
    Text("agency"),
    Choice("regime", Line.Regime.values, help="Needed for a new line."),
    Zone("time_zone", aliases=["zone"], help="Such as Eastern or America/New_York. Needed for a new line."),
]
LINE_FIELDS = fields_of(LINES, line="code")


def _lines(scope: Scope) -> Any:
    return exported(
        scope, Line.objects.filter(pk=scope.line.pk) if scope.line else Line.objects.all(), LINE_FIELDS
    )


def _import_lines(batch: Batch) -> None:
    batch.respell("line", Line.objects.values_list("code", flat=True))
    upsert(batch, Line.objects, LINE_FIELDS, key=["line"])


class Speed(Number):
    """A cab code's speed, where "end of block" leaves it blank."""

    def is_empty(self, cell: object) -> bool:
        return False

    def parse(self, cell: Any, conventions: Conventions) -> Any:
        return None if str(cell).casefold() in ("end of block", "eob") else super().parse(cell, conventions)


def _keeps_its_kind(asset: Asset, differences: Differences | None) -> None:
    if differences and "kind" in differences:
        raise Refused("An asset keeps its kind. Retire it and add another.", field="kind")


def _stays_as_specified(specification: Specification, differences: Differences | None) -> None:
    if differences:
        raise Refused("A specified value is never edited. Add another.", field="source")


def _resolve_crossings(batch: Batch) -> None:
    """A crossing that is new in this file is added first, so that its parts can name it."""
    if not batch.table.has("crossing"):
        return
    crossings = Asset.objects.filter(line=batch.line, kind=Asset.Kind.CROSSING)
    named = {code_key(row["crossing"]) for row in batch} - set(
        map(code_key, batch.line.assets.values_list("code", flat=True))
    )
    new = {code_key(row["asset"]): row for row in batch if row["kind"] == Asset.Kind.CROSSING}
    Asset.objects.bulk_create(
        Asset(line=batch.line, kind=Asset.Kind.CROSSING, code=row["asset"])
        for key, row in new.items()
        if key in named and len(row["asset"]) <= 100
    )
    batch.resolve(
        "crossing", {each.code: each for each in crossings}, f"Line {batch.line} has no such crossing."
    )


def _specified_numbers(batch: Batch) -> None:
    for row in batch:
        try:
            row["value"] = in_its_unit(row["setting"], row["value"])
        except ValueError as error:
            batch.table.refuse(row, "value", str(error))


def _code(name: str) -> Text:
    return Text(name, required=True, aliases=["code", "id"])


_NAME, _NOTE = Text("name", aliases=["description"]), Text("note")
_WAYSIDE = [kind for kind in Asset.Kind.values if kind not in OWN_PAGES]
_TYPE = Choice("equipment_type", dict(EquipmentType.choices))
_ASSET = Text("asset", required=True)

register(
    Kind(
        "lines",
        "Lines",
        columns=LINES,
        rows=_lines,
        apply=_import_lines,
        importers=KEEPERS,
        per_line=False,
        resource="lines",
    )
)
line_table(
    "locations",
    "Locations",
    Location.objects.all,
    [_code("location"), _NAME, Choice("kind", Location.Kind.values), Text("beside", title="beside circuit")],
    location="code",
)
line_table("fleets", "Fleets", Fleet.objects.all, [_code("fleet"), _NAME, _NOTE], fleet="code")
line_table(
    "cars",
    "Cars",
    Car.objects.all,
    [_code("car"), Text("fleet"), _NAME, LOCATION, EXTERNAL_ID, _NOTE, _TYPE],
    car="code",
)
line_table(
    "wayside",
    "Wayside equipment",
    lambda: Asset.objects.exclude(kind__in=OWN_PAGES),
    [
        Text("asset", required=True, aliases=["code", "id", *(f"{kind} id" for kind in _WAYSIDE)]),
        Choice(
            "kind",
            _WAYSIDE,
            required=True,
            aliases=["type"],
        ),
        Text("name", aliases=["description", "street"]),
        LOCATION,
        TRACK,
        MARKER,
        Text("dot_number", title="DOT inventory number", aliases=["DOT"], unknown=True),
        EXTERNAL_ID,
        _NOTE,
        _TYPE,
        Text("crossing", help="For a timer, relay or cable: the crossing that it serves."),
    ],
    check=_keeps_its_kind,
    prepare=_resolve_crossings,
    asset="code",
)
line_table(
    "modifications",
    "Modifications",
    Modification.objects.all,
    [_ASSET, Text("title", required=True), Time("made"), _NOTE],
    keys=3,
    prepare=lambda batch: refuse_future(batch, "made", PLANNED_AHEAD),
    made="made_at",
)
line_table(
    "specifications",
    "Specified values",
    Specification.objects.all,
    [_ASSET, Text("setting", required=True), Value("value", required=True)],
    keys=3,
    check=_stays_as_specified,
    prepare=_specified_numbers,
    setting="name",
)
line_table(
    "blocks",
    "Blocks",
    Block.objects.all,
    [
        _code("block"),
        Text("train"),
        Text("shunt"),
        Number("grade_pct", unit="%", help="Negative is downhill. Needed for a new block."),
        Number("authorized_mph", unit="mph", help="Needed for a new block."),
        Number("length_ft", unit="ft", help="Needed for a new block."),
        Number("target_mph", unit="mph"),
        Text("grade_profile"),
        YesNo("both_directions"),
        Text("fleet"),
    ],
    block="code",
)
line_table(
    "curves",
    "Curves",
    Curve.objects.all,
    [
        _code("curve"),
        Number("degrees", unit="deg"),
        Number("elevation_in", unit="in"),
        Number("cant_deficiency_in", unit="in"),
        _NOTE,
    ],
    curve="code",
)
line_table(
    "cab-codes",
    "Cab codes",
    CabCode.objects.all,
    [
        Number("code_ppm", required=True),
        Text("aspect"),
        Speed("passenger_mph", unit="mph", aliases=["authorized_mph"], required=True, blank=True),
        Speed("freight_mph", unit="mph"),
        Number("overspeed_mph", unit="mph"),
    ],
)
