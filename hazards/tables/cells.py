"""What the tables of the log share: ratings as people write them, and statuses that need a signature."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache
from typing import Any

from exchange.batches import Batch
from hazards.models import Hazard
from hazards.risk import RATING_FIELDS, Scale
from tabular import Choice, Row
from tabular.cells import spelled
from tabular.columns import Conventions

_ROMAN = dict(zip("123456", ("I", "II", "III", "IV", "V", "VI"), strict=True))


def read_ratings(batch: Batch, scale_for: Callable[[Row], Scale]) -> None:
    """Turn “Critical”, “2 Critical” or “II” into the code that it has on the row's own matrix."""
    for row in batch:
        for name in RATING_FIELDS:
            if row.get(name):
                axis = tuple(scale_for(row).axis(name).items())
                try:
                    row[name] = _choice(axis).parse(row[name], Conventions())
                except ValueError as error:
                    batch.table.refuse(row, name, str(error))


@cache
def _choice(axis: tuple[tuple[str, str], ...]) -> Choice:
    return Choice(
        "rating",
        {code: [label, label.partition(" ")[2] or code, _ROMAN.get(code, code)] for code, label in axis},
    )


def read_hazards(batch: Batch, column: str = "hazard") -> None:
    if not batch.table.has(column):
        return
    hazards = Hazard.objects.filter(line=batch.line).select_related("line", "matrix")
    batch.resolve(column, {each.code: each for each in hazards}, f"Line {batch.line} has no such hazard.")


def guard_statuses(batch: Batch, rows: Iterable[tuple[Row, Any]], signed: Collection[str]) -> None:
    """A file never closes, accepts or verifies anything. `rows` pairs each with its stored record, if any.

    A log that is moving here from a spreadsheet has closed rows, so a new record notes what its file said,
    in the column `stated_status`. For a record that is here already, such a status is refused.
    """
    noted = 0
    for row, stored in rows:
        said = spelled(row.get("status") or "").strip().lower()
        row["stated_status"] = stored.stated_status if stored else said if said in signed else ""
        noted += bool(not stored and said in signed)
        if stored and said in signed and said not in (stored.stated_status, stored.status):
            cause = f"It is {stored.status.replace('_', ' ')} here, and only a signature can make it {said}."
            batch.table.refuse(row, "status", f"{cause} To leave this column out, give --map status=.")
    if noted:
        batch.table.warn(None, f"Rows that the file calls {' or '.join(signed)} need signing here: {noted}.")


def note_statuses(written: Iterable[tuple[Row, Any, Mapping[str, Any] | None]]) -> None:
    """After `guard_statuses` and the upsert."""
    for said in {row["stated_status"] for row, _, changes in written if changes is None} - {""}:
        new = [record for row, record, changes in written if changes is None and row["stated_status"] == said]
        type(new[0]).objects.filter(pk__in=[record.pk for record in new]).update(stated_status=said)
