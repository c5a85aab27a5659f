"""What an XLSX sheet shows but its bare values lose: errors, percentages and the zeros of ids."""

import re
import zipfile
from typing import Any
from xml.etree import ElementTree

from tabular.cells import Failed, Shown
from tabular.limits import Limits

UNCALCULATED = "#UNCALCULATED!"
_BUILT_IN = {"2": "0.00", "9": "0%", "10": "0.00%"}
_FIXED = re.compile(r"(0+)(?:\.(0+))?")
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FILLED = re.compile(rb"""[<:]c\s(?:[^>]*?\s)?r=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_VALUE = re.compile(rb"[<:]v>([^<]+)<")
_SUSPECT = re.compile(rb"""t=["']e["']|[<:]f[ >]""")
_REFERENCE = re.compile(rb"([A-Z]+)(\d+)")

# By row and column from zero: an error such as #N/A, or the number format.
Marks = dict[tuple[int, int], str]


def inspect(file: str, archive: zipfile.ZipFile, name: str, limits: Limits) -> Marks:
    """Also refuses a sheet whose cells lie so far apart that the space between them would fill the memory."""
    xml = archive.read(_path(archive, name))
    letters, last_row = set(), 0
    for cell in _FILLED.finditer(xml):
        letters.add(cell[1])
        last_row = max(last_row, int(cell[2]))
    limits.check_shape(file, last_row, max(map(_column, letters), default=0) + 1)
    formats = _telling_formats(archive)
    marks: Marks = {}
    for cell in _CELL.finditer(xml) if formats or _SUSPECT.search(xml) else ():
        attributes, value = dict(_ATTRIBUTE.findall(cell[1])), _VALUE.search(cell[2])
        if attributes.get(b"t") == b"e":
            mark = value[1].decode() if value else "#N/A"
        elif not value and attributes.get(b"t") != b"str" and _SUSPECT.search(cell[2]):
            mark = UNCALCULATED
        else:
            mark = formats.get(attributes.get(b"s", b"0"), "")
        if mark and (place := _REFERENCE.fullmatch(attributes.get(b"r", b""))):
            marks[int(place[2]) - 1, _column(place[1])] = mark
    return marks


def apply_marks(grid: list[list[Any]], marks: Marks) -> None:
    for (row, column), mark in marks.items():
        if row < len(grid) and column < len(grid[row]):
            grid[row][column] = Failed(mark) if mark.startswith("#") else shown(grid[row][column], mark)


def telling_format(code: str) -> str:
    """The gist of a number format that changes how a number reads, else ""."""
    code = re.sub(r'"[^"]*"|\\.|[_*].|\[[^]]*\]', "", code).partition(";")[0].strip()
    return "%" if "%" in code else code if _FIXED.fullmatch(code) and code != "0" else ""


def shown(value: Any, code: str) -> Any:
    if not isinstance(value, int | float) or isinstance(value, bool):
        return value
    if fixed := _FIXED.fullmatch(code):
        text = f"{value:0{len(code)}.{len(fixed[2] or '')}f}"
        return Shown(value, text) if float(text) == value else value
    return Shown(value, f"{value * 100:.15g}%")


def _telling_formats(archive: zipfile.ZipFile) -> dict[bytes, str]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    custom = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = _BUILT_IN | {each.get("numFmtId", ""): each.get("formatCode", "") for each in custom}
    used = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index: gist for index, code in enumerate(used) if (gist := telling_format(code))}


def _path(archive: zipfile.ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    attributes = {sheet.get("name"): sheet.attrib for sheet in sheets}[name]
    link = [value for key, value in attributes.items() if key.endswith("}id")].pop()
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {each.get("Id"): each.attrib["Target"] for each in links}[link]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - 64
    return number - 1
