"""What is wrong with a file, and where."""

from collections.abc import Sequence
from dataclasses import dataclass

from tabular.cells import printable

PROBLEMS_SHOWN = 50


@dataclass(frozen=True)
class Problem:
    """`row` counts as a spreadsheet does, and `column` is the header as the file spells it."""

    file: str
    cause: str
    row: int | None = None
    column: str = ""
    value: str = ""

    def __str__(self) -> str:
        place = [self.file]
        if self.row is not None:
            place.append(f"row {self.row}")
        if self.column:
            place.append(f"column {shortened(self.column)}")
        if self.value:
            place.append(f'value "{shortened(self.value)}"')
        return printable(f"{', '.join(place)}: {self.cause}")


class TableError(Exception):
    """The file is refused. `problems` holds every cause, and the message shows the first of them."""

    def __init__(self, problems: Sequence[Problem], warnings: Sequence[str] = ()) -> None:
        super().__init__(problems, warnings)
        self.problems = sorted(problems, key=lambda problem: problem.row or 0)
        self.warnings = list(warnings)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:PROBLEMS_SHOWN]]
        if len(self.problems) > PROBLEMS_SHOWN:
            lines.append(f"... and {len(self.problems) - PROBLEMS_SHOWN:,} more.")
        return "\n".join(lines)


def refusal(file: str, cause: str, row: int | None = None) -> TableError:
    return TableError([Problem(file, cause, row)])


def shortened(text: str, most: int = 80) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."
