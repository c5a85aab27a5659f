"""Finds each field's cells wherever a sheet keeps them: a column, a label, its name or column groups."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from tabular import units
from tabular.asides import SECOND_TABLE, Asides, labels_in
from tabular.cells import DITTO_MARKS, is_blank, is_placeholder, letter_of, spelled, tidy
from tabular.codes import code_key
from tabular.columns import Choice, Column, DateOrTime, Number, PassFail, Text
from tabular.errors import Problem, shortened
from tabular.headers import PROSE, Match, Vocabulary
from tabular.meanings import heading_in, identity_of
from tabular.options import Options
from tabular.sheet import Sheet

ROWS_NAMED = 20


@dataclass
class View:
    """A sheet's headers for one group of its columns, such as those of the transmitter bond, or for all."""

    headers: list[str]
    group: str = ""
    own: list[int] = field(default_factory=list)


@dataclass
class Part:
    """The records in one view of a sheet, field by field. `clocks` holds times that were kept apart."""

    sheet: Sheet
    file: str
    numbers: list[int]
    headers: dict[str, str]
    units: dict[str, str]
    cells: dict[str, list[object]]
    clocks: dict[str, tuple[str, list[object]]]
    left_out: dict[str, list[object]]
    is_group: bool


def views_of(sheet: Sheet, vocabulary: Vocabulary, options: Options) -> list[View]:
    across = vocabulary.across
    if not across or vocabulary.mapping.get(across.name) or across.name in (*options.fill, options.sheet_as):
        return [View(sheet.headers)]
    if any(
        (meaning := vocabulary.meanings.of_whole(h)) and meaning.name == across.name for h in sheet.headers
    ):
        return [View(sheet.headers)]
    headings = [heading_in(header, across) for header in sheet.headers]
    views: dict[str, View] = {}
    shared = ["" if heading else header for heading, header in zip(headings, sheet.headers, strict=True)]
    for position, heading in enumerate(headings):
        if heading:
            view = views.setdefault(heading[0], View(list(shared), heading[0]))
            view.headers[position] = heading[1]
            view.own.append(position)
    return list(views.values()) or [View(sheet.headers)]


def holds_table(sheet: Sheet, vocabulary: Vocabulary, options: Options) -> bool:
    if not vocabulary.count_known(sheet.headers) and not any(vocabulary.mapping.values()):
        return False
    return not any(match.problems for _, match in Layout(sheet, vocabulary, options).matches)


class Layout:
    """How one sheet holds the table. `file` names the sheet too, where several are read."""

    def __init__(self, sheet: Sheet, vocabulary: Vocabulary, options: Options, file: str = "") -> None:
        self.sheet, self.vocabulary, self.options, self.file = sheet, vocabulary, options, file or sheet.file
        self.identity = identity_of(list(vocabulary.columns.values()))
        # JSON has no header row, and is written by programs.
        self.is_typed = sheet.header_row is not None
        self.warnings: list[str] = []
        self.problems: list[Problem] = []
        self.labels = dict(label for row in sheet.above for label in self._labels(row))
        self.given = dict(options.fill) | ({options.sheet_as: tidy(sheet.name)} if options.sheet_as else {})
        self.matches = [(view, self._match(view)) for view in views_of(sheet, vocabulary, options)]

    def warn(self, text: str, row: int | None = None) -> None:
        self.warnings.append(f"{self.file}: {text}" if row is None else f"{self.file}, row {row}: {text}")

    def warn_of_rows(self, remarks: Sequence[tuple[int, str]]) -> None:
        for number, remark in remarks[:ROWS_NAMED]:
            self.warn(remark, number)
        if rest := [str(number) for number, _ in remarks[ROWS_NAMED:]]:
            self.warn(f"The like holds for {len(rest):,} more rows: {shortened(', '.join(rest), 300)}.")

    def found(self) -> set[str]:
        """The fields that the sheet gives in one way or another."""
        view, match = self.matches[0]
        return {*match.positions, *self._without_columns(view)}

    def missing(self) -> list[str]:
        found = self.found()
        return [
            name for name, column in self.vocabulary.columns.items() if column.required and name not in found
        ]

    def parts(self) -> list[Part]:
        asides = self._asides()
        left_out = {self.sheet.numbers[index] for index in asides}
        for problem in self.sheet.problems:
            if problem.row not in left_out:
                self.problems.append(problem)
        start = self._units_rows()
        kept = [index for index in range(start, len(self.sheet.rows)) if index not in asides]
        self._warn_of_marked([self.sheet.numbers[index] for index in kept])
        labeled = self._labeled(asides)
        return [self._part(view, match, kept, labeled) for view, match in self.matches]

    def _without_columns(self, view: View) -> set[str]:
        given = {*self.given, *self.labels}
        if view.group and isinstance(self.vocabulary.across, Choice):
            given.add(self.vocabulary.across.name)
        return given

    def _match(self, view: View) -> Match:
        given = self._without_columns(view)
        match = self.vocabulary.match(self.file, view.headers, self.sheet.header_row, self.sheet.rows, given)
        if self.options.sheet_as and not self.sheet.name:
            match.problems.append(
                Problem(self.file, "--sheet-as needs a workbook, and this file has no sheets.")
            )
        return match

    def _labels(self, row: Sequence[object]) -> Iterator[tuple[str, object]]:
        for label, value in labels_in(row):
            meaning = self.vocabulary.meanings.of(label)
            column = self.vocabulary.columns[meaning.name] if meaning else None
            if column and column.name not in self.vocabulary.mapping and _may_be_labeled(column):
                yield column.name, value

    def _asides(self) -> dict[int, str]:
        if not (self.identity and self.is_typed) or self.options.every_row:
            return {}
        position = self.matches[0][1].positions.get(self.identity.name)
        found = Asides(self.sheet, self.vocabulary, position).find()
        remarks = []
        for index, kind in found.items():
            number = self.sheet.numbers[index]
            text = next(tidy(spelled(cell)) for cell in self.sheet.rows[index] if not is_blank(cell))
            if kind == SECOND_TABLE:
                cause = f"It is {kind}, with other columns. Put each table on a sheet of its own."
                self.problems.append(Problem(self.file, cause, number, value=text))
            else:
                remarks.append((number, f'It is {kind}, and was left out: "{shortened(text)}".'))
        self.warn_of_rows(remarks)
        return found

    def _labeled(self, asides: dict[int, str]) -> dict[str, list[object]]:
        """For each row, the values of the labels above it. A label between rows holds for those below."""
        changes = {index: dict(self._labels(self.sheet.rows[index])) for index in asides}
        found = {}
        for name in dict.fromkeys([*self.labels, *(name for change in changes.values() for name in change)]):
            value, values = self.labels.get(name, ""), []
            for index in range(len(self.sheet.rows)):
                value = changes[index].get(name, value) if index in changes else value
                values.append(value)
            found[name] = values
        return found

    def _part(self, view: View, match: Match, kept: list[int], labeled: dict[str, list[object]]) -> Part:
        sheet = self.sheet
        columns = {at: self._column(at, kept) for at in (*match.positions.values(), *match.clocks.values())}
        columns |= {at: [sheet.rows[index][at] for index in kept] for at in match.unknown}
        if view.own:
            is_dated = isinstance(self.vocabulary.across, DateOrTime)
            filled = [
                at
                for at, index in enumerate(kept)
                if not all(_is_nothing(sheet.rows[index][own], is_dated) for own in view.own)
            ]
            columns = {at: [cells[row] for row in filled] for at, cells in columns.items()}
            kept = [kept[at] for at in filled]
        part = Part(
            sheet,
            self.file,
            [sheet.numbers[index] for index in kept],
            {name: sheet.headers[at] or letter_of(at) for name, at in match.positions.items()},
            dict(match.units),
            {name: columns[at] for name, at in match.positions.items()},
            {name: (sheet.headers[at], columns[at]) for name, at in match.clocks.items()},
            {sheet.headers[at]: columns[at] for at in match.unknown},
            bool(view.group),
        )
        for name, values in labeled.items():
            if name not in part.cells and name not in self.options.fill:
                part.headers[name], part.cells[name] = name, [values[index] for index in kept]
        across = self.vocabulary.across
        grouped = {across.name: view.group} if view.group and isinstance(across, Choice) else {}
        for name, value in (self.given | grouped).items():
            self._give(part, name, value)
        return part

    def _column(self, position: int, kept: list[int]) -> list[object]:
        """With each ditto mark replaced by the cell above it."""
        cells: list[object] = [self.sheet.rows[index][position] for index in kept]
        marks = [at for at, cell in enumerate(cells) if type(cell) is str and cell.strip() in DITTO_MARKS]
        for at in marks if self.identity and self.is_typed else ():
            if at and not is_blank(cells[at - 1]):
                cells[at] = cells[at - 1]
                self.warn(f"Column {self.sheet.headers[position]}: Ditto marks were read as the cell above.")
            else:
                number, header = self.sheet.numbers[kept[at]], self.sheet.headers[position]
                cause = "It is a ditto mark, with no value above it."
                self.problems.append(Problem(self.file, cause, number, header, spelled(cells[at])))
        return cells

    def _give(self, part: Part, name: str, value: str) -> None:
        """One value for every row, which a cell or a label of the sheet must not contradict."""
        for number, cell in zip(part.numbers, part.cells.get(name, ()), strict=False):
            if not is_blank(cell) and code_key(spelled(cell)) != code_key(value):
                cause = f'Every row was to have "{value}". To overrule the file, give --map {name}= as well.'
                self.problems.append(Problem(self.file, cause, number, part.headers[name], spelled(cell)))
        part.headers.setdefault(name, name)
        part.cells[name] = [value] * len(part.numbers)
        part.units[name] = self.options.units.get(name, "")

    def _warn_of_marked(self, numbers: list[int]) -> None:
        for marked, how in ((self.sheet.hidden, "hidden"), (self.sheet.struck, "struck through")):
            remark = f"The row is {how}, and was read all the same. If it is no record, delete it."
            self.warn_of_rows([(number, remark) for number in numbers if number in marked] if marked else [])
        if red := sorted(self.sheet.red.intersection(numbers)):
            remark = "A cell is marked in red, and color is not read. If it means something, write that out."
            self.warn_of_rows([(number, remark) for number in red])
        records = set(numbers) if self.sheet.comments else set()
        self.warn_of_rows(
            [
                (number, f'A cell has a comment, which was left out: "{text}".')
                for number, text in self.sheet.comments
                if number in records
            ]
        )

    def _units_rows(self) -> int:
        """1 if the first row holds only dashes and the units of the numbers below, which then apply."""
        if not self.sheet.rows or len(self.matches) > 1:
            return 0
        match, first, found = self.matches[0][1], self.sheet.rows[0], {}
        columns = [self.vocabulary.columns[name] for name in match.positions]
        # A dash may stand for an empty cell of a record, unless the row lacks something that a record needs.
        lacking = any(
            c.required and not c.blank and first[match.positions[c.name]] in ("", "-") for c in columns
        )
        if all(cell in ("", "-") for cell in first) and first.count("-") > (0 if lacking else 1):
            return 1
        for column in columns:
            text = tidy(spelled(first[match.positions[column.name]]))
            if not text.strip("-"):
                continue
            if not isinstance(column, Number) or units.factor(text, match.units[column.name] or text) != 1:
                return 0
            if not (units.factor(text, column.implied_unit) or (column.any_unit and units.is_unit(text))):
                return 0
            found[column.name] = text
        match.units.update(found)
        return 1 if found else 0


def _may_be_labeled(column: Column) -> bool:
    """Never a reading: a figure above a table is what was specified, and not what was measured."""
    if isinstance(column, PassFail) or column.name in PROSE or column.name == "line":
        return False
    return isinstance(column, Text | Choice) or (isinstance(column, DateOrTime) and column.required)


def _is_nothing(cell: object, placeholders_too: bool) -> bool:
    return is_blank(cell) or (placeholders_too and is_placeholder(tidy(spelled(cell))))
