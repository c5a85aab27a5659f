"""What the register's tables have in common."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta
from typing import Any

from django.db import models
from django.utils import timezone

from assets.models import Asset, Circuit, Fleet, Location
from assets.models.periods import covering
from assets.tables.circuit_columns import SOURCE
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from records import clock
from records.roles import Role
from tabular import Column
from tabular.codes import Spellings, code_key

PLANNED_AHEAD = timedelta(days=366)
KEEPERS = (Role.ENGINEER,)
_REFERENCES: dict[str, Any] = {
    "asset": Asset,
    "beside": Circuit,
    "circuit": Circuit,
    "fleet": Fleet,
    "location": Location,
}


def exported(scope: Scope, records: Any, fields: Mapping[str, str]) -> Iterator[dict[str, Any]]:
    """A reference is written as its code, and a local midnight as its date."""
    related = {field.name for field in records.model._meta.fields if field.is_relation}
    paths = {name: f"{path}__code" if path in related else path for name, path in fields.items()}
    for row in values(records, paths):
        for name, value in row.items():
            if isinstance(value, datetime) and (local := value.astimezone(scope.zone)).time() == time.min:
                row[name] = local.date()
        yield row


def in_period(scope: Scope, start: str, end: str) -> models.Q:
    """All periods, or as of a date those that held then."""
    return covering(clock.now(scope.zone), start, end) if clock.is_past() else models.Q()


def fields_of(columns: Sequence[Column], **renamed: str) -> dict[str, str]:
    return {column.name: renamed.get(column.name, column.name) for column in columns}


def resolve(batch: Batch, fields: Mapping[str, str]) -> None:
    """Turn the codes of assets, fleets and locations into records. Unknown locations are created."""
    for name, field in fields.items():
        if field in _REFERENCES and batch.table.has(name):
            records = _REFERENCES[field].objects.filter(line=batch.line).order_by()
            known = {record.code: record for record in records}
            if field == "location":
                spellings = Spellings(known)
                written = [row[name] for row in batch if row[name] and not spellings.alike(row[name])]
                first = {code_key(code): code for code in reversed(written)}
                new = [
                    Location(line=batch.line, code=code)
                    for code in dict.fromkeys(first[code_key(c)] for c in written)
                ]
                for location in Location.objects.bulk_create(new):
                    known[location.code] = location
                    batch.created("locations", location.code)
            noun = "circuit" if field == "beside" else field
            batch.resolve(name, known, f"Line {batch.line} has no such {noun}. Import that first.")


def refuse_future(batch: Batch, name: str, ahead: timedelta = timedelta(days=1)) -> None:
    """Such a date is a slip, or a two-digit year of the last century."""
    latest = timezone.now() + ahead
    for row in batch:
        if row.get(name) and row[name] > latest:
            cause = f"It was read as {row[name]:%Y-%m-%d}, which is in the future. Write the year in full."
            batch.table.refuse(row, name, cause)


def line_table(
    name: str,
    label: str,
    records: Callable[[], models.QuerySet[Any]],
    columns: Sequence[Column],
    *,
    keys: int = 1,
    check: Any = None,
    prepare: Callable[[Batch], None] | None = None,
    **renamed: str,
) -> None:
    """Register a table of one model. Its first `keys` columns identify a row within the line."""
    columns = [*columns, SOURCE]
    fields = fields_of(columns, **renamed)
    of_assets = "asset" in fields.values()

    def on_line(scope: Scope) -> Any:
        return records().filter(**{"asset__line" if of_assets else "line": scope.line})

    def apply(batch: Batch) -> None:
        key = list(fields)[:keys]
        if fields[key[0]] == "code":
            batch.respell(key[0], on_line(batch).order_by().values_list("code", flat=True))
        resolve(batch, fields)
        if prepare:
            prepare(batch)
        within = {} if of_assets else {"line": batch.line}
        upsert(batch, on_line(batch), fields, key=key, within=within, check=check)

    register(
        Kind(
            name,
            label,
            columns=columns,
            rows=lambda scope: exported(scope, on_line(scope), fields),
            apply=apply,
            importers=KEEPERS,
            resource=name,
        )
    )
