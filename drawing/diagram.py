"""Boxes in columns, joined by arrows."""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from drawing.palette import ACCENT, INK, MUTED, tint
from drawing.svg import (
    WIDTH,
    Element,
    Point,
    Svg,
    coordinates,
    element,
    empty_picture,
    linked,
    picture,
    rect,
    shortened,
    text,
)

BOX_WIDTH = 156
COLUMN_GAP = 44
ROW_GAP = 12
LINE = 15


@dataclass(frozen=True)
class Box:
    key: str
    label: str
    layer: int  # columns run from the lowest layer, on the left
    note: str = ""  # a last line, for the status in words
    colour: str = ACCENT
    href: str = ""


@dataclass(frozen=True)
class Arrow:
    source: str
    target: str
    tooltip: str = ""
    colour: str = MUTED
    dashed: bool = False


def diagram(
    title: str,
    description: str,
    boxes: Sequence[Box],
    arrows: Sequence[Arrow],
    *,
    headings: Sequence[str] = (),
) -> Svg:
    """`headings[n]` stands over layer n. Layers with no box are left out."""
    if not boxes:
        return empty_picture(title, description, WIDTH)
    _check_keys(boxes, arrows)
    columns = _columns(boxes, arrows)
    box_height = 12 + LINE * max(len(_lines(box)) + bool(box.note) for box in boxes)
    pitch, top = box_height + ROW_GAP, 28 if headings else 4
    rows = max(map(len, columns))
    used = len(columns) * (BOX_WIDTH + COLUMN_GAP) - COLUMN_GAP
    width = max(WIDTH, used + COLUMN_GAP)
    middles: dict[str, Point] = {}
    drawn: list[Element] = []
    for i, column in enumerate(columns):
        x = (width - used + BOX_WIDTH) / 2 + i * (BOX_WIDTH + COLUMN_GAP)
        if 0 <= column[0].layer < len(headings):
            drawn.append(text(x, 15, headings[column[0].layer], "middle", MUTED, font_weight="bold"))
        for row, box in enumerate(column):
            middles[box.key] = (x, top + box_height / 2 + pitch * (row + (rows - len(column)) / 2))
    drawn += [_arrow(arrow, middles[arrow.source], middles[arrow.target]) for arrow in arrows]
    drawn += [_box(box, *middles[box.key], box_height) for column in columns for box in column]
    return picture(title, description, width, top + rows * pitch, drawn)


def _check_keys(boxes: Sequence[Box], arrows: Sequence[Arrow]) -> None:
    keys = {box.key for box in boxes}
    if len(keys) < len(boxes):
        raise ValueError("Two boxes have the same key.")
    if unknown := {key for arrow in arrows for key in (arrow.source, arrow.target)} - keys:
        raise ValueError(f"No box has the key {min(unknown)!r}.")


def _columns(boxes: Sequence[Box], arrows: Sequence[Arrow]) -> list[list[Box]]:
    """Each box sits near the mean height of its neighbours on the left, which untangles most arrows."""
    neighbours = defaultdict(list)
    for arrow in arrows:
        neighbours[arrow.source].append(arrow.target)
        neighbours[arrow.target].append(arrow.source)
    heights: dict[str, float] = {}
    columns = []
    for layer in sorted({box.layer for box in boxes}):
        column = [box for box in boxes if box.layer == layer]
        column.sort(key=lambda box: fmean([heights[k] for k in neighbours[box.key] if k in heights] or [0]))
        heights |= {box.key: row - (len(column) - 1) / 2 for row, box in enumerate(column)}
        columns.append(column)
    return columns


def _lines(box: Box) -> list[str]:
    return textwrap.wrap(box.label, 22, max_lines=3, placeholder="…")


def _box(box: Box, x: float, y: float, height: float) -> Element:
    lines = [(words, INK) for words in _lines(box)] + ([(box.note, box.colour)] if box.note else [])
    first = y + 4 - LINE * (len(lines) - 1) / 2
    return linked(
        rect(
            x - BOX_WIDTH / 2,
            y - height / 2,
            BOX_WIDTH,
            height,
            tint(box.colour, 0.07),
            stroke=box.colour,
            rx=4,
        ),
        *(
            text(x, first + LINE * i, shortened(words, BOX_WIDTH), "middle", fill)
            for i, (words, fill) in enumerate(lines)
        ),
        href=box.href,
        tooltip=f"{box.label}: {box.note}" if box.note else box.label,
    )


def _arrow(arrow: Arrow, source: Point, target: Point) -> Element:
    # Within one column, an arrow leaves and returns on the right.
    leaves, arrives = (1 if target[0] >= source[0] else -1), (-1 if target[0] > source[0] else 1)
    (x1, y1), (tip, y2) = (
        (source[0] + leaves * BOX_WIDTH / 2, source[1]),
        (target[0] + arrives * BOX_WIDTH / 2, target[1]),
    )
    x2, bend = tip + arrives * 7, COLUMN_GAP / 2 - 2
    curve = coordinates([(x1 + leaves * bend, y1), (x2 + arrives * bend, y2), (x2, y2)])
    dashes = "5 3" if arrow.dashed else None
    return linked(
        element(
            "path",
            d=f"M{coordinates([(x1, y1)])} C{curve}",
            fill="none",
            stroke=arrow.colour,
            stroke_dasharray=dashes,
        ),
        element(
            "polygon", points=coordinates([(tip, y2), (x2, y2 - 3.5), (x2, y2 + 3.5)]), fill=arrow.colour
        ),
        tooltip=arrow.tooltip,
    )
