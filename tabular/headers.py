"""Finds a table's header row, and the column that holds each field."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from tabular import units
from tabular.cells import is_blank, letter_of, spelled, tidy
from tabular.columns import Column, Date, DateOrTime, Number, Text
from tabular.errors import Problem, shortened
from tabular.meanings import BRACKETED, NAME, Meaning, Meanings, Stacked, heading_in, simplified, words_of
from tabular.options import Options

__all__ = ["ROWS_SEARCHED", "Match", "Vocabulary", "simplified"]

ROWS_SEARCHED = 60
# Fields that no result depends on.
PROSE = frozenset(["title", "name", "note", "description", "source"])
_DATE_WORDS, _TIME_WORDS = {"date", "day"}, {"time", "hour"}
_FILLERS = {"of", "on", "at", "local", "test", "tested"}
Rows = Sequence[Sequence[object]]


@dataclass
class Match:
    """Where each field is among the headers, and the unit that its header names.

    `clocks` gives the column with the time of day, for a field whose own column has the date.
    """

    positions: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    clocks: dict[str, int] = field(default_factory=dict)
    unknown: list[int] = field(default_factory=list)


class Vocabulary:
    """The headers that mean each column, and what the user has said of them."""

    def __init__(self, columns: Sequence[Column], mapping: Mapping[str, str]) -> None:
        self.columns = {column.name: column for column in columns}
        self.mapping = mapping
        self.meanings = Meanings(columns)
        self.across = next((column for column in columns if column.across), None)
        self._mapped = {simplified(header) for header in mapping.values()} - {""}
        self._options = Options()

    @classmethod
    def of(cls, columns: Sequence[Column], options: Options) -> Self:
        vocabulary = cls(columns, options.mapping)
        vocabulary._options = options
        return vocabulary

    def subject_of(self, header: str) -> str:
        """Text that is the same for two headers with one meaning, and empty for a header with none."""
        if self._mapped and simplified(header) in self._mapped:
            return f"={simplified(header)}"
        if self.meanings.of_whole(header) is None and self.across:
            group, rest = heading_in(header, self.across) or ("", "")
            if meaning := self.meanings.of(rest):
                return f"{group} {meaning.name}"
        meaning = self.meanings.of(header)
        return meaning.name if meaning else ""

    def count_known(self, headers: Sequence[str]) -> int:
        return len(set(map(self.subject_of, headers)) - {""})

    def find_header(self, rows: Rows) -> tuple[int, tuple[int, int]]:
        """The index of the likeliest header row, with how many of its cells are known and how many filled."""
        texts = [[tidy(spelled(cell)) for cell in row if not is_blank(cell)] for row in rows[:ROWS_SEARCHED]]
        widest = max(map(len, texts), default=0)
        scores = []
        for row in texts:
            known = [text for text in row if self.subject_of(text)]
            are_labels = all(text.endswith(":") for text in known) and row[-1:] != known[-1:]
            # One known word in a narrow row is a caption, such as "Line, Red".
            is_caption = len(known) == 1 and len(row) < widest
            scores.append((0 if are_labels or is_caption else len(known), len(row)))
        best = max(scores, default=(0, 0))
        return scores.index(best) if scores else 0, best

    def match(
        self, file: str, headers: Sequence[str], row: int | None, rows: Rows = (), given: Collection[str] = ()
    ) -> Match:
        """`rows` shows whether two columns with one meaning agree. The fields in `given` need no column."""
        match, causes = Match(), list[str]()
        ignored = {at for wanted in self._options.ignored for at in _find(headers, wanted)}
        self._map(headers, match, causes)
        for name, claims in self._claims(headers, {*match.positions.values(), *ignored}).items():
            self._settle(name, claims, headers, rows, match, causes)
        self._pair_times(headers, ignored, match, causes)
        self._check_units(headers, match, causes)
        for name, column in self.columns.items():
            if column.required and not (name in match.positions or name in given or self.mapping.get(name)):
                causes.append(
                    f"The column {name} is missing. Add it, name it with --map {name}=COLUMN, or give every "
                    f"row one value with --fill {name}=VALUE. The file has: {_listed(headers)}."
                )
        match.problems = [Problem(file, cause, row) for cause in causes]
        used = {*match.positions.values(), *match.clocks.values(), *ignored}
        used |= {at for at, header in enumerate(headers) if self._is_declined(header)}
        match.unknown = [at for at, header in enumerate(headers) if header and at not in used]
        if match.unknown:
            names = ", ".join(shortened(headers[at]) for at in match.unknown)
            match.warnings.append(f"Columns not understood, and left out: {names}.")
        return match

    def _is_declined(self, header: str) -> bool:
        """Whether the user has said to leave out the field that it means."""
        meaning = self.meanings.of(header)
        return meaning is not None and self.mapping.get(meaning.name) == ""

    def _map(self, headers: Sequence[str], match: Match, causes: list[str]) -> None:
        options = self._options
        named = {"map": self.mapping, "fill": options.fill, "unit": options.units}
        for flag, names in (
            named | {"sheet-as": dict.fromkeys(filter(None, [options.sheet_as]), "")}
        ).items():
            for name in sorted(names.keys() - self.columns.keys()):
                causes.append(
                    f'--{flag} names "{name}", which is not a field. Use: {", ".join(self.columns)}.'
                )
        for name, wanted in self.mapping.items():
            if name not in self.columns or not wanted:
                continue
            found = _find(headers, wanted)
            if len(found) == 1:
                match.positions[name] = found[0]
                match.units[name] = _unit_in(headers[found[0]], self.columns[name])
            elif found:
                letters = " or ".join(map(letter_of, found))
                causes.append(f'--map {name}: there is more than one column "{wanted}". Give {letters}.')
            else:
                causes.append(
                    f'--map {name}: there is no column "{wanted}". The file has: {_listed(headers)}.'
                )

    def _claims(self, headers: Sequence[str], taken: set[int]) -> dict[str, list[tuple[Meaning, int]]]:
        claims: dict[str, list[tuple[Meaning, int]]] = {}
        for position, header in enumerate(headers):
            meaning = self.meanings.of(header)
            if meaning and meaning.name not in self.mapping and position not in taken:
                claims.setdefault(meaning.name, []).append((meaning, position))
        return claims

    def _settle(
        self,
        name: str,
        claims: list[tuple[Meaning, int]],
        headers: Sequence[str],
        rows: Rows,
        match: Match,
        causes: list[str],
    ) -> None:
        """Of several columns that could be one field, one is chosen only if the choice changes nothing."""
        if len(claims) > 1 and rows:
            claims = [claim for claim in claims if any(_texts(rows, claim[1]))] or claims[:1]
        (meaning, position), *rivals = sorted(claims)
        match.positions[name], match.units[name] = position, meaning.unit
        is_prose = name in PROSE and isinstance(self.columns[name], Text)
        for rival, other in rivals:
            agree = (
                bool(rows) and meaning.unit == rival.unit and _texts(rows, position) == _texts(rows, other)
            )
            if agree or (is_prose and meaning.rank == NAME < rival.rank):
                continue
            first, second = sorted([position, other])
            causes.append(
                f'Columns {letter_of(first)} ("{headers[first]}") and {letter_of(second)} '
                f'("{headers[second]}") both mean {name}. Remove one, or choose with '
                f"--map {name}={letter_of(first)} or --map {name}={letter_of(second)}."
            )

    def _pair_times(self, headers: Sequence[str], ignored: set[int], match: Match, causes: list[str]) -> None:
        """Join a column of dates and a column of times, whichever of the two was taken for the field."""
        timed = [
            name
            for name in match.positions
            if isinstance(self.columns[name], DateOrTime) and not isinstance(self.columns[name], Date)
        ]
        for position, header in enumerate(headers) if timed else ():
            words = set(words_of(header))
            is_clock = bool(words & _TIME_WORDS)
            if position in {*match.positions.values(), *ignored} or not words & (_DATE_WORDS | _TIME_WORDS):
                continue
            owners = [name for name in timed if _are_halves(header, headers[match.positions[name]], name)]
            if len(owners) > 1:
                owners = [name for name in owners if match.positions[name] == position - 1] or owners
            if len(owners) > 1 or (owners and owners[0] in match.clocks):
                causes.append(
                    f'It is not clear which date goes with column {letter_of(position)} ("{header}"). '
                    f'Head it as in "{owners[0]} time", or leave it out with --ignore {letter_of(position)}.'
                )
            elif owners and is_clock:
                match.clocks[owners[0]] = position
            elif owners:
                match.clocks[owners[0]], match.positions[owners[0]] = match.positions[owners[0]], position

    def _check_units(self, headers: Sequence[str], match: Match, causes: list[str]) -> None:
        for name, position in match.positions.items():
            column = self.columns[name]
            unit = match.units[name] = self._options.units.get(name) or match.units[name]
            if not unit or not isinstance(column, Number) or column.any_unit:
                continue
            if units.factor(unit, column.implied_unit) is None:
                causes.append(
                    f'Column "{headers[position]}": "{unit}" cannot be converted to '
                    f"{column.implied_unit or 'a plain number'}. Convert the column, or name its unit with "
                    f"--unit {name}=UNIT."
                )


def _are_halves(header: str, taken: str, name: str) -> bool:
    """Whether one header is the date and the other the time of the same thing."""
    words, own = set(words_of(header)), set(words_of(taken))
    if bool(words & _TIME_WORDS) == bool(own & _TIME_WORDS) or (words & _TIME_WORDS and words & _DATE_WORDS):
        return False
    return words - _DATE_WORDS - _TIME_WORDS - _FILLERS <= own | set(words_of(name))


def _find(headers: Sequence[str], wanted: str) -> list[int]:
    """The columns with this header, or else the one with this letter or number."""
    wanted, key = tidy(wanted), simplified(wanted)
    places = range(len(headers))
    return (
        [at for at in places if headers[at] == wanted]
        or [at for at in places if key and simplified(headers[at]) == key]
        or [at for at in places if isinstance(h := headers[at], Stacked) and simplified(h.parts[-1]) == key]
        or [at for at in places if wanted.upper() in (letter_of(at), str(at + 1))]
    )


def _texts(rows: Rows, position: int) -> list[str]:
    return [tidy(spelled(row[position])) if position < len(row) else "" for row in rows]


def _unit_in(header: str, column: Column) -> str:
    """The unit that a header names, where the user mapped it by hand."""
    if not isinstance(column, Number):
        return ""
    has_unit = bool(column.implied_unit) or column.any_unit
    if bracketed := BRACKETED.search(header):
        return bracketed[2] if has_unit or units.looks_like_unit(bracketed[2]) else ""
    *others, last = re.split(r"[\s_,]+|(?<=[a-z]{2})(?=[A-Z])", header)
    if not has_unit or (len(last) == 1 and not (others and units.factor(last, column.implied_unit))):
        return ""
    if units.factor(last, column.implied_unit) or (
        others and last.lower() != "in" and units.looks_like_unit(last)
    ):
        return last
    return last if others and others[-1].lower() == "in" else ""


def _listed(headers: Sequence[str]) -> str:
    return shortened(", ".join(filter(None, headers)), 300)
