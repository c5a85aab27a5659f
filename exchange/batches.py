"""What a kind is given to work on, and the account that it keeps of its changes."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils import timezone

from exchange.models import Import
from records.errors import Refused
from records.history.acts import Act, explain
from records.models import User
from tabular import Row, Table
from tabular.cells import is_placeholder, spelled
from tabular.codes import Spellings

# The old and the new value of each column that changed.
Differences = dict[str, tuple[object, object]]


@dataclass(frozen=True)
class Scope:
    """`line` may be None for a kind that is not per line. `user` is None for a command."""

    line: Any
    user: User | None

    @property
    def zone(self) -> tzinfo:
        return self.line.zone if self.line else timezone.get_default_timezone()


@dataclass(frozen=True)
class Entry:
    """A row that was added or changed. `fields` gives each changed field's text before and after."""

    row: int
    label: str
    fields: dict[str, tuple[str, str]] = field(default_factory=dict)
    sheet: str = ""
    values: Mapping[str, object] = field(default_factory=dict, repr=False, compare=False)


@dataclass
class Report:
    """`also` lists what was created besides the rows, such as locations, under a plural noun.

    `absent` lists likewise what is on record but not in the file. `outcomes` counts what comes of
    the rows, such as tests that pass, under headings. `record` is the import as it is kept, if any.
    """

    added: list[Entry] = field(default_factory=list)
    changed: list[Entry] = field(default_factory=list)
    unchanged: int = 0
    also: dict[str, list[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    absent: dict[str, list[str]] = field(default_factory=dict)
    outcomes: dict[str, Counter[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    record: Import | None = None

    def token(self) -> str:
        """The same for two runs that add the same rows and make the same changes."""
        gist = [[entry.row for entry in self.added], self.changed, self.also, self.outcomes]
        return hashlib.sha256(ascii(gist).encode()).hexdigest()

    def __str__(self) -> str:
        return f"{len(self.added):,} added, {len(self.changed):,} changed, {self.unchanged:,} unchanged"


@dataclass(frozen=True)
class Batch(Scope):
    """One line's rows, with their times already in its zone.

    Note faults with `table.refuse`, and go on: once any is noted, the whole import is undone. With
    `correction`, the user says that the records were wrong, and that nothing has changed on the railway.
    """

    act: Act
    table: Table
    report: Report
    correction: bool = False
    adopt_baseline: bool = False

    def __iter__(self) -> Iterator[Row]:
        """The rows in which no fault has been noted so far."""
        refused = self.table.refused()
        return (row for row in self.table if (self.table.file_of(row), row.number) not in refused)

    def added(self, row: Row, label: object) -> None:
        self.report.added.append(Entry(row.number, str(label), sheet=row.sheet, values=row))

    def compared(self, row: Row, label: object, differences: Mapping[str, tuple[object, object]]) -> None:
        """Count a stored row as changed by these values, before and after. With none it is unchanged."""
        if differences:
            texts = {name: (spelled(old), spelled(new)) for name, (old, new) in differences.items()}
            self.report.changed.append(Entry(row.number, str(label), texts, row.sheet))
        else:
            self.report.unchanged += 1

    def created(self, things: str, label: object) -> None:
        self.report.also.setdefault(things, []).append(str(label))

    def count(self, heading: str, outcome: str) -> None:
        self.report.outcomes.setdefault(heading, Counter())[outcome] += 1

    def respell(self, name: str, codes: Iterable[str]) -> None:
        """Write a column's codes, or lists of codes, as these are spelled, whatever their case or hyphens."""
        known = Spellings(codes)
        for row in self if self.table.has(name) else ():
            try:
                if isinstance(row[name], tuple):
                    row[name] = tuple(dict.fromkeys(known.listed(row[name])))
                elif row[name] and isinstance(row[name], str):
                    row[name] = known.stored(row[name])
            except ValueError as error:
                self.table.refuse(row, name, str(error))

    def resolve(self, name: str, records: Mapping[str, object], cause: str) -> None:
        """Replace a column's codes, or lists of codes, with their records. An unknown code is refused."""
        self.respell(name, records)
        for row in self if self.table.has(name) else ():
            value = row[name]
            codes = value if isinstance(value, tuple) else [value] if value else []
            codes = [code for code in codes if code in records or not is_placeholder(str(code))]
            if unknown := [code for code in codes if code not in records]:
                self.table.refuse(row, name, f"{', '.join(unknown)}: {cause}" if len(codes) > 1 else cause)
            elif isinstance(value, tuple):
                row[name] = tuple(records[code] for code in codes)
            else:
                row[name] = records[value] if codes else None

    @contextmanager
    def trying(self, row: Row, fields: Mapping[str, str] | None = None) -> Iterator[None]:
        """Turn a refusal in the block into a fault of this row. `fields` gives each column's model field."""
        try:
            with transaction.atomic():
                yield
        except (Refused, ValidationError) as error:
            self.blame(row, error, fields or {})
        except IntegrityError as error:
            if not (cause := explain(error)):
                raise
            self.table.refuse(row, None, cause)

    def blame(self, row: Row, error: Refused | ValidationError, fields: Mapping[str, str]) -> None:
        causes: Mapping[Any, list[str]]
        if isinstance(error, Refused):
            causes = {error.field: [str(error)]}
        else:
            causes = error.message_dict if hasattr(error, "error_dict") else {None: error.messages}
        columns = {model_field: column for column, model_field in fields.items()}
        for name, messages in causes.items():
            self.table.refuse(row, None if name == "__all__" else columns.get(name, name), " ".join(messages))
