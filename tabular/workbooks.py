"""Reads XLSX, XLS and ODS, and picks the sheet that holds the table."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tabular import ods, xls, xlsx
from tabular.cells import is_blank
from tabular.errors import TableError, refusal
from tabular.headers import Vocabulary
from tabular.limits import MB
from tabular.options import Options
from tabular.sheet import Sheet, sheet_under

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
Grid = list[list[Any]]


def read_workbook(file: str, data: bytes, vocabulary: Vocabulary, options: Options) -> Sheet:
    with _damage_refused(file):
        grids = _grids(file, data, options)
    found = {name: vocabulary.find_header(grid) for name, grid in grids.items()}
    sheets = {
        name: sheet_under(file, grids[name], header) for name, (header, score) in found.items() if score[1]
    }
    if not sheets:
        raise refusal(file, "It is empty.")
    fitting = [
        name
        for name, sheet in sheets.items()
        if found[name][1][0] and not vocabulary.match(file, sheet.headers, None).problems
    ] or list(sheets)
    if len(fitting) > 1:
        raise refusal(
            file, f"The table could be on several sheets: {', '.join(fitting)}. Choose with --sheet."
        )
    sheet = sheets.pop(fitting[0])
    if sheets:
        sheet.warnings.append(f"The sheet {fitting[0]} was read, and these left out: {', '.join(sheets)}.")
    width = len(sheet.headers)
    for number, row in zip(sheet.numbers, sheet.rows, strict=True):
        if not all(map(is_blank, row[width:])):
            sheet.warnings.append(f"Cells to the right of the last header were left out, from row {number}.")
            break
    return sheet


def _grids(file: str, data: bytes, options: Options) -> dict[str, Grid]:
    if data.startswith(COMPOUND):
        if _ENCRYPTED in data:
            raise refusal(file, "It is protected by a password. Save a copy without one.")
        grids, visible = xls.read(file, data, options.limits)
    elif "content.xml" in (archive := _archive(file, data, options.limits.unpacked_bytes)).namelist():
        grids, visible = ods.read(file, archive, options.limits)
    else:
        return _xlsx_grids(file, data, archive, options)
    return {name: grids[name] for name in _chosen(file, list(grids), visible, options.sheet)}


def _xlsx_grids(file: str, data: bytes, archive: zipfile.ZipFile, options: Options) -> dict[str, Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    grids: dict[str, Grid] = {}
    for name in _chosen(file, [sheet.name for sheet in sheets], visible, options.sheet):
        marks = xlsx.inspect(file, archive, name, options.limits)
        grids[name] = grid = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        options.limits.check_shape(file, len(grid), len(grid[0]) if grid else 0)
        xlsx.apply_marks(grid, marks)
    return grids


def _chosen(file: str, names: list[str], visible: list[str], wanted: str) -> list[str]:
    if not wanted:
        return visible
    if found := [name for name in names if name.casefold() == wanted.casefold()]:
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
