"""Turns the HTML of the dossier's templates into Typst source. `style.typ` gives each class its look.

All text goes in as string literals, so nothing in a record can be read as Typst. The only pictures are
those that the page itself holds, so nothing is ever fetched.
"""

import html
import re
from base64 import b64decode
from itertools import pairwise
from pathlib import Path

from lxml.html import HtmlElement, document_fromstring

from dossiers.pdf import columns

STYLE = Path(__file__).with_name("style.typ").read_text(encoding="utf-8")
# Each function of the style that takes only a body is a class.
CLASSES = set(re.findall(r"^#let ([a-z-]+)\(body\)", STYLE, re.MULTILINE))
# A link to an id, which may be in another part.
GOTO = "goto:"
PNG = "data:image/png;base64,"
HEADINGS = {"h2": 1, "h3": 2, "h4": 3}
# A cell with more characters than this may be split across pages.
LONG_CELL = 700

_SVG = re.compile(r"<svg\b.*?</svg>", re.DOTALL)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_SPACES = re.compile(r"[ \t\r\n]+")
# A code, a date or a unit, such as D1-160, which is not broken across lines.
_CODE = re.compile(r"(?<![\w-])((?=[\w-]{3,16}(?![\w-]))[A-Z0-9]+(?:-[A-Z0-9]+)+|mph/s)")
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(?:ft|s|mph|m?V|ppm|ohm)\b)")
_TOO_LONG = re.compile(rf"\S{{{columns.LONGEST_WORD + 1},}}")


def literal(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class Source:
    """`files` has `main.typ`, and each picture that it names."""

    def __init__(self, page: str, *, is_part: bool = False) -> None:
        self.files: dict[str, bytes] = {}
        self.is_part = is_part
        # An HTML parser would change the case of an SVG's attributes, so charts are set aside first.
        page = _SVG.sub(self._set_aside, _UNPRINTABLE.sub("", page))
        self.root = document_fromstring(page if "<body" in page else f"<html><body>{page}</body></html>")
        self.given = {each.get("name"): each.get("content", "") for each in self.root.iter("meta")}
        self.paper = "a4" if self.given.get("paper") == "a4" else "letter"
        self.ids = set(self.root.xpath("//@id"))
        self.placed: set[str] = set()
        main = f"{STYLE}\n#show: dossier.with({self._settings()})\n{self._inside(self.root.body)}"
        self.files["main.typ"] = main.encode()

    def _settings(self) -> str:
        given = self.given | {"title": self.root.findtext(".//title") or ""}
        names = ("title", "author", "paper", "name", "mark", "foot")
        settings = [
            f"{name}: {literal(_SPACES.sub(' ', given[name]).strip())}" for name in names if given.get(name)
        ]
        is_numbered = "numbered" in given or ("foot" in given and not self.is_part)
        return ", ".join(
            [*settings, f"numbered: {str(is_numbered).lower()}", f"whole: {str(not self.is_part).lower()}"]
        )

    def _set_aside(self, chart: re.Match[str]) -> str:
        name = f"{len(self.files)}.svg"
        self.files[name] = chart[0].encode()
        told = (re.search(f"<{tag}>(.*?)</{tag}>", chart[0], re.DOTALL) for tag in ("title", "desc"))
        words = ". ".join(html.unescape(each[1]).rstrip(".") for each in told if each) or "A chart"
        return f'<img src="{name}" alt="{html.escape(words)}.">'

    def _inside(self, element: HtmlElement) -> str:
        pieces = [self._text(element.text)]
        for child in element:
            pieces += [self._element(child) if isinstance(child.tag, str) else "", self._text(child.tail)]
        return "".join(pieces).strip()

    def _text(self, text: str | None) -> str:
        """Spaces at its ends are left as markup, where they fall away at the edge of a paragraph."""
        text = _SPACES.sub(" ", text or "")
        if not (words := text.strip(" ")):
            return text
        pieces = _CODE.split(_BEFORE_A_UNIT.sub("\u00a0", _TOO_LONG.sub(_breakable, words)))
        inner = "".join(
            f"#box({literal(piece)});" if place % 2 else f"#{literal(piece)};"
            for place, piece in enumerate(pieces)
            if piece
        )
        return " " * text.startswith(" ") + inner + " " * text.endswith(" ")

    def _element(self, element: HtmlElement) -> str:
        return _styled(element, self._bare(element))

    def _bare(self, element: HtmlElement) -> str:
        match element.tag:
            case "table":
                return self._table(element)
            case "dl":
                cells = (f"[{self._cell(each)}]," for each in element.iterchildren("dt", "dd"))
                return f"#facts({''.join(cells)});"
            case "ul" | "ol":
                return f"#list({''.join(f'[{self._inside(each)}],' for each in element.iterchildren('li'))});"
            case "img":
                return self._picture(element)
            case "div" | "section" if not element.get("class"):
                return f"#parbreak();{self._anchor(element)}{self._inside(element)}#parbreak();"
            case "br":
                return "#linebreak();"
            case "style" | "script" | "link":
                return ""
        inside = self._anchor(element) + self._inside(element)
        match element.tag:
            case "h1":
                return f"#title[{inside}];"
            case "h2" | "h3" | "h4":
                return self._heading(element, inside)
            case "p":
                return f"#par[{inside}];" if inside else ""
            case "b":
                return f"#strong[{inside}];"
            case "a":
                return self._link(element, inside)
            case "figure":
                return f"#chart[{inside}];"
            case "figcaption":
                return f"#caption[{inside}];"
        return inside

    def _anchor(self, element: HtmlElement) -> str:
        name = element.get("id")
        if not name or name in self.placed:
            return ""
        self.placed.add(name)
        return f"#anchor({literal(name)});"

    def _heading(self, element: HtmlElement, inside: str) -> str:
        level, words = HEADINGS[element.tag], " ".join(element.text_content().split())
        if element.tag == "h4" or "minor" in element.classes:
            return f"#minor-heading({level})[{inside}];"
        return f"#heading(level: {level})[#bookmark({level}, {literal(words)});{inside}];"

    def _link(self, element: HtmlElement, inside: str) -> str:
        """A dossier leads nowhere but to itself. An entry of the contents is followed by its page."""
        address, page = element.get("href", ""), element.get("data-page")
        if not address.startswith(GOTO):
            return inside
        name = address.removeprefix(GOTO)
        if self.is_part:
            target, number = literal(address), literal(page or "")
        elif name in self.ids:
            target, number = f"label({literal('id:' + name)})", f"page-of({literal(name)})"
        else:
            return inside
        return f"#link({target})[{inside}];" if page is None else f"#entry({target}, {number})[{inside}];"

    def _picture(self, element: HtmlElement) -> str:
        name, words = element.get("src", ""), literal(element.get("alt") or "A picture")
        if name in self.files:
            return f"#drawing({literal(name)}, {words});"
        if name.startswith(PNG):
            self.files["logo.png"] = b64decode(name.removeprefix(PNG))
            return f'#logo("logo.png", {words});'
        return ""

    def _cell(self, cell: HtmlElement) -> str:
        return _styled(cell, self._inside(cell))

    def _table(self, table: HtmlElement) -> str:
        rows = list(table.iter("tr"))
        if not rows:
            return ""
        fitted = columns.fit(rows, is_small=bool({"sheet", "records"}.intersection(table.classes)))
        aligned = ["right" if "number" in cell.classes else "left" for cell in rows[0]]
        is_even = "figures" in table.classes
        widths = "".join("1fr," if is_even else f"{each:.1f}fr," for each in fitted.widths)
        # Text that follows a number would otherwise seem to be part of it.
        set_off = {place for place, pair in enumerate(pairwise(aligned), 1) if pair == ("right", "left")}
        cells = "\n".join(self._row(row, set_off) for row in rows)
        made = f"#table(columns: ({widths}), align: ({','.join(aligned)},), {cells});"
        return made if fitted.scale == 1 else f"#text(size: {fitted.scale:.2f}em)[{made}];"

    def _row(self, row: HtmlElement, set_off: set[int]) -> str:
        is_header, is_group = row.getparent().tag == "thead", "group" in row.classes
        anchor, cells = self._anchor(row), []
        is_long = len(row.text_content()) > LONG_CELL
        for place, cell in enumerate(row.iterchildren("td", "th")):
            options = ["breakable: true"] * is_long + ["inset: (left: 4mm)"] * (place in set_off)
            if span := cell.get("colspan"):
                options.append(f"colspan: {int(span)}")
            if is_header or is_group:
                options += ["fill: shade", "align: bottom"]
            elif shade := cell.get("data-shade"):
                options.append(f"fill: shade-of({literal(shade)})")
            body, anchor = anchor + self._cell(cell), ""
            body = f"#strong[{body}];" if is_header else body
            cells.append(f"table.cell({', '.join(options)})[{body}]," if options else f"[{body}],")
        if is_header or is_group:
            return f"table.header(level: {1 if is_header else 2}, {''.join(cells)}),"
        return "".join(cells)


def _styled(element: HtmlElement, inside: str) -> str:
    classes = element.get("class", "").split()
    if "status" in classes:
        return f"#status({literal(classes[-1])})[{inside}];"
    for name in classes:
        if name in CLASSES:
            inside = f"#{name}[{inside}];"
    return inside


def _breakable(word: re.Match[str]) -> str:
    """With zero-width spaces, so that it cannot run out of its column. A hash is left whole, to be copied."""
    if re.fullmatch(r"[0-9a-f]{64}", word[0]):
        return word[0]
    step = columns.LONGEST_WORD
    return "\u200b".join(word[0][start : start + step] for start in range(0, len(word[0]), step))
