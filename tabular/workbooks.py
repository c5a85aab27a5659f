"""Reads XLSX, XLS and ODS, and picks the sheet that holds the table."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from tabular import ods, xls, xlsx
from tabular.cells import is_blank
from tabular.errors import TableError, refusal
from tabular.grids import Grid
from tabular.headers import Vocabulary, simplified
from tabular.layouts import holds_table
from tabular.limits import MB
from tabular.options import ALL_SHEETS, Options
from tabular.sheet import Sheet, sheet_under

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def read_workbook(file: str, data: bytes, vocabulary: Vocabulary, options: Options) -> Sheet:
    """The sheet that holds the table. Where several were asked for, the others are in its `more`."""
    sheets = sheets_of(file, grids_of(file, data, options), vocabulary)
    if not sheets:
        raise refusal(file, "It is empty.")
    wanted = _wanted(file, sheets, vocabulary, options)
    first = wanted[0]
    first.more = wanted[1:]
    names = [sheet.name for sheet in wanted]
    if others := [sheet.name for sheet in sheets if sheet.name not in names]:
        read = f"The sheets {', '.join(names)} were" if first.more else f"The sheet {first.name} was"
        first.warnings.append(f"{read} read, and these left out: {', '.join(others)}.")
    for sheet in wanted:
        _warn_of_stray_cells(sheet)
    return first


def grids_of(file: str, data: bytes, options: Options) -> dict[str, Grid]:
    with _damage_refused(file):
        return _read(file, data, options)


def sheets_of(file: str, grids: dict[str, Grid], vocabulary: Vocabulary) -> list[Sheet]:
    """Each sheet that is not empty, under its likeliest header."""
    sheets = []
    for name, grid in grids.items():
        header, (_, filled) = vocabulary.find_header(grid.cells)
        if filled:
            sheets.append(sheet_under(file, grid, header, vocabulary, name))
    return sheets


def _wanted(file: str, sheets: list[Sheet], vocabulary: Vocabulary, options: Options) -> list[Sheet]:
    if options.sheet.casefold() not in ("", ALL_SHEETS):
        return sheets
    fitting = [sheet for sheet in sheets if holds_table(sheet, vocabulary, options)]
    if not fitting:
        # The nearest is read, so that its refusal says what it lacks.
        nearest = max(sheets, key=lambda sheet: vocabulary.count_known(sheet.headers))
        fitting = [nearest] if vocabulary.count_known(nearest.headers) else sheets
    # A sheet that is laid out like the others is one of them, though a header be mistyped.
    kin = [sheet for sheet in sheets if any(are_alike(sheet, other) for other in fitting)]
    if options.sheet or options.sheet_as:
        return kin
    if len(fitting) > 1 or not holds_table(fitting[0], vocabulary, options):
        fitting = kin
    if len(fitting) > 1:
        raise refusal(
            file,
            f"The table could be on several of its sheets: {', '.join(each.name for each in sheets)}. "
            "Choose one with --sheet, or read them together with --sheet all.",
        )
    return fitting


def are_alike(one: Sheet, other: Sheet) -> bool:
    """Whether most of their headers are the same."""
    first, second = ({simplified(header) for header in sheet.headers if header} for sheet in (one, other))
    return one is other or 2 * len(first & second) > max(len(first), len(second))


def _warn_of_stray_cells(sheet: Sheet) -> None:
    width = len(sheet.headers)
    for number, row in zip(sheet.numbers, sheet.rows, strict=True):
        if not all(map(is_blank, row[width:])):
            sheet.warnings.append(f"Cells to the right of the last header were left out, from row {number}.")
            return


def _read(file: str, data: bytes, options: Options) -> dict[str, Grid]:
    if data.startswith(COMPOUND):
        if _ENCRYPTED in data:
            raise refusal(file, "It is protected by a password. Save a copy without one.")
        grids, visible = xls.read(file, data, options.limits)
    elif "content.xml" in (archive := _archive(file, data, options.limits.unpacked_bytes)).namelist():
        grids, visible = ods.read(file, archive, options.limits)
    else:
        return _xlsx_grids(file, data, archive, options)
    return {name: grids[name] for name in _chosen(file, list(grids), visible, options)}


def _xlsx_grids(file: str, data: bytes, archive: zipfile.ZipFile, options: Options) -> dict[str, Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    grids: dict[str, Grid] = {}
    styles = xlsx.Styles.of(archive)
    for name in _chosen(file, [sheet.name for sheet in sheets], visible, options):
        xml = xlsx.checked_xml(file, archive, name, options.limits)
        cells: list[list[object]] = [
            list(row) for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        ]
        options.limits.check_shape(file, len(cells), len(cells[0]) if cells else 0)
        grids[name] = xlsx.as_shown(cells, xml, styles)
        grids[name].comments = xlsx.comments_on(archive, name)
    return grids


def _chosen(file: str, names: list[str], visible: list[str], options: Options) -> list[str]:
    if options.sheet.casefold() in ("", ALL_SHEETS):
        return visible
    whole = options.sheet.casefold() in map(str.casefold, names)
    # No sheet's name can hold a slash.
    return [
        name
        for wanted in ([options.sheet] if whole else options.sheet.split("/"))
        for name in _named(file, names, wanted)
    ]


def _named(file: str, names: list[str], wanted: str) -> list[str]:
    if found := [name for name in names if name.strip().casefold() == wanted.strip().casefold()]:
        return found
    if wanted in map(str, range(1, len(names) + 1)):
        return [names[int(wanted) - 1]]
    raise refusal(file, f'It has no sheet "{wanted}". Its sheets are: {", ".join(names)}.')


def _archive(file: str, data: bytes, most: int) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > most:
        raise refusal(file, f"It unpacks to more than {most // MB} MB. Split it, or save it as CSV.")
    if not {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
        raise refusal(
            file, "It is an archive, but not an XLSX or ODS workbook. Unpack it, or save it as XLSX."
        )
    # The sizes above are only what the archive claims. A part that is larger fails its checksum here.
    if archive.testzip():
        raise zipfile.BadZipFile("a part fails its checksum")
    return archive


@contextmanager
def _damage_refused(file: str) -> Iterator[None]:
    try:
        yield
    except (TableError, KeyboardInterrupt, SystemExit):
        raise
    # The libraries meet damage with every kind of error, and a panic in calamine is not even an Exception.
    except BaseException as error:
        raise refusal(file, f"The workbook is damaged, incomplete or encrypted ({error}).") from None
