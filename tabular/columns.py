"""The types of column. Each turns a cell into a value, or raises a ValueError that gives the cause."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any, ClassVar, Self

from tabular import trade, units
from tabular.cells import Month, Shown, Worded, is_placeholder, says_not_applicable, spelled, split_list, tidy
from tabular.codes import plain_hyphens
from tabular.dates import parse_moment
from tabular.numbers import parse_number
from tabular.quantities import parse_parts

# Far outside any railway's records, and far enough inside Python's range for any offset to be applied.
FIRST_YEAR, LAST_YEAR = 1800, 9000
_NUMERAL = re.compile(r"[0-9]+(\.[0-9]+(e[+-][0-9]+)?|e[+-][0-9]+)")
_SCIENTIFIC = re.compile(r"[0-9]([.,][0-9]+)?[eE]\+[0-9]{2,}")
_DAY_AND_MONTH = re.compile(r"[0-9]{1,2}-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)")
_OFF_SCALE = re.compile(r"∞|inf\.?|infinity|infinite|o\.?l\.?", re.IGNORECASE)
_BOUND = re.compile(r"(>=?|≥|<=?|≤) *(.+)")
# A spreadsheet keeps 15 digits of a number.
_TOO_MANY_DIGITS = 1e15
_YEARS_AHEAD = 10
_CHECKS, _CROSSES = "✓✔√☑✅🗸", "✗✘❌"


@dataclass
class Conventions:
    """How one column of one file is written. `notes` collects what the reader should be warned of."""

    decimal: str = "point"
    date_order: str = ""
    unit: str = ""
    notes: set[str] = field(default_factory=set)
    header: str = ""
    from_1904: bool = False
    assumed_unit: bool = False


class Bound(float):
    """A reading beyond a meter's scale, such as >1000 MΩ: the true value lies above or below this one."""

    text: str
    is_floor: bool

    def __new__(cls, value: float, text: str, is_floor: bool) -> Self:
        bound = super().__new__(cls, value)
        bound.text, bound.is_floor = text, is_floor
        return bound


@dataclass(frozen=True)
class Column:
    """A `required` column must be in the file, and filled in every row unless `blank` is set too.

    `unknown` says whether "Unknown" reads as an empty cell: not where empty means something, such as "still".
    With `across`, the column's values may instead head columns of their own, as in "TX Bond S/N" or "Q1".
    """

    name: str
    _: KW_ONLY
    aliases: Sequence[str] = ()
    required: bool = False
    blank: bool = False
    help: str = ""
    title: str = ""
    unknown: bool | None = None
    across: bool = False

    empty: ClassVar[Any] = None

    @property
    def caption(self) -> str:
        """Its name for people."""
        return self.title or self.name.replace("_", " ")

    def is_empty(self, cell: object) -> bool:
        """Whether the cell holds a word that stands for no value."""
        return says_not_applicable(cell) if self.unknown is False else is_placeholder(cell)

    def doubt(self, cell: object, value: object) -> str:
        """Why a value that was read deserves a second look, if it does."""
        return ""

    def parse(self, cell: Any, conventions: Conventions) -> Any:
        """The cell is tidy text, or the number, date or boolean that a workbook or JSON file holds."""
        raise NotImplementedError

    def expects(self) -> str:
        """What to write in it, in a few words."""
        return "text"


class Raw(Column):
    """The cell as the file holds it, including nested JSON."""

    def is_empty(self, cell: object) -> bool:
        return False

    def parse(self, cell: Any, conventions: Conventions) -> Any:
        return cell


@dataclass(frozen=True, kw_only=True)
class Text(Column):
    longest: int | None = None
    empty = ""

    def is_empty(self, cell: object) -> bool:
        names_something = self.name in trade.NAMING if self.unknown is None else self.unknown
        return names_something and is_placeholder(cell)

    def parse(self, cell: Any, conventions: Conventions) -> str:
        if isinstance(cell, dict | list):
            raise ValueError("It must be a single value.")
        text = spelled(cell)
        if "\x00" in text or not (text.isascii() or text.encode(errors="ignore").decode() == text):
            raise ValueError("It holds a character that is not text.")
        if self.longest and len(text) > self.longest:
            raise ValueError(f"It has {len(text):,} characters, and at most {self.longest:,} fit.")
        is_whole = self.name in trade.NUMBERED and text.endswith(".0") and text[:-2].isdigit()
        return text[:-2] if is_whole else text


class Keyword(Text):
    """A word that rows are grouped by, without a closing period or full-width letters."""

    def parse(self, cell: object, conventions: Conventions) -> str:
        return unicodedata.normalize("NFKC", super().parse(cell, conventions)).removesuffix(".")


class Code(Text):
    """An id or a serial number, which is refused where a spreadsheet has made something else of it."""

    def is_empty(self, cell: object) -> bool:
        could_be_a_code = (
            self.required and not self.blank and spelled(cell).isalpha() and len(spelled(cell)) < 5
        )
        return is_placeholder(cell) and not could_be_a_code

    def parse(self, cell: object, conventions: Conventions) -> str:
        text = super().parse(cell, conventions)
        mend = "Format the column as text, and type it again."
        if isinstance(cell, date | time | timedelta) or _DAY_AND_MONTH.fullmatch(text):
            raise ValueError(f"A spreadsheet changed this id into a date or time. {mend}")
        if _SCIENTIFIC.fullmatch(text) or (type(cell) is float and abs(cell) >= _TOO_MANY_DIGITS):
            raise ValueError(f"A spreadsheet changed this id, and its last digits are lost. {mend}")
        return text


@dataclass(frozen=True, kw_only=True)
class Number(Column):
    """A float in `unit`, converted where the header or the cell names another. `above` excludes its bound.

    With `off_scale`, a cell such as >1000 MΩ or ∞ gives a `Bound`.
    """

    unit: str = ""
    least: float | None = None
    above: float | None = None
    most: float | None = None
    off_scale: bool = False

    # Whether the unit differs from row to row, so that a header may name any.
    any_unit: ClassVar[bool] = False

    @cached_property
    def implied_unit(self) -> str:
        """Its unit, or else the one that its name ends in, as `degrees` and `code_ppm` do."""
        last = self.name.rpartition("_")[2]
        return self.unit or (
            last if last in ("degrees", "ppm") or ("_" in self.name and units.is_unit(last)) else ""
        )

    @property
    def caption(self) -> str:
        stem, _, last = self.name.rpartition("_")
        if not stem or units.factor(last, self.implied_unit) != 1:
            stem = self.name
        words = self.title or stem.replace("_", " ")
        return f"{words} ({self.implied_unit})" if self.implied_unit not in ("", words) else words

    def is_empty(self, cell: object) -> bool:
        """A measurement may be unknown. A count or a code is given, or left empty."""
        return (bool(self.unit) or self.unknown is not None) and super().is_empty(cell)

    def doubt(self, cell: object, value: object) -> str:
        least, most = trade.USUAL_RANGES.get(self.name, (-math.inf, math.inf))
        if not isinstance(value, int | float) or least <= value <= most or not value:
            return ""
        return f"{value:,.12g} is outside the usual {least:,} to {most:,} {self.implied_unit}. Check it."

    def parse(self, cell: Any, conventions: Conventions) -> float:
        if isinstance(cell, Worded):
            cell, conventions = cell.text, Conventions("point", unit=conventions.unit)
        if isinstance(cell, str) and (_OFF_SCALE.fullmatch(cell) or _BOUND.fullmatch(cell)):
            return self._beyond_scale(cell, conventions)
        number, unit = self._written(cell, conventions)
        conventions.assumed_unit |= not unit
        if unit:
            factor = units.factor(unit, self.implied_unit)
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

    def _beyond_scale(self, cell: str, conventions: Conventions) -> Bound:
        if not self.off_scale:
            raise ValueError("It is not a number, but a limit on one. Give the value itself.")
        if bound := _BOUND.fullmatch(cell):
            return Bound(Number.parse(self, bound[2], conventions), cell, bound[1][0] in ">≥")
        return Bound(math.inf, cell, True)

    def _written(self, cell: object, conventions: Conventions) -> tuple[float, str]:
        if isinstance(cell, time | timedelta):
            cell = spelled(cell)
        if isinstance(cell, str):
            try:
                number, unit = parse_number(cell, conventions.decimal)
            except ValueError:
                if not (parts := parse_parts(cell, conventions.unit or self.implied_unit)):
                    raise
                number, unit = parts
            else:
                if not unit.isascii():
                    number, unit = parse_parts(cell, self.implied_unit) or (number, unit)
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

    def doubt(self, cell: object, value: object) -> str:
        if isinstance(value, date) and value.year > date.today().year + _YEARS_AHEAD:
            return f"It was read as a date in {value.year}. If that is wrong, write the year in full."
        return f"The cell shows only {cell:%B %Y}, and was read as {cell}." if isinstance(cell, Month) else ""

    def parse(self, cell: Any, conventions: Conventions) -> date:
        if isinstance(cell, Month):
            cell = date(cell.year, cell.month, cell.day)
        if not isinstance(cell, date):
            cell = parse_moment(
                spelled(cell), conventions.date_order, conventions.notes.add, from_1904=conventions.from_1904
            )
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

    def is_empty(self, cell: object) -> bool:
        return super().is_empty(cell) and _keyword(spelled(cell)) not in self._values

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
            True: ("yes", "y", "t", "1", "on", *_CHECKS),
            False: ("no", "n", "f", "0", "off"),
        }
    )

    def is_empty(self, cell: object) -> bool:
        """An empty cell mostly counts as no, which "Unknown" does not say."""
        return says_not_applicable(cell)

    def expects(self) -> str:
        return "yes or no"


@dataclass(frozen=True)
class PassFail(Choice):
    """True for a pass. The letter x and a digit are refused, since either can mean both."""

    choices: Mapping[Any, Sequence[str]] = field(
        default_factory=lambda: {
            True: ("pass", "passed", "p", "ok", "okay", "good", "sat", "satisfactory", "yes", "y", *_CHECKS),
            False: (
                "fail",
                "failed",
                "f",
                "not ok",
                "nok",
                "bad",
                "unsat",
                "unsatisfactory",
                "no",
                "n",
                "ng",
                "no good",
                *_CROSSES,
            ),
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
    text = plain_hyphens(unicodedata.normalize("NFKC", text)).casefold().removesuffix(".").rstrip("\ufe0f")
    if _NUMERAL.fullmatch(text):
        return spelled(float(text))  # Data frames write 1 as 1.0 in a column that has gaps.
    # A leading hyphen is a sign, so that -1 is not taken for 1.
    return text[:1] + "".join(text[1:].replace("_", " ").replace("-", " ").split())
