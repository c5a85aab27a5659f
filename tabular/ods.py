"""Reads ODS directly, to count repeated rows before they are laid out and to keep what each cell shows."""

import re
import zipfile
from datetime import date, datetime
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from tabular.cells import SPREADSHEET_ERROR, Failed, Shown
from tabular.limits import Limits

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_DIGITS = re.compile(r"[0-9]+(\.[0-9]+)?")
_MOST_SPACES = 1000


def read(file: str, archive: zipfile.ZipFile, limits: Limits) -> tuple[dict[str, list[list[Any]]], list[str]]:
    """Every sheet's cells by name, and the names of the visible sheets."""
    grids, visible, hiding_styles = {}, [], set()
    grid: list[list[Any]] = []
    empty_rows = width = earlier_cells = 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table-row":
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if row := _row(file, element, limits):
                width = max(width, len(row))
                limits.check_shape(file, len(grid) + empty_rows + repeats + earlier_cells // width, width)
                grid += [[] for _ in range(empty_rows)] + [list(row) for _ in range(repeats)]
            empty_rows = 0 if row else empty_rows + repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            name = element.get(f"{_TABLE}name", "")
            grids[name] = [row + [""] * (width - len(row)) for row in grid]
            if element.get(f"{_TABLE}style-name") not in hiding_styles:
                visible.append(name)
            earlier_cells += len(grid) * width
            grid, empty_rows, width = [], 0, 0
        elif element.tag == f"{_STYLE}style" and any(
            part.get(f"{_TABLE}display") == "false" for part in element
        ):
            hiding_styles.add(element.get(f"{_STYLE}name"))
    return grids, visible


def _row(file: str, element: Element, limits: Limits) -> list[Any]:
    """Without its trailing empty cells, which a spreadsheet repeats to the edge of the sheet."""
    row: list[Any] = []
    gap = 0
    for cell in element:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        value = _value(cell)
        if value != "":
            limits.check_shape(file, 1, len(row) + gap + repeats)
            row += [""] * gap + [value] * repeats
        gap = gap + repeats if value == "" else 0
    return row


def _value(cell: Element) -> Any:
    kind = cell.get(f"{_OFFICE}value-type")
    text = "\n".join(_text(paragraph) for paragraph in cell.iterfind(f"{_TEXT}p"))
    if SPREADSHEET_ERROR.fullmatch(text) and cell.get(f"{_TABLE}formula"):
        return Failed(text)
    if kind in ("float", "currency", "percentage"):
        number = float(cell.attrib[f"{_OFFICE}value"])
        if kind == "percentage":
            return Shown(number, f"{number * 100:.15g}%")
        return Shown(number, text) if _DIGITS.fullmatch(text) and float(text) == number else number
    if kind == "date":
        written = cell.attrib[f"{_OFFICE}date-value"]
        return datetime.fromisoformat(written) if "T" in written else date.fromisoformat(written)
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    return cell.get(f"{_OFFICE}string-value") or text


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    own = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
