"""Reads XLS with xlrd, which keeps the errors and number formats that calamine drops."""

import io
from datetime import time
from typing import TYPE_CHECKING

from tabular.cells import Failed
from tabular.formats import is_telling, shown
from tabular.grids import Grid, Merge
from tabular.limits import Limits

if TYPE_CHECKING:
    from xlrd.sheet import Cell, Sheet


def read(file: str, data: bytes, limits: Limits) -> tuple[dict[str, Grid], list[str]]:
    """Every sheet's cells by name, and the names of the visible sheets."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    codes = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]
    formats = [code if is_telling(code) else "" for code in codes]
    striking = {at for at, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out}

    def bare(cell: "Cell") -> object:
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype != xlrd.XL_CELL_DATE:
            return cell.value
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.value < 1:
            return moment.time()
        return moment.date() if moment.time() == time.min else moment

    def value(cell: "Cell") -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Failed(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        return shown(bare(cell), formats[cell.xf_index]) if formats[cell.xf_index] else bare(cell)

    def grid(sheet: "Sheet") -> Grid:
        rows = list(sheet.get_rows())
        return Grid(
            [[*map(value, row), *[""] * (sheet.ncols - len(row))] for row in rows],
            [Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells],
            {at for at, row in sheet.rowinfo_map.items() if row.hidden},
            {at for at, row in enumerate(rows) if any(c.xf_index in striking and c.value for c in row)},
            bool(book.datemode),
        )

    limits.check_shape(file, sum(sheet.nrows for sheet in book), max(sheet.ncols for sheet in book))
    return {sheet.name: grid(sheet) for sheet in book}, [sheet.name for sheet in book if not sheet.visibility]
