"""Reads ODS directly, to count repeated rows before they are laid out and to keep what each cell shows."""

import re
import zipfile
from datetime import date, datetime
from xml.etree.ElementTree import Element, iterparse

from tabular.cells import SPREADSHEET_ERROR, Failed, Month, Shown, Worded, spelled
from tabular.grids import Grid, Merge
from tabular.limits import Limits

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_DIGITS = re.compile(r"[0-9]+(\.[0-9]+)?")
_WORDED = re.compile(r"[^0-9.,\s'’()+\-−eE/#$€£]|[0-9][+-][0-9]|^[eE]")
_ROUNDED = re.compile(r"([^0-9]*)([0-9][0-9.,]*)([^0-9]*2?)")
_MONTH_ONLY = re.compile(r"[^\W\d]+\.?[ /-](\d\d|\d{4})|\d\d?[/-]\d{4}|\d{4}-\d\d")
_MOST_SPACES = 1000


def read(file: str, archive: zipfile.ZipFile, limits: Limits) -> tuple[dict[str, Grid], list[str]]:
    """Every sheet's cells by name, and the names of the visible sheets."""
    grids, visible, hiding_styles = {}, [], set()
    grid: list[list[object]] = []
    sheet, from_1904 = Grid(grid), False
    empty_rows = width = earlier_cells = 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table-row":
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if row := _row(file, element, limits):
                width = max(width, len(row))
                limits.check_shape(file, len(grid) + empty_rows + repeats + earlier_cells // width, width)
                first = len(grid) + empty_rows
                sheet.merges += _merges(element, first)
                if element.get(f"{_TABLE}visibility", "visible") != "visible":
                    sheet.hidden.update(range(first, first + repeats))
                grid += [[] for _ in range(empty_rows)] + [list(row) for _ in range(repeats)]
            empty_rows = 0 if row else empty_rows + repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            name = element.get(f"{_TABLE}name", "")
            sheet.cells = [row + [""] * (width - len(row)) for row in grid]
            sheet.counts_from_1904 = from_1904
            grids[name] = sheet
            if element.get(f"{_TABLE}style-name") not in hiding_styles:
                visible.append(name)
            earlier_cells += len(grid) * width
            grid, empty_rows, width = [], 0, 0
            sheet = Grid(grid)
        elif element.tag == f"{_TABLE}null-date":
            from_1904 = element.get(f"{_TABLE}date-value", "").startswith("1904")
        elif element.tag == f"{_STYLE}style" and any(
            part.get(f"{_TABLE}display") == "false" for part in element
        ):
            hiding_styles.add(element.get(f"{_STYLE}name"))
    return grids, visible


def _merges(row: Element, index: int) -> list[Merge]:
    merges, column = [], 0
    for cell in row:
        rows, columns = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if rows * columns > 1:
            merges.append(Merge(index, column, index + rows - 1, column + columns - 1))
        column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
    return merges


def _row(file: str, element: Element, limits: Limits) -> list[object]:
    """Without its trailing empty cells, which a spreadsheet repeats to the edge of the sheet."""
    row: list[object] = []
    gap = 0
    for cell in element:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        value = _value(cell)
        if value != "":
            limits.check_shape(file, 1, len(row) + gap + repeats)
            row += [""] * gap + [value] * repeats
        gap = gap + repeats if value == "" else 0
    return row


def _value(cell: Element) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    text = "\n".join(_text(paragraph) for paragraph in cell.iterfind(f"{_TEXT}p"))
    if SPREADSHEET_ERROR.fullmatch(text) and cell.get(f"{_TABLE}formula"):
        return Failed(text)
    if kind in ("float", "currency", "percentage"):
        number = float(cell.attrib[f"{_OFFICE}value"])
        if kind == "percentage":
            return Shown(number, f"{number * 100:.15g}%")
        if kind == "float" and _WORDED.search(text):
            return Worded(number, _unrounded(text, number))
        return Shown(number, text) if _DIGITS.fullmatch(text) and float(text) == number else number
    if kind == "date":
        written = cell.attrib[f"{_OFFICE}date-value"]
        if _MONTH_ONLY.fullmatch(text) and written[8:10] == "01":
            return Month.fromisoformat(written[:10])
        return datetime.fromisoformat(written) if "T" in written else date.fromisoformat(written)
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    return cell.get(f"{_OFFICE}string-value") or text


def _unrounded(text: str, number: float) -> str:
    """The cell's text, with the stored number in place of one that was rounded for show."""
    found = _ROUNDED.fullmatch(text)
    if not found or (_DIGITS.fullmatch(found[2]) and float(found[2]) == abs(number)):
        return text
    figures = re.sub("[.,]", "", found[2])
    for places in range(len(figures)):
        if abs(int(figures) - abs(number) * 10**places) <= 0.5:
            return f"{found[1]}{spelled(abs(number))}{found[3]}"
    return text


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    own = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
