"""Imports a file: all of its rows or none."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from django.db import connection

from exchange.batches import Batch, Report
from exchange.kinds import Format, Kind
from exchange.lines import all_lines, known_lines
from exchange.models import Import
from records.errors import Forbidden, Refused
from records.history.acts import Act, acting, advisory_lock, as_dry_run
from records.models import User
from records.roles import in_words
from tabular import Column, DateOrTime, Options, Raw, Row, Table, Text
from tabular.cells import printable
from tabular.codes import Spellings
from tabular.headers import Vocabulary
from tabular.loading import Source, load_sheet
from tabular.reading import parse_sheet
from tabular.sheet import Sheet

LINE = Text("line", help="Needed only where no line is chosen for the whole file.")


def import_file(
    kind: Kind,
    source: Source,
    *,
    line: Any = None,
    user: User | None = None,
    options: Options | None = None,
    name: str = "",
    why: str = "",
    dry_run: bool = False,
    progress: Callable[[int, str], None] = lambda percent, step: None,
    correction: bool = False,
    adopt_baseline: bool = False,
) -> Report:
    """Raises TableError for faults in the file. A dry run is the whole import, undone at the end."""
    check_importer(kind, user)
    options = options or Options()
    if adopt_baseline and "adopt_baseline" not in kind.switches:
        raise Refused("Only an import of tests can adopt a baseline.")
    progress(5, "Reading the file")
    sheet, foreign = open_sheet(kind, source, options, name)
    progress(25, f"Checking {len(sheet.rows):,} rows")
    table = _typed(kind, sheet, foreign, options)
    progress(50, f"{'Trying' if dry_run else 'Writing'} {len(table):,} rows")
    report = Report(warnings=table.warnings)
    why = why or f"Imported {kind.name} from {PurePath(table.file).name}"
    with as_dry_run() if dry_run else nullcontext(), acting(user, why) as act:
        # Two imports of one file would otherwise both find its rows to be new.
        advisory_lock("import")
        act.correction = correction
        only_line = _write(act, kind, table, line, report, adopt_baseline)
        report.record = _kept(kind, table, only_line, user, report)
        progress(80, "Checking what the rows bear on")
    report.notes = act.notes
    return report


def import_together(files: Sequence[tuple[Kind, str]], line: object, why: str, dry_run: bool) -> list[Report]:
    """By command, in order and in one act. Bad news that comes and goes within it needs no clearance."""
    tables = []
    for kind, source in files:
        check_importer(kind, None)
        tables.append((kind, _typed(kind, *open_sheet(kind, source, Options(), ""), Options())))
    why = why or f"Loaded {', '.join(PurePath(table.file).name for _, table in tables)}"
    reports = [Report(warnings=table.warnings) for _, table in tables]
    with as_dry_run() if dry_run else nullcontext(), acting(None, why) as act:
        advisory_lock("import")
        for (kind, table), report in zip(tables, reports, strict=True):
            _write(act, kind, table, line, report, adopt_baseline=False)
    reports[-1].notes = act.notes
    return reports


def _write(act: Act, kind: Kind, table: Table, line: object, report: Report, adopt_baseline: bool) -> object:
    """Returns the rows' line, where they have only one."""
    assert kind.apply
    groups, about_columns = _by_line(kind, table, line), len(table.warnings)
    for each, rows in groups:
        batch = Batch(each, act.user, act, replace(table, rows=rows), report, act.correction, adopt_baseline)
        for column in kind.own_columns():
            if isinstance(column, DateOrTime):
                batch.table.place(column.name, batch.zone)
        batch.table.rows = list(batch)
        kind.apply(batch)
    if derived := [name for name in kind.derived if table.has(name) and name not in table.heeded]:
        table.warn(None, f"Columns that are worked out from the records were left out: {', '.join(derived)}.")
        # It belongs with what was said of the columns, before the warnings about rows.
        table.warnings.insert(about_columns, table.warnings.pop())
    table.check()
    return groups[0][0] if len(groups) == 1 else None


def _kept(kind: Kind, table: Table, line: object, user: User | None, report: Report) -> Import | None:
    """Made before the act's rules run, so that a withdrawal undoes the rows, and the rules follow."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT revision_id, id FROM records_change
            WHERE revision_id = (SELECT railcase_setting('revision')) ORDER BY id DESC LIMIT 1"""
        )
        if not (last := cursor.fetchone()):
            return None
    return Import.objects.create(
        file=printable(PurePath(table.file).name)[:255],
        kind=kind.name,
        line_code=str(line or ""),
        user=user,
        summary=str(report),
        revision=last[0],
        last_change=last[1],
    )


def check_importer(kind: Kind, user: User | None) -> None:
    if not kind.apply:
        raise Refused(f"The table {kind.name} is worked out from other records, and can only be exported.")
    if not kind.imported_by(user):
        raise Forbidden(f"Importing {kind.name} needs the role of {in_words(kind.importers)}.")


def import_columns(kind: Kind) -> list[Column]:
    columns = [*kind.own_columns(), *kind.extras]
    return [*columns, LINE] if kind.per_line and all(column.name != "line" for column in columns) else columns


def read_columns(kind: Kind) -> list[Column]:
    """With those that an export adds, which are known and passed over."""
    columns = import_columns(kind)
    names = {column.name for column in columns}
    return [*columns, *(Raw(name) for name in kind.derived if name not in names)]


def open_sheet(kind: Kind, source: Source, options: Options, name: str) -> tuple[Sheet, Format | None]:
    """The file's cells, and the foreign format that they are in, if any."""
    own = read_columns(kind)
    hints = [replace(column, required=False) for each in kind.formats for column in each.columns]
    sheet = load_sheet(source, [*own, *hints], options, name)
    if kind.reshape and not options.mapping:
        more = [kind.reshape(each) for each in sheet.more]
        sheet = replace(kind.reshape(sheet), name=sheet.name, more=more)
    for each in kind.formats if not options.mapping else ():
        if not Vocabulary(each.columns, {}).match(sheet.file, sheet.headers, None).problems:
            return sheet, each
    return sheet, None


def _typed(kind: Kind, sheet: Sheet, foreign: Format | None, options: Options) -> Table:
    if foreign:
        table = parse_sheet(sheet, foreign.columns, options)
        table.check()
        return foreign.convert(table)
    return parse_sheet(sheet, read_columns(kind), options)


def _by_line(kind: Kind, table: Table, chosen: Any) -> Sequence[tuple[Any, list[Row]]]:
    if not table.rows:
        return []
    if not kind.per_line:
        return [(chosen, table.rows)]
    lines = {line.code: line for line in all_lines()}
    if not chosen and not table.has("line"):
        if len(lines) != 1:
            raise Refused(
                f"Say which line these {kind.name} belong to, with --line. {known_lines()}", field="line"
            )
        (chosen,) = lines.values()
    groups: dict[str, list[Row]] = {}
    known, spellings = known_lines(), Spellings(lines)
    for row in table:
        code = row.get("line") or (chosen.code if chosen else "")
        code = alike[0] if len(alike := spellings.alike(code)) == 1 else code
        if chosen and code != chosen.code:
            cause = f"The import is for line {chosen.code}. To leave this column out, give --map line=."
            table.refuse(row, "line", cause)
        elif code not in lines:
            table.refuse(row, "line", f"It must be the code of a line. {known}")
        else:
            groups.setdefault(code, []).append(row)
    return [(lines[code], rows) for code, rows in groups.items()]
