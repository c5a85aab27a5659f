"""Reads XLS with xlrd, which keeps the errors and number formats that calamine drops."""

import io
from datetime import time
from typing import Any

from tabular.cells import Failed
from tabular.limits import Limits
from tabular.xlsx import shown, telling_format


def read(file: str, data: bytes, limits: Limits) -> tuple[dict[str, list[list[Any]]], list[str]]:
    """Every sheet's cells by name, and the names of the visible sheets."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    formats = [telling_format(book.format_map[style.format_key].format_str or "") for style in book.xf_list]

    def value(cell: Any) -> Any:
        match cell.ctype:
            case xlrd.XL_CELL_ERROR:
                return Failed(xlrd.error_text_from_code.get(cell.value, "#N/A"))
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_DATE:
                moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
                return (
                    moment.time()
                    if cell.value < 1
                    else moment.date()
                    if moment.time() == time.min
                    else moment
                )
        return shown(cell.value, formats[cell.xf_index]) if formats[cell.xf_index] else cell.value

    limits.check_shape(file, sum(sheet.nrows for sheet in book), max(sheet.ncols for sheet in book))
    grids = {
        sheet.name: [[*map(value, row), *[""] * (sheet.ncols - len(row))] for row in sheet.get_rows()]
        for sheet in book
    }
    return grids, [sheet.name for sheet in book if not sheet.visibility]
