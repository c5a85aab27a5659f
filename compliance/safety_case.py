"""A line's whole safety case in one file, from one snapshot of the records."""

import io
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from assets.models import Line
from compliance.outline import last_changes, outline, relations
from compliance.reqif_writer import reqif
from exchange.batches import Scope
from exchange.kinds import Kind, kind_named
from records import clock
from records.errors import Refused
from records.history import past
from tabular import TableError, writing

MEDIA_TYPES = {"xlsx": writing.MEDIA_TYPES["xlsx"], "reqif": "application/xml"}
SHEETS = (
    "hazards",
    "controls",
    "occurrences",
    "findings",
    "documents",
    "coverage",
    "recommendations",
    "corrective-actions",
    "trace",
)


def export(line: Line, kind: str, as_of: date | None = None) -> bytes:
    """`as_of` applies to both clocks, so that later decisions do not show."""
    with clock.as_of(as_of), past.known_at(clock.end_of(as_of, line.zone) if as_of else None):
        if not Line.objects.filter(pk=line.pk).exists():
            raise Refused(f"{line} was not on record on {as_of}.", field="as_of")
        return _workbook(line) if kind == "xlsx" else _reqif(line)


def _reqif(line: Line) -> bytes:
    items = outline(line)
    scope = f"{line.agency} {line.pk}"
    return reqif(
        f"Safety case of {line}", scope, clock.now(line.zone), items, relations(items), last_changes(items)
    )


def _workbook(line: Line) -> bytes:
    """Each sheet is that table's own export, which `import` reads back."""
    kinds, out = [kind_named(name) for name in SHEETS], io.BytesIO()
    sheets = {k.name: ([*(c.name for c in k.own_columns()), *k.derived], _rows(k, line)) for k in kinds}
    try:
        writing.write_workbook(out, sheets)
    except TableError as error:
        raise Refused(str(error)) from error
    return out.getvalue()


def _rows(kind: Kind, line: Line) -> Iterator[dict[str, Any]]:
    for row in kind.rows(Scope(line, None)):
        yield {name: v.astimezone(line.zone) if isinstance(v, datetime) else v for name, v in row.items()}
