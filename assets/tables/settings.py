"""Settings over time."""

from typing import Any

from assets.models import Setting
from assets.models.settings import unit_of
from assets.replacing import FITTERS
from assets.tables.plain import SOURCE, exported, fields_of, in_period, resolve
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from tabular import Number, Text, Time


class Written(str):
    """A value as text, with the cell and the file's conventions in case its setting takes a number."""

    cell: Any
    conventions: Any


class Value(Number):
    def parse(self, cell: Any, conventions: Any) -> Any:
        written = Written(Text(self.name).parse(cell, conventions))
        written.cell, written.conventions = cell, conventions
        return written

    def expects(self) -> str:
        return "a number in the setting's unit, yes or no, or text"


COLUMNS = [
    Text("asset", required=True, aliases=["circuit"]),
    Text("setting", required=True),
    Value("value", required=True),
    Time("from", help="Blank means before records began."),
    Time("to", help="Blank means that it still holds."),
    Text("note"),
    SOURCE,
]
FIELDS = fields_of(COLUMNS, **{"setting": "name", "from": "start", "to": "end"})


def _settings(scope: Scope) -> Any:
    rows = Setting.objects.filter(in_period(scope, "start", "end"), asset__line=scope.line)
    return exported(scope, rows.order_by("asset__code", "name", "end"), FIELDS)


def _import_settings(batch: Batch) -> None:
    resolve(batch, FIELDS)
    for row in batch:
        row["setting"] = row["setting"].lower()
        written, row["value"] = row["value"], str(row["value"])
        if unit := unit_of(row["setting"]):
            try:
                row["value"] = f"{Number('value', unit=unit).parse(written.cell, written.conventions):.12g}"
            except ValueError as error:
                batch.table.refuse(row, "value", str(error))
    upsert(batch, Setting.objects.filter(asset__line=batch.line), FIELDS, key=["asset", "setting", "from"])


register(
    Kind(
        "settings",
        "Settings",
        columns=COLUMNS,
        rows=_settings,
        apply=_import_settings,
        importers=FITTERS,
        resource="settings",
    )
)
