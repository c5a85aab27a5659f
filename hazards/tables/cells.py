"""What the tables of the log share: ratings as people write them, and statuses that need a signature."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

from exchange.batches import Batch
from hazards.models import Hazard
from hazards.risk import RATING_FIELDS, Scale
from tabular import Choice, Row
from tabular.cells import is_placeholder, spelled
from tabular.codes import plain_hyphens
from tabular.columns import Conventions

_ROMAN = dict(zip("123456", ("I", "II", "III", "IV", "V", "VI"), strict=True))
_PARTS = re.compile(r"\s*[-:.,()=/]\s*|\s+")
_NOISE = re.compile(r"\b(cat|category|level|class|severity|probability)\b\.?", re.IGNORECASE)
_RISK_CODE = re.compile(r"([1-9]|[IV]{1,3})[-/ ]*([A-Z])\b|([A-Z])[-/ ]*([1-9])\b", re.IGNORECASE)
Axis = tuple[tuple[str, str], ...]


def read_ratings(batch: Batch, scale_for: Callable[[Row], Scale]) -> None:
    """Turn “Critical”, “Critical (2)”, “Cat II” or “II-C” into their codes on the row's matrix."""
    _split_risk_codes(batch, scale_for)
    for row in batch:
        scale = scale_for(row)
        for name in RATING_FIELDS:
            if row.get(name):
                try:
                    row[name] = _rating(row[name], tuple(scale.axis(name).items()))
                except ValueError as error:
                    batch.table.refuse(row, name, str(error))
        if level := scale.level(row.get("severity", ""), row.get("probability", "")):
            batch.count("Severity, on the line's matrix", f"rated {scale.severities[row['severity']]}")
            batch.count("Risk", level)


def _split_risk_codes(batch: Batch, scale_for: Callable[[Row], Scale]) -> None:
    """A code such as 1A gives the severity and probability, or must agree with them."""
    coded = {
        id(row): found
        for row in batch
        if (found := _RISK_CODE.match(plain_hyphens(spelled(row.get("risk")))))
    }
    if not coded:
        return
    for row in batch:
        found = coded.get(id(row))
        if not found and row["risk"] and not row.get("severity") and not is_placeholder(row["risk"]):
            batch.table.refuse(
                row, "risk", "It is not a risk code such as 1A or I-C, as the column's others are."
            )
        codes = (found[1] or found[4], found[2] or found[3]) if found else ("", "")
        for name, code in zip(("severity", "probability"), codes, strict=True):
            axis = tuple(scale_for(row).axis(name).items())
            try:
                if code and row.get(name) and _rating(row[name], axis) != _rating(code, axis):
                    raise ValueError(
                        f"It disagrees with the {name}. To leave this column out, give --map risk=."
                    )
            except ValueError as error:
                batch.table.refuse(row, "risk", str(error))
            row[name] = row.get(name) or code
    batch.table.heeded.add("risk")
    for name in ("severity", "probability"):
        batch.table.headers.setdefault(name, batch.table.headers["risk"])


@lru_cache(maxsize=1024)
def _rating(text: str, axis: Axis) -> str:
    """Where a code and a name are both written, they must agree: some scales run the other way."""
    choice = _choice(axis)
    if (whole := _chosen(choice, text)) or choice.is_empty(text):
        return whole
    parts = [part for part in _PARTS.split(_NOISE.sub("", plain_hyphens(text))) if part]
    if alone := _chosen(choice, " ".join(parts)):
        return alone
    for at in range(1, len(parts)):
        one, other = (_chosen(choice, " ".join(half)) for half in (parts[:at], parts[at:]))
        if one and one == other:
            return one
        if one and other:
            labels = dict(axis)
            raise ValueError(f"Its two parts disagree: this matrix has {labels[one]} and {labels[other]}.")
    raise ValueError(f"It must be {choice.expects()}.")


def _chosen(choice: Choice, text: str) -> str:
    try:
        return choice.parse(text, Conventions())
    except ValueError:
        return ""


@cache
def _choice(axis: Axis) -> Choice:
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
