"""Settings over time."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError

from assets.models import Asset, Setting
from assets.models.settings import as_number, tidy_value, unit_of
from assets.replacing import FITTERS
from assets.tables.plain import PLANNED_AHEAD, SOURCE, exported, fields_of, in_period, refuse_future, resolve
from assets.tables.undated import Periods
from exchange.batches import Batch, Differences, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from records.models.codes import Natural
from tabular import Number, Row, Text, Time
from tabular.columns import Conventions


class Written(str):
    """A value as text, with the cell and the file's conventions in case its setting takes a number."""

    cell: object
    conventions: Conventions


class Value(Number):
    any_unit = True

    def parse(self, cell: object, conventions: Conventions) -> Any:
        written = Written(Text(self.name).parse(cell, conventions))
        written.cell, written.conventions = cell, conventions
        return written

    def expects(self) -> str:
        return "a number in the setting's unit, yes or no, or text"


def in_its_unit(setting: str, written: Written) -> float:
    """In the unit that the setting's name ends in, whichever the cell or its header names."""
    return Number("value", unit=unit_of(setting.lower())).parse(written.cell, written.conventions)


COLUMNS = [
    Text("asset", required=True, aliases=["circuit"]),
    Text("setting", required=True),
    Value("value", required=True),
    Time("from", aliases=["date", "effective"], help="Blank means before records began."),
    Time("to", unknown=False, help="Blank means that it still holds."),
    Text("note"),
    SOURCE,
]
FIELDS = fields_of(COLUMNS, **{"setting": "name", "from": "start", "to": "end"})


def _settings(scope: Scope) -> Iterator[dict[str, Any]]:
    rows = Setting.objects.filter(in_period(scope, "start", "end"), asset__line=scope.line)
    return exported(scope, rows.order_by(Natural("asset__code"), "asset", "name", "end"), FIELDS)


def _import_settings(batch: Batch) -> None:
    resolve(batch, FIELDS)
    refuse_future(batch, "from", PLANNED_AHEAD)
    for row in batch:
        row["setting"] = row["setting"].lower()
        try:
            row["value"] = _value(batch, row)
        except ValueError as error:
            batch.table.refuse(row, "value", str(error))
    for row, differences in _store(batch):
        label = f"{row['asset']} {row['setting']}"
        if differences is None:
            batch.added(row, label)
        else:
            batch.compared(row, label, differences)


def _value(batch: Batch, row: Row) -> str:
    written, unit = row["value"], unit_of(row["setting"])
    if not unit:
        if written.conventions.unit and as_number(written) is not None:
            raise ValueError(
                f"Its column is in {written.conventions.unit}, and this setting's name ends in no unit."
            )
        return str(written)
    number = in_its_unit(row["setting"], written)
    if doubt := Number(row["setting"], unit=unit).doubt(written.cell, number):
        batch.table.warn(row, doubt)
    return f"{number:.12g}"


def store_one_setting(batch: Batch, name: str, rows: list[tuple[Row, Asset]]) -> dict[int, Differences]:
    """Keep another table's column as an undated setting. Returns what changed, by asset id."""
    settings = [
        Row(row.number, {"asset": asset, "setting": name, "value": f"{row[name]:.12g}"})
        for row, asset in rows
        if row.get(name) is not None
    ]
    if not settings:
        return {}
    headers = {"asset": "asset", "setting": "setting", "value": batch.table.headers[name]}
    changed = {}
    for row, differences in _store(
        replace(batch, table=replace(batch.table, headers=headers, rows=settings))
    ):
        if differences is None or differences:
            changed[row["asset"].pk] = {name: differences["value"] if differences else (None, row["value"])}
    return changed


def _store(batch: Batch) -> Iterator[tuple[Row, Differences | None]]:
    stored = Setting.objects.filter(asset__line=batch.line)
    ended = Periods(stored, FIELDS, "asset", "setting", "from", "to").date_rows(batch, _differs)
    for row, setting, differences in upsert(
        batch, stored, FIELDS, key=["asset", "setting", "from"], count=False
    ):
        yield row, {"value": (ended[id(row)].value, setting.value)} if id(row) in ended else differences


def _differs(row: Row, current: Setting) -> bool:
    try:
        return tidy_value(row["setting"], row["value"]) != current.value
    except ValidationError:
        return False


register(
    Kind(
        "settings",
        "Settings",
        columns=COLUMNS,
        rows=_settings,
        apply=_import_settings,
        importers=FITTERS,
        switches=["correction"],
        resource="settings",
    )
)
