"""The field that a header means, however it is spelled or abbreviated."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, Self

from tabular import trade, units
from tabular.cells import spelled
from tabular.columns import Choice, Column, DateOrTime, Number, Raw, Text
from tabular.dates import MONTH_NUMBERS

BRACKETED = re.compile(r"([^(\[]*)[(\[]([^)\]]*)[)\]]")
_WORD = re.compile(r"[^\W_]+")
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_SERIAL = re.compile(r"\bs ?[/.] ?n\b", re.IGNORECASE)
_MONTH = "|".join(MONTH_NUMBERS)
_QUARTER = r"(q|qtr|quarter) ?[1-4]|([1-4]|1st|2nd|3rd|4th|first|second|third|fourth) ?(q|qtr|quarter)"
_PERIOD = re.compile(rf"\b((fy ?)?\d{{2,4}} )?({_QUARTER}|{_MONTH})( (fy ?)?\d{{2,4}})?\b")
_LONGEST_HEADER = 120
# How sure a header is, surest first. Where two fields could have one header, the surer has it.
NAME, NAME_IN_A_UNIT, ALIAS, ALIAS_IN_A_UNIT, SYNONYM = range(5)


class Meaning(NamedTuple):
    rank: int
    name: str
    unit: str = ""


class Stacked(str):
    """A header of several rows, joined from the top."""

    parts: Sequence[str]

    def __new__(cls, parts: Sequence[str]) -> Self:
        header = super().__new__(cls, " ".join(parts))
        header.parts = parts
        return header


def simplified(header: str) -> str:
    """The same for `Length (ft)`, `LENGTH_FT` and `lengthFt`."""
    header = units.case_proof(header).casefold().replace("%", "pct").replace("‰", "permille")
    return "".join(filter(str.isalnum, header))


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    """With the trade's abbreviations written out, so that `Trk Ckt #` is `track circuit number`."""
    header = _SERIAL.sub("serial", units.case_proof(header)).replace("#", " number ").replace("%", " pct ")
    return tuple(trade.WORDS.get(word, word) for word in _WORD.findall(_HUMP.sub(" ", header).casefold()))


def identity_of(columns: Sequence[Column]) -> Column | None:
    """The column that names a row."""
    return next((column for column in columns if column.required and not column.blank), None)


def heading_in(header: str, column: Column) -> tuple[str, str] | None:
    """For a column that may lie `across`: which of its groups a header is in, and the rest of the header."""
    words = words_of(header)
    if isinstance(column, DateOrTime) and (period := _PERIOD.search(text := " ".join(words))):
        rest = f"{text[: period.start()]} {text[period.end() :]}".strip()
        return period[0], rest or column.name
    for choice in column.choices if isinstance(column, Choice) else ():
        own = words_of(spelled(choice))
        if set(own) < set(words):
            return spelled(choice), " ".join(word for word in words if word not in own)
    return None


class Meanings:
    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = {column.name: column for column in columns}
        self._names: dict[str, Meaning] = {}
        self._stems: dict[str, list[Meaning]] = {}
        self._found: dict[str, Meaning | None] = {}
        identity = identity_of(columns)
        for column in columns:
            for rank, name in _names(column, column is identity):
                self._learn(column, rank, name)

    def of(self, header: str) -> Meaning | None:
        """A header of several rows may also be known by its lower rows alone."""
        whole = self.of_whole(header)
        if whole or not isinstance(header, Stacked):
            return whole
        for skipped, group in enumerate(header.parts[:-1], 1):
            if trade.QUALIFIERS.intersection(words_of(group)):
                return None
            if meaning := self.of_whole(" ".join(header.parts[skipped:])):
                return meaning
        return None

    def of_whole(self, header: str) -> Meaning | None:
        if header not in self._found:
            self._found[header] = self._look_up(header) if len(header) <= _LONGEST_HEADER else None
        return self._found[header]

    def _learn(self, column: Column, rank: int, name: str) -> None:
        spellings = [(Meaning(rank, column.name), name)]
        if isinstance(column, Number):
            stem, _, last = name.rpartition("_")
            if stem and units.factor(last, column.implied_unit) == 1:
                spellings = [(Meaning(rank, column.name, last), name), (Meaning(rank + 1, column.name), stem)]
            for key in _keys(spellings[-1][1]):
                self._stems.setdefault(key, []).append(Meaning(rank + 1, column.name))
        for meaning, header in spellings:
            for key in _keys(header):
                if key not in self._names or meaning.rank < self._names[key].rank:
                    self._names[key] = meaning

    def _look_up(self, header: str) -> Meaning | None:
        for key in _keys(header):
            if key in self._names:
                return self._names[key]
        if in_a_unit := min(self._in_a_unit(header), key=lambda meaning: meaning.rank, default=None):
            return in_a_unit
        bracketed = BRACKETED.fullmatch(header.strip())
        for key in _keys(bracketed[1]) if bracketed else ():
            if bracketed and key in self._names:
                return self._with_remark(self._names[key], bracketed[2])
        return None

    def _with_remark(self, meaning: Meaning, remark: str) -> Meaning | None:
        """What is in brackets after a number's name is taken for its unit, and refused if it is none."""
        column = self._columns[meaning.name]
        if isinstance(column, Number) and (column.implied_unit or column.any_unit):
            return Meaning(SYNONYM, column.name, remark)
        if isinstance(column, Choice) and simplified(remark) in ("yn", "yesno", "pf", "passfail"):
            return meaning
        return None

    def _in_a_unit(self, header: str) -> Iterator[Meaning]:
        """`length_ft` is also `length m` and `Len. in metres`."""
        joined, words = simplified(header), words_of(header)
        splits = [(joined[:at], joined[at:]) for at in range(1, len(joined))]
        splits += [(_unordered(words[:at]), "".join(words[at:])) for at in range(1, len(words))]
        for stem, ending in splits:
            for meaning in self._stems.get(stem, ()):
                column = self._columns[meaning.name]
                assert isinstance(column, Number)
                known = _unit_spellings(column.implied_unit)
                unit = known.get(ending) or known.get(ending.removeprefix("in"))
                if unit or (column.any_unit and units.is_unit(ending)):
                    yield meaning._replace(unit=unit or ending)


def _names(column: Column, is_identity: bool) -> Iterator[tuple[int, str]]:
    yield NAME, column.name
    yield from ((ALIAS, alias) for alias in column.aliases)
    if isinstance(column, Raw) and column.required:
        return
    others = [*filter(None, [column.title]), *trade.SYNONYMS.get(column.name, ())]
    if is_identity and isinstance(column, Text):
        stems = [column.name, *column.aliases, *others]
        others += [f"{stem} {word}" for stem in stems for word in ("id", "number", "code")]
        others += [f"{stem} name" for stem in stems if "circuit" in stem]
    if isinstance(column, DateOrTime):
        others += [f"{column.name} {words}" for words in ("date", "on", "at", "date time")]
        others += ["date time", "timestamp"] if "date" in column.aliases or column.name == "time" else []
    yield from ((SYNONYM, other) for other in others)


def _keys(header: str) -> tuple[str, ...]:
    joined = simplified(header)
    return (joined, _unordered(words_of(header))) if joined else ()


def _unordered(words: Sequence[str]) -> str:
    return " " + " ".join(sorted(words))


@lru_cache(maxsize=64)
def _unit_spellings(unit: str) -> dict[str, str]:
    return {simplified(each): each for each in reversed(units.spellings(unit)) if simplified(each)}
