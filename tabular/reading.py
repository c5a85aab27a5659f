"""Gives each cell of a sheet its column's type, and collects every problem on the way."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from datetime import date, datetime, time

from tabular.cells import Failed, is_blank, is_placeholder, letter_of, spelled, tidy
from tabular.columns import Code, Column, Conventions, DateOrTime, Number, Text
from tabular.dates import date_order, parse_clock
from tabular.errors import Problem, TableError
from tabular.headers import PROSE, Vocabulary
from tabular.layouts import Layout, Part
from tabular.loading import Source, load_sheet
from tabular.meanings import identity_of
from tabular.numbers import decimal_mark
from tabular.options import Options
from tabular.sheet import Sheet
from tabular.table import Origin, Row, Table


def read_table(
    source: Source, columns: Sequence[Column], options: Options | None = None, *, name: str = ""
) -> Table:
    """Read a path, bytes or a binary stream, or raise a TableError with all that is wrong in it."""
    options = options or Options()
    table = parse_sheet(load_sheet(source, columns, options, name), columns, options)
    table.check()
    return table


def parse_sheet(sheet: Sheet, columns: Sequence[Column], options: Options) -> Table:
    """Problems with the headers are raised. Rows with a bad cell are left out, and noted in `problems`."""
    table = Table(sheet.file, {}, [])
    if not any(each.rows for each in (sheet, *sheet.more)):
        table.warn(None, "It has no rows.")
        if sheet.header_row is None:
            return table
    layouts = _layouts(sheet, Vocabulary.of(columns, options), options, table)
    parts = [(layout, part) for layout in layouts for part in layout.parts()]
    present = [
        _strict(column, columns) for column in columns if any(column.name in p.cells for _, p in parts)
    ]
    for column in present:
        table.headers[column.name] = next(p.headers[column.name] for _, p in parts if column.name in p.cells)
    shown = options.decimal or decimal_mark(_texts(parts, present, Number))
    decimal = options.decimal or _agreed(shown, sheet.decimal)
    if (
        decimal
        and not shown
        and (grouped := [text for text in _texts(parts, present, Number) if "," in text])
    ):
        table.warn(
            None, f'The comma in "{min(grouped)}" was read as thousands. If it is not, give --decimal comma.'
        )
    order = options.date_order or date_order(_texts(parts, present, DateOrTime))
    for layout in layouts:
        rows = [
            row
            for own, part in parts
            if own is layout
            for row in _rows(layout, part, present, decimal, order)
        ]
        bad = {problem.row for problem in layout.problems}
        table.rows += sorted((row for row in rows if row.number not in bad), key=lambda row: row.number)
        table.problems += dict.fromkeys(layout.problems)
        table.warnings += layout.warnings
    for _, part in parts:
        table.is_grid |= part.is_group
        for header, cells in part.left_out.items():
            table.left_out.setdefault(header, []).extend(cells)
    table.warnings[:] = dict.fromkeys(table.warnings)
    return table


def _layouts(first: Sheet, vocabulary: Vocabulary, options: Options, table: Table) -> list[Layout]:
    layouts, problems = [], []
    for sheet in (first, *first.more):
        file = f"{sheet.file}, sheet {sheet.name}" if first.more else sheet.file
        layout = Layout(sheet, vocabulary, options, file)
        table.warnings += [f"{file}: {warning}" for warning in sheet.warnings + _nameless(layout)]
        for _, match in layout.matches:
            table.warnings += [f"{sheet.file}: {warning}" for warning in match.warnings]
            problems += match.problems
        layouts.append(layout)
    if problems:
        raise TableError(list(dict.fromkeys(problems)), list(dict.fromkeys(table.warnings)))
    return layouts


def _strict(column: Column, columns: Sequence[Column]) -> Column:
    """The text that names a row is read as a code."""
    if type(column) is Text and column is identity_of(columns) and column.name not in PROSE:
        return Code(**{each.name: getattr(column, each.name) for each in fields(column)})
    return column


def _rows(layout: Layout, part: Part, columns: list[Column], decimal: str, order: str) -> list[Row]:
    values = []
    for column in columns:
        if column.name not in part.cells:
            values.append([column.empty] * len(part.numbers))
            continue
        header = part.headers[column.name]
        conventions = Conventions(decimal, order, part.units.get(column.name, ""), header=header)
        conventions.from_1904 = part.sheet.from_1904
        parsed = _parse_column(layout, part, column, conventions)
        values.append(_with_clocks(layout, part, column, parsed) if column.name in part.clocks else parsed)
        is_own_name = header.casefold() == column.name.casefold()
        if isinstance(column, Number) and column.unit and conventions.assumed_unit and not is_own_name:
            assumed = f"Column {header} names no unit, so its bare numbers were read as {column.unit}."
            layout.warnings.append(f"{part.sheet.file}: {assumed}")
        for note in sorted(conventions.notes):
            layout.warn(f"Column {header}: {note}")
    names = [column.name for column in columns]
    sheet = part.sheet.name if part.file != part.sheet.file else ""
    origin = Origin(part.file, sheet, part.headers, part.cells, frozenset(names) - part.cells.keys())
    return [
        Row(number, zip(names, row, strict=True), origin, index)
        for index, (number, *row) in enumerate(zip(part.numbers, *values, strict=True))
    ]


def _parse_column(layout: Layout, part: Part, column: Column, conventions: Conventions) -> list[object]:
    values, doubts = [], []
    seen: dict[object, object] = {}
    for number, cell in zip(part.numbers, part.cells[column.name], strict=True):
        # Only text is remembered: 1, 1.0 and True are one key, and nested JSON is none.
        is_text = type(cell) is str
        if is_text and cell in seen:
            values.append(seen[cell])
            continue
        try:
            value = _parse_cell(column, tidy(str(cell)) if is_text else cell, conventions)
        except ValueError as error:
            value = None
            layout.problems.append(Problem(part.file, str(error), number, conventions.header, spelled(cell)))
        else:
            if doubt := column.doubt(cell, value):
                doubts.append((number, f"Column {conventions.header}: {doubt}"))
            elif is_text:
                seen[cell] = value
        values.append(value)
    layout.warn_of_rows(doubts)
    return values


def _parse_cell(column: Column, cell: object, conventions: Conventions) -> object:
    if isinstance(cell, Failed):
        raise ValueError("It is a spreadsheet error. Mend or recalculate the formula, and save again.")
    if cell is None or cell == "" or column.is_empty(cell):
        if column.required and not column.blank:
            raise ValueError("A value is required.")
        if cell:
            conventions.notes.add(f'"{cell}" was read as an empty cell.')
        return column.empty
    return column.parse(cell, conventions)


def _with_clocks(layout: Layout, part: Part, column: Column, days: list[object]) -> list[object]:
    header, cells = part.clocks[column.name]
    moments = []
    for number, day, cell in zip(part.numbers, days, cells, strict=True):
        if isinstance(day, date) and not is_blank(cell) and not is_placeholder(tidy(spelled(cell))):
            try:
                day = _at(day, parse_clock(cell))
            except ValueError as error:
                cause = f'{error} If the column holds something else, give --ignore "{header}".'
                layout.problems.append(Problem(part.file, cause, number, header, spelled(cell)))
        moments.append(day)
    return moments


def _at(day: date, clock: time) -> datetime:
    if not isinstance(day, datetime):
        return datetime.combine(day, clock)
    if day.time() not in (time.min, clock.replace(tzinfo=None)):
        raise ValueError(f"The date beside it has another time, {day.time()}.")
    return datetime.combine(day, clock, clock.tzinfo or day.tzinfo)


def _agreed(shown: str, implied: str) -> str:
    """One stray "1,5" in a comma-separated file must not turn its 4.125 into 4125."""
    return "" if shown and implied and shown != implied else shown or implied


def _texts(parts: list[tuple[Layout, Part]], columns: list[Column], kind: type[Column]) -> Iterator[str]:
    for _, part in parts:
        for column in columns:
            if isinstance(column, kind):
                yield from {cell for cell in part.cells.get(column.name, ()) if type(cell) is str}


def _nameless(layout: Layout) -> list[str]:
    used = {position for _, match in layout.matches for position in match.positions.values()}
    return [
        f"Column {letter_of(position)} has values but no header, and was left out."
        for position, header in enumerate(layout.sheet.headers)
        if not header
        and position not in used
        and not all(is_blank(row[position]) for row in layout.sheet.rows)
    ]
