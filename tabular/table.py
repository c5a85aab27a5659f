"""A file's rows once they have their types, and the problems that a caller finds in them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from typing import Any

from tabular.cells import spelled
from tabular.errors import Problem, TableError
from tabular.zones import in_zone


class Row(dict[str, Any]):
    """Values by field. An empty cell is None ("" for text, () for a list). An absent column has no key."""

    __slots__ = ("number",)

    def __init__(self, number: int, values: Any = ()) -> None:
        dict.__init__(self, values)
        self.number = number


@dataclass
class Table:
    """`headers` gives the file's own header for each field that it has."""

    file: str
    headers: dict[str, str]
    rows: list[Row]
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, name: str) -> bool:
        return name in self.headers

    def refuse(self, row: Row | None, name: str | None, cause: str) -> None:
        """Note a problem with a cell, a row or the whole file, and go on. `check` raises them together."""
        value = spelled(row.get(name)) if row is not None and name else ""
        column = self.headers.get(name, name) if name else ""
        self.problems.append(Problem(self.file, cause, None if row is None else row.number, column, value))

    def warn(self, row: Row | None, text: str) -> None:
        self.warnings.append(
            f"{self.file}: {text}" if row is None else f"{self.file}, row {row.number}: {text}"
        )

    def check(self) -> None:
        if self.problems:
            raise TableError(self.problems, self.warnings)

    def refuse_repeats(self, *names: str) -> None:
        """Note each row that has the same values in these fields as an earlier one."""
        first: dict[tuple[Any, ...], Row] = {}
        for row in self.rows:
            earlier = first.setdefault(tuple(map(row.get, names)), row)
            if earlier is not row:
                self.refuse(row, names[0], f"Row {earlier.number} has the same {' and '.join(names)}.")

    def place(self, name: str, zone: tzinfo) -> None:
        """Put this field's times that have no offset in the zone, and note those that it cannot hold."""
        for row in self.rows:
            if isinstance(row.get(name), datetime):
                try:
                    row[name] = in_zone(row[name], zone)
                except ValueError as error:
                    self.refuse(row, name, str(error))
