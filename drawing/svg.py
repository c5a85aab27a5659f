"""The element builder. Everything drawn passes through it, so escaping happens in one place."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from html import escape

from drawing.palette import INK, MUTED

WIDTH = 720
FONT_SIZE = 12
FONTS = "Arial, 'Liberation Sans', Helvetica, sans-serif"

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PLAIN_LINK = re.compile(r"https?://|[/#?]", re.IGNORECASE)

Attribute = str | float | None
Point = tuple[float, float]


class Svg(str):
    """Finished markup. Templates insert it as it is, with no `|safe`."""

    def __html__(self) -> str:
        return self


# Not frozen, which would double the time that each takes to make.
@dataclass(slots=True, unsafe_hash=True)
class Element:
    markup: str


def element(tag: str, *children: Element | str | None, **attributes: Attribute) -> Element:
    """Text children are escaped, `stroke_width` becomes `stroke-width`, and None is left out."""
    if tag in ("script", "style", "foreignObject"):
        raise ValueError(f"A picture cannot hold a {tag} element.")
    written = "".join([_attribute(name, value) for name, value in attributes.items() if value is not None])
    inside = "".join([c.markup if isinstance(c, Element) else _escaped(c) for c in children if c is not None])
    return Element(f"<{tag}{written}>{inside}</{tag}>" if inside else f"<{tag}{written}/>")


def picture(
    title: str, description: str, width: float, height: float, children: Iterable[Element | None]
) -> Svg:
    """A whole picture, which fills the width of its container."""
    body = element("g", *children)
    root = element(
        "svg",
        element("title", title),
        element("desc", description) if description else None,
        body,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {_number(width)} {_number(height)}",
        width="100%",
        class_="chart",
        # Screen readers skip the inside of an image, which would hide its links.
        role="group" if "<a " in body.markup else "img",
        aria_label=title,
        font_family=FONTS,
        font_size=FONT_SIZE,
    )
    return Svg(root.markup)


def empty_picture(title: str, description: str, width: float) -> Svg:
    return picture(title, description, width, 48, [text(width / 2, 28, "No data to draw", "middle", MUTED)])


def text(
    x: float, y: float, words: str, anchor: str = "start", fill: str = INK, **attributes: Attribute
) -> Element:
    return element("text", words, x=x, y=y, text_anchor=anchor, fill=fill, **attributes)


def line(x1: float, y1: float, x2: float, y2: float, stroke: str, **attributes: Attribute) -> Element:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke, **attributes)


def rect(x: float, y: float, width: float, height: float, fill: str, **attributes: Attribute) -> Element:
    return element("rect", x=x, y=y, width=width, height=height, fill=fill, **attributes)


def coordinates(points: Iterable[Point]) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)


def linked(*children: Element | None, href: str = "", tooltip: str = "") -> Element:
    """A group with an optional link and an optional tooltip."""
    title = element("title", tooltip) if tooltip else None
    if href:
        return element("a", title, *children, href=href, aria_label=tooltip or None)
    return element("g", title, *children)


@lru_cache(2000)
def text_width(words: str) -> float:
    """A generous estimate: the reader's font is not known here."""
    return sum(3.9 if c in " .,:;'|!ijlt()-" else 8.6 if c.isupper() or c in "mw%" else 7.0 for c in words)


def shortened(words: str, room: float) -> str:
    if text_width(words) <= room:
        return words
    words = words[: max(0, int(room / 3.9))]
    while words and text_width(words + "…") > room:
        words = words[:-1]
    return words.rstrip() + "…" if words else ""


# The marks of a picture share their colors and sizes, and few rows and columns.
@lru_cache(4000)
def _attribute(name: str, value: str | float) -> str:
    if _name(name) == "href" and not _PLAIN_LINK.match(str(value)):
        raise ValueError(f"A link must start with /, #, ?, http:// or https://, not {value!r}.")
    return f' {_name(name)}="{_escaped(value) if isinstance(value, str) else _number(value)}"'


@cache
def _name(keyword: str) -> str:
    name = keyword.rstrip("_").replace("_", "-")
    if name == "style" or name.startswith("on"):
        raise ValueError(f"A content security policy would block the attribute {name}.")
    return name


def _escaped(words: str) -> str:
    words = str(words)
    return escape(words if words.isprintable() else _NOT_XML.sub("\ufffd", words))


def _number(value: float) -> str:
    if not math.isfinite(value):
        raise ValueError(f"Cannot draw at {value}.")
    return f"{value:.2f}".rstrip("0").rstrip(".")
