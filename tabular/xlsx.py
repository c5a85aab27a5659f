"""What an XLSX sheet shows but its bare values lose: errors, number formats, merges, marks and comments."""

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from typing import Self
from xml.etree import ElementTree

from tabular.cells import Failed
from tabular.formats import is_telling, shown
from tabular.grids import Grid, Merge
from tabular.limits import Limits

UNCALCULATED = "#UNCALCULATED!"
_BUILT_IN = {"2": "0.00", "9": "0%", "10": "0.00%", "17": "mmm-yy", "20": "h:mm"}
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FILLED = re.compile(rb"""[<:]c\s(?:[^>]*?\s)?r=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_VALUE = re.compile(rb"[<:]v>([^<]+)<")
_SUSPECT = re.compile(rb"""t=["']e["']|[<:]f[ >]""")
_REFERENCE = re.compile(rb"([A-Z]+)(\d+)")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""")
_HIDDEN_ROW = re.compile(rb"""[<:]row\s([^>]*hidden=["'](?:1|true)[^>]*)""")
_COLOR = re.compile(r"(?:[0-9A-F]{2})?([0-9A-F]{6})", re.IGNORECASE)
# The fill of Excel's style "Bad", and red in its old palette.
_PINK, _INDEXED_RED = "FFC7CE", ("2", "10")
_LONGEST_COMMENT = 200
_FROM_1904 = re.compile(rb"""date1904=["'](1|true)""")


@dataclass
class Styles:
    """By the number of a style: the formats that change how a cell reads, and those that mark it."""

    from_1904: bool
    formats: dict[bytes, str] = field(default_factory=dict)
    striking: set[bytes] = field(default_factory=set)
    reddening: set[bytes] = field(default_factory=set)

    @classmethod
    def of(cls, archive: zipfile.ZipFile) -> Self:
        styles = cls(bool(_FROM_1904.search(archive.read("xl/workbook.xml"))))
        if "xl/styles.xml" not in archive.namelist():
            return styles
        root = ElementTree.fromstring(archive.read("xl/styles.xml"))
        custom = root.iterfind("{*}numFmts/{*}numFmt")
        codes = _BUILT_IN | {each.get("numFmtId", ""): each.get("formatCode", "") for each in custom}
        strikes = [font.find("{*}strike") for font in root.iterfind("{*}fonts/{*}font")]
        struck = {
            str(at)
            for at, each in enumerate(strikes)
            if each is not None and each.get("val") not in ("0", "false")
        }
        red_fonts = _red_ones(root.findall("{*}fonts/{*}font"), "{*}color")
        red_fills = _red_ones(root.findall("{*}fills/{*}fill"), "{*}patternFill/{*}fgColor")
        for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            if is_telling(code := codes.get(style.get("numFmtId", ""), "")):
                styles.formats[b"%d" % index] = code
            if style.get("fontId") in struck:
                styles.striking.add(b"%d" % index)
            if style.get("fontId") in red_fonts or style.get("fillId") in red_fills:
                styles.reddening.add(b"%d" % index)
        return styles


def _red_ones(elements: list[ElementTree.Element], path: str) -> set[str]:
    colors = (element.find(path) for element in elements)
    return {str(at) for at, color in enumerate(colors) if color is not None and _is_red(color)}


def _is_red(color: ElementTree.Element) -> bool:
    if not (written := _COLOR.fullmatch(color.get("rgb", ""))):
        return color.get("indexed") in _INDEXED_RED
    red, green, blue = bytes.fromhex(written[1])
    return written[1].upper() == _PINK or (red >= 150 and 2 * max(green, blue) < red)


def comments_on(archive: zipfile.ZipFile, name: str) -> list[tuple[int, str]]:
    """Each with the index of its row."""
    folder, sheet = posixpath.split(_path(archive, name))
    if (links := f"{folder}/_rels/{sheet}.rels") not in archive.namelist():
        return []
    found = []
    for link in ElementTree.fromstring(archive.read(links)):
        part = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        if not link.get("Type", "").endswith("/comments") or part not in archive.namelist():
            continue
        for comment in ElementTree.fromstring(archive.read(part)).iterfind("{*}commentList/{*}comment"):
            if place := _REFERENCE.fullmatch(comment.get("ref", "").encode()):
                text = " ".join("".join(comment.itertext()).split())
                found.append((int(place[2]) - 1, text[:_LONGEST_COMMENT]))
    return found


def checked_xml(file: str, archive: zipfile.ZipFile, name: str, limits: Limits) -> bytes:
    """Refuses a sheet whose cells lie so far apart that the space between them would fill the memory."""
    xml = archive.read(_path(archive, name))
    letters, last_row = set(), 0
    for cell in _FILLED.finditer(xml):
        letters.add(cell[1])
        last_row = max(last_row, int(cell[2]))
    limits.check_shape(file, last_row, max(map(_column, letters), default=0) + 1)
    return xml


def as_shown(cells: list[list[object]], xml: bytes, styles: Styles) -> Grid:
    grid = Grid(cells, counts_from_1904=styles.from_1904)
    for left, top, right, bottom in _MERGE.findall(xml):
        grid.merges.append(Merge(int(top) - 1, _column(left), int(bottom) - 1, _column(right)))
    for row in _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else ():
        grid.hidden.add(int(dict(_ATTRIBUTE.findall(row)).get(b"r", 0)) - 1)
    is_styled = styles.formats or styles.striking or styles.reddening
    for cell in _CELL.finditer(xml) if is_styled or _SUSPECT.search(xml) else ():
        _mark(grid, dict(_ATTRIBUTE.findall(cell[1])), cell[2], styles)
    return grid


def _mark(grid: Grid, attributes: dict[bytes, bytes], content: bytes, styles: Styles) -> None:
    place = _REFERENCE.fullmatch(attributes.get(b"r", b""))
    if not place:
        return
    row, column = int(place[2]) - 1, _column(place[1])
    if row >= len(grid.cells) or column >= len(grid.cells[row]):
        return
    style, value = attributes.get(b"s", b"0"), _VALUE.search(content)
    if attributes.get(b"t") == b"e":
        grid.cells[row][column] = Failed(value[1].decode() if value else "#N/A")
    elif not value and attributes.get(b"t") != b"str" and _SUSPECT.search(content):
        grid.cells[row][column] = Failed(UNCALCULATED)
    elif style in styles.formats:
        grid.cells[row][column] = shown(grid.cells[row][column], styles.formats[style])
    if style in styles.striking and grid.cells[row][column] != "":
        grid.struck.add(row)
    if style in styles.reddening and grid.cells[row][column] != "":
        grid.red.add(row)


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
