"""A file's rows once they have their types, and the problems that a caller finds in them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from typing import Any

from tabular.cells import spelled, tidy
from tabular.codes import code_key
from tabular.errors import Problem, TableError
from tabular.zones import in_zone


@dataclass(frozen=True)
class Origin:
    """The sheet that some rows came from: its name in messages, and each field's header and cells.

    `absent` names the fields that only the file's other sheets have.
    """

    file: str
    sheet: str
    headers: Mapping[str, str]
    cells: Mapping[str, Sequence[object]]
    absent: frozenset[str] = frozenset()


class Row(dict[str, Any]):
    """Values by field. An empty cell is None ("" for text, () for a list). An absent column has no key."""

    __slots__ = ("index", "number", "origin")

    def __init__(self, number: int, values: Any = (), origin: Origin | None = None, index: int = 0) -> None:
        dict.__init__(self, values)
        self.number, self.origin, self.index = number, origin, index

    @property
    def sheet(self) -> str:
        """Its sheet's name, where several were read."""
        return self.origin.sheet if self.origin else ""

    @property
    def place(self) -> str:
        return f"Row {self.number} of {self.sheet}" if self.sheet else f"Row {self.number}"

    def lacks(self, name: str) -> bool:
        """Whether its sheet lacks a column that the file's other sheets have."""
        return self.origin is not None and name in self.origin.absent

    def written(self, name: str) -> str:
        """The cell as the file has it."""
        if self.origin and name in self.origin.cells:
            return tidy(spelled(self.origin.cells[name][self.index]))
        return spelled(self.get(name))


@dataclass
class Table:
    """`headers` gives the file's own header for each field that it has.

    `left_out` gives the cells of each column that was not understood, by its header. `is_grid` says that the
    values of one field headed columns of their own. `heeded` names fields that are usually passed over, and
    that the caller made use of.
    """

    file: str
    headers: dict[str, str]
    rows: list[Row]
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    left_out: dict[str, list[object]] = field(default_factory=dict)
    is_grid: bool = False
    heeded: set[str] = field(default_factory=set)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, name: str) -> bool:
        return name in self.headers

    def header(self, row: Row | None, name: str) -> str:
        own = row.origin.headers if row is not None and row.origin else {}
        return own.get(name) or self.headers.get(name, name)

    def file_of(self, row: Row | None) -> str:
        return row.origin.file if row is not None and row.origin else self.file

    def refuse(self, row: Row | None, name: str | None, cause: str) -> None:
        """Note a problem with a cell, a row or the whole file, and go on. `check` raises them together."""
        value = row.written(name) if row is not None and name else ""
        column = self.header(row, name) if name else ""
        self.problems.append(
            Problem(self.file_of(row), cause, None if row is None else row.number, column, value)
        )

    def warn(self, row: Row | None, text: str) -> None:
        self.warnings.append(
            f"{self.file}: {text}" if row is None else f"{self.file_of(row)}, row {row.number}: {text}"
        )

    def refused(self) -> set[tuple[str, int | None]]:
        """The file and number of each row that has a problem."""
        return {(problem.file, problem.row) for problem in self.problems}

    def check(self) -> None:
        if self.problems:
            raise TableError(self.problems, self.warnings)

    def refuse_repeats(self, *names: str) -> None:
        """Note each row that has the same values in these fields as an earlier one."""
        first: dict[tuple[Any, ...], Row] = {}
        for row in self.rows:
            key = tuple(code_key(each) if isinstance(each, str) else each for each in map(row.get, names))
            earlier = first.setdefault(key, row)
            if earlier is not row:
                self.refuse(row, names[0], f"{earlier.place} has the same {' and '.join(names)}.")

    def place(self, name: str, zone: tzinfo) -> None:
        """Put this field's times that have no offset in the zone, and note those that it cannot hold."""
        for row in self.rows:
            if isinstance(row.get(name), datetime):
                try:
                    row[name] = in_zone(row[name], zone)
                except ValueError as error:
                    self.refuse(row, name, str(error))
