"""Boxes in columns, joined by arrows."""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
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
    text_width,
)

BOX_WIDTH = 156
COLUMN_GAP = 44
ROW_GAP = 12
LINE = 15
LANE = 4  # the height kept free for arrows that pass through a column


@dataclass(frozen=True)
class Box:
    key: str
    label: str
    layer: int  # columns run from the lowest layer, on the left
    note: str = ""  # a last line, for the status in words
    colour: str = ACCENT
    href: str = ""
    bold: bool = False  # for the box that the picture is about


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
    lanes, routes = _route(boxes, arrows)
    columns = _columns([*boxes, *lanes], [step for route in routes for step in pairwise(route)])
    heights = {box.key: 12 + LINE * (len(_lines(box)) + bool(box.note)) for box in boxes}
    heights |= {lane.key: LANE for lane in lanes}
    lengths = [sum(heights[box.key] + ROW_GAP for box in column) for column in columns]
    top = 28 if headings else 4
    used = len(columns) * (BOX_WIDTH + COLUMN_GAP) - COLUMN_GAP
    width = max(WIDTH, used + COLUMN_GAP)
    middles: dict[str, Point] = {}
    drawn: list[Element] = []
    for i, column in enumerate(columns):
        x, y = (
            (width - used + BOX_WIDTH) / 2 + i * (BOX_WIDTH + COLUMN_GAP),
            top + (max(lengths) - lengths[i]) / 2,
        )
        if 0 <= column[0].layer < len(headings):
            drawn.append(text(x, 15, headings[column[0].layer], "middle", MUTED, font_weight="bold"))
        for box in column:
            middles[box.key] = (x, y + heights[box.key] / 2)
            y += heights[box.key] + ROW_GAP
    drawn += [
        _arrow(arrow, [middles[key] for key in route]) for arrow, route in zip(arrows, routes, strict=True)
    ]
    drawn += [_box(box, *middles[box.key], heights[box.key]) for box in boxes]
    return picture(title, description, width, top + max(lengths), drawn)


def _check_keys(boxes: Sequence[Box], arrows: Sequence[Arrow]) -> None:
    keys = {box.key for box in boxes}
    if len(keys) < len(boxes):
        raise ValueError("Two boxes have the same key.")
    if unknown := {key for arrow in arrows for key in (arrow.source, arrow.target)} - keys:
        raise ValueError(f"No box has the key {min(unknown)!r}.")


def _route(boxes: Sequence[Box], arrows: Sequence[Arrow]) -> tuple[list[Box], list[list[str]]]:
    """The lanes, and the keys along each arrow. One drawn behind a box would seem to end there.

    Arrows to one target share their lanes.
    """
    layer_of = {box.key: box.layer for box in boxes}
    layers, routes = sorted(set(layer_of.values())), []
    lanes: dict[str, Box] = {}
    for arrow in arrows:
        start, end = layer_of[arrow.source], layer_of[arrow.target]
        crossed = sorted((n for n in layers if min(start, end) < n < max(start, end)), reverse=end < start)
        own = {key: Box(key, "", n) for n in crossed for key in [f"\0{n} {arrow.target}"]}
        lanes |= own
        routes.append([arrow.source, *own, arrow.target])
    return list(lanes.values()), routes


def _columns(boxes: Sequence[Box], steps: Sequence[tuple[str, str]]) -> list[list[Box]]:
    """Each box sits near the mean height of its neighbours on the left, which untangles most arrows."""
    neighbours = defaultdict(list)
    for source, target in steps:
        neighbours[source].append(target)
        neighbours[target].append(source)
    heights: dict[str, float] = {}
    columns = []
    for layer in sorted({box.layer for box in boxes}):
        column = [box for box in boxes if box.layer == layer]
        column.sort(key=lambda box: fmean([heights[k] for k in neighbours[box.key] if k in heights] or [0]))
        heights |= {box.key: row - (len(column) - 1) / 2 for row, box in enumerate(column)}
        columns.append(column)
    return columns


def _lines(box: Box) -> list[str]:
    """Capitals and digits are wide, so fewer of them go on a line."""
    for letters in range(22, 15, -2):
        lines = textwrap.wrap(box.label, letters, max_lines=3, placeholder="…")
        if all(text_width(line) <= BOX_WIDTH - 8 for line in lines):
            break
    return lines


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
            stroke_width=2.5 if box.bold else None,
            rx=4,
        ),
        *(
            text(x, first + LINE * i, shortened(words, BOX_WIDTH), "middle", fill)
            for i, (words, fill) in enumerate(lines)
        ),
        href=box.href,
        tooltip=f"{box.label}: {box.note}" if box.note else box.label,
    )


def _arrow(arrow: Arrow, route: Sequence[Point]) -> Element:
    source, *lanes, target = route
    # Within one column, an arrow leaves and returns on the right.
    leaves, arrives = (1 if target[0] >= source[0] else -1), (-1 if target[0] > source[0] else 1)
    half, bend = BOX_WIDTH / 2, COLUMN_GAP / 2 - 2
    tip, y2 = target[0] + arrives * half, target[1]
    x2 = tip + arrives * 7
    starts = [(x + leaves * half, y) for x, y in (source, *lanes)]
    ends = [*((x + arrives * half, y) for x, y in lanes), (x2, y2)]
    curves = [
        f"{coordinates([(xa, ya)])} C"
        + coordinates([(xa + leaves * bend, ya), (xb + arrives * bend, yb), (xb, yb)])
        for (xa, ya), (xb, yb) in zip(starts, ends, strict=True)
    ]
    dashes = "5 3" if arrow.dashed else None
    return linked(
        element(
            "path",
            d="M" + " L".join(curves),
            fill="none",
            stroke=arrow.colour,
            stroke_dasharray=dashes,
        ),
        element(
            "polygon", points=coordinates([(tip, y2), (x2, y2 - 3.5), (x2, y2 + 3.5)]), fill=arrow.colour
        ),
        tooltip=arrow.tooltip,
    )
