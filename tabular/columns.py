"""The types of column. Each turns a cell into a value, or raises a ValueError that gives the cause."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime, time
from functools import cached_property
from typing import Any, ClassVar

from tabular import units
from tabular.cells import Shown, spelled, split_list, tidy
from tabular.dates import parse_moment
from tabular.numbers import parse_number

# Far outside any railway's records, and far enough inside Python's range for any offset to be applied.
FIRST_YEAR, LAST_YEAR = 1800, 9000
_NUMERAL = re.compile(r"[0-9]+(\.[0-9]+(e[+-][0-9]+)?|e[+-][0-9]+)")


@dataclass
class Conventions:
    """How one column of one file is written. `notes` collects what the reader should be warned of."""

    decimal: str = "point"
    date_order: str = ""
    unit: str = ""
    notes: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class Column:
    """A `required` column must be in the file, and filled in every row unless `blank` is set too."""

    name: str
    _: KW_ONLY
    aliases: Sequence[str] = ()
    required: bool = False
    blank: bool = False
    help: str = ""

    empty: ClassVar[Any] = None

    def parse(self, cell: Any, conventions: Conventions) -> Any:
        """The cell is tidy text, or the number, date or boolean that a workbook or JSON file holds."""
        raise NotImplementedError

    def expects(self) -> str:
        """What to write in it, in a few words."""
        return "text"


class Raw(Column):
    """The cell as the file holds it, including nested JSON."""

    def parse(self, cell: Any, conventions: Conventions) -> Any:
        return cell


@dataclass(frozen=True, kw_only=True)
class Text(Column):
    longest: int | None = None
    empty = ""

    def parse(self, cell: Any, conventions: Conventions) -> str:
        if isinstance(cell, dict | list):
            raise ValueError("It must be a single value.")
        text = spelled(cell)
        if "\x00" in text or not (text.isascii() or text.encode(errors="ignore").decode() == text):
            raise ValueError("It holds a character that is not text.")
        if self.longest and len(text) > self.longest:
            raise ValueError(f"It has {len(text):,} characters, and at most {self.longest:,} fit.")
        return text


@dataclass(frozen=True, kw_only=True)
class Number(Column):
    """A float in `unit`, converted where the header or the cell names another. `above` excludes its bound."""

    unit: str = ""
    least: float | None = None
    above: float | None = None
    most: float | None = None

    def parse(self, cell: Any, conventions: Conventions) -> float:
        number, unit = self._written(cell, conventions)
        if unit:
            factor = units.factor(unit, self.unit)
            if factor is None:
                raise ValueError(f"It is not a number{f' in {self.unit}' if self.unit else ''}.")
            if factor != 1:
                # Twelve digits drop the noise of the conversion, so that 195.072 m is exactly 640 ft.
                number = float(f"{number * factor:.12g}")
        if not math.isfinite(number):
            raise ValueError("It is not a finite number.")
        if (
            (self.least is not None and number < self.least)
            or (self.above is not None and number <= self.above)
            or (self.most is not None and number > self.most)
        ):
            raise ValueError(f"It must be {self._bounds()}.")
        return number + 0.0  # Adding zero turns -0.0 into 0.0.

    def expects(self) -> str:
        return ", ".join(filter(None, ["a number", self._bounds() or (self.unit and f"in {self.unit}")]))

    def _written(self, cell: Any, conventions: Conventions) -> tuple[float, str]:
        if isinstance(cell, str):
            number, unit = parse_number(cell, conventions.decimal)
            return number, unit or conventions.unit
        if isinstance(cell, Shown) and cell.text.endswith("%"):
            return float(f"{cell * 100:.15g}"), "%"
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return float(cell), conventions.unit
        raise ValueError("It is not a number.")

    def _bounds(self) -> str:
        bounds = (("at least", self.least), ("above", self.above), ("at most", self.most))
        words = " and ".join(f"{word} {bound:,.12g}" for word, bound in bounds if bound is not None)
        return f"{words} {self.unit}".strip() if words else ""


class Integer(Number):
    def parse(self, cell: Any, conventions: Conventions) -> int:
        number = super().parse(cell, conventions)
        if not number.is_integer():
            raise ValueError(f"It is not a whole number{f' of {self.unit}' if self.unit else ''}.")
        if abs(number) >= 2**53:
            raise ValueError("It is too large.")
        return int(number)

    def expects(self) -> str:
        return super().expects().replace("a number", "a whole number")


class DateOrTime(Column):
    """A date, or a datetime where the cell has a time. It is naive unless the cell has an offset."""

    def parse(self, cell: Any, conventions: Conventions) -> date:
        if not isinstance(cell, date):
            cell = parse_moment(spelled(cell), conventions.date_order, conventions.notes.add)
        if not FIRST_YEAR <= cell.year <= LAST_YEAR:
            raise ValueError(f"The year {cell.year} is out of range. For no date, leave the cell empty.")
        return cell

    def expects(self) -> str:
        return "a date or time, such as 2025-03-31 or 2025-03-31 14:30"


class Date(DateOrTime):
    def parse(self, cell: Any, conventions: Conventions) -> date:
        moment = super().parse(cell, conventions)
        if not isinstance(moment, datetime):
            return moment
        if moment.tzinfo:
            raise ValueError(
                "It is a time with an offset, whose day depends on the place. Give the date alone."
            )
        if moment.time() != time.min:
            conventions.notes.add("It holds dates only, so the times of day were left out.")
        return moment.date()

    def expects(self) -> str:
        return "a date, such as 2025-03-31"


class Time(DateOrTime):
    """A datetime. A date alone means the start of that day."""

    def parse(self, cell: Any, conventions: Conventions) -> datetime:
        moment = super().parse(cell, conventions)
        return moment if isinstance(moment, datetime) else datetime.combine(moment, time.min)


@dataclass(frozen=True)
class Choice(Column):
    """`choices` lists the values, or gives each value's other spellings. Case and spacing do not matter."""

    choices: Sequence[Any] | Mapping[Any, Sequence[str] | str] = ()

    def parse(self, cell: Any, conventions: Conventions) -> Any:
        try:
            return self._values[_keyword(spelled(cell))]
        except KeyError:
            raise ValueError(f"It must be {self.expects()}.") from None

    def expects(self) -> str:
        *others, last = [spelled(choice) for choice in self.choices] or ["empty"]
        return f"{', '.join(others)} or {last}" if others else last

    @cached_property
    def _values(self) -> dict[str, Any]:
        values: dict[str, Any] = {}
        if isinstance(self.choices, Mapping):
            for value, others in self.choices.items():
                values |= {
                    _keyword(other): value for other in ([others] if isinstance(others, str) else others)
                }
        return values | {_keyword(spelled(value)): value for value in self.choices}


@dataclass(frozen=True)
class YesNo(Choice):
    choices: Mapping[Any, Sequence[str]] = field(
        default_factory=lambda: {
            True: ("yes", "y", "t", "1", "on", "✓", "✔"),
            False: ("no", "n", "f", "0", "off"),
        }
    )

    def expects(self) -> str:
        return "yes or no"


@dataclass(frozen=True)
class PassFail(Choice):
    """True for a pass. A cross and a digit are refused, since either can mean both."""

    choices: Mapping[Any, Sequence[str]] = field(
        default_factory=lambda: {
            True: ("pass", "passed", "p", "ok", "okay", "good", "sat", "satisfactory", "yes", "y", "✓", "✔"),
            False: ("fail", "failed", "f", "not ok", "nok", "bad", "unsat", "unsatisfactory", "no", "n"),
        }
    )

    def expects(self) -> str:
        return "pass or fail"


@dataclass(frozen=True, kw_only=True)
class List(Column):
    """A tuple of the items between semicolons, each read as `of` is."""

    of: Column = Text("item")
    empty = ()

    def parse(self, cell: Any, conventions: Conventions) -> tuple[Any, ...]:
        items = cell if isinstance(cell, list) else split_list(Text(self.name).parse(cell, conventions))
        return tuple(
            self.of.parse(tidy(item) if isinstance(item, str) else item, conventions) for item in items
        )

    def expects(self) -> str:
        return f"a list separated by semicolons; each item is {self.of.expects()}"


def _keyword(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().removesuffix(".")
    if _NUMERAL.fullmatch(text):
        return spelled(float(text))  # Data frames write 1 as 1.0 in a column that has gaps.
    # A leading hyphen is a sign, so that -1 is not taken for 1.
    return text[:1] + "".join(text[1:].replace("_", " ").replace("-", " ").split())
