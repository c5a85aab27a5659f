"""Lanes of spans and marks over a shared axis, usually time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from drawing.axes import Scale, Value, bottom_axis
from drawing.legend import SHAPES, Key, legend, marker
from drawing.palette import ACCENT, INK, PAPER, RULE, tint
from drawing.svg import (
    WIDTH,
    Element,
    Svg,
    element,
    empty_picture,
    line,
    linked,
    picture,
    rect,
    shortened,
    text,
    text_width,
)


@dataclass(frozen=True)
class Span:
    """None for `start` or `end` runs to the edge of the chart."""

    start: Value | None
    end: Value | None
    label: str = ""
    colour: str = ACCENT
    href: str = ""
    tooltip: str = ""
    dashed: bool = False  # sets a span apart without colour


@dataclass(frozen=True)
class Mark:
    """Marks with the same label share a shape and an entry in the legend."""

    at: Value
    label: str = ""
    colour: str = INK
    href: str = ""
    tooltip: str = ""


@dataclass(frozen=True)
class Lane:
    label: str
    spans: Sequence[Span] = ()
    marks: Sequence[Mark] = ()
    href: str = ""


def lane_chart(
    title: str,
    description: str,
    lanes: Sequence[Lane],
    *,
    start: Value | None = None,
    end: Value | None = None,
    axis_label: str = "",
    lane_height: float = 28,
    width: float = WIDTH,
) -> Svg:
    """Shows from `start` to `end`, or all that there is. Give `end` (today, say) if a span is still open."""
    values = [v for lane in lanes for s in lane.spans for v in (s.start, s.end) if v is not None]
    values += [mark.at for lane in lanes for mark in lane.marks]
    values += [v for v in (start, end) if v is not None]
    if not lanes or not values:
        return empty_picture(title, description, width)
    left = min(width / 4, max(text_width(lane.label) for lane in lanes)) + 16
    order = Scale(values, 0, 1).number
    window = [
        min(values, key=order) if start is None else start,
        max(values, key=order) if end is None else end,
    ]
    across = Scale(window, left, width - 20)
    bottom = 4 + lane_height * len(lanes)

    colours = {mark.label: mark.colour for lane in lanes for mark in lane.marks}
    shapes = {label: SHAPES[i % len(SHAPES)] for i, label in enumerate(colours)}
    keys = [Key(name, partial(marker, shapes[name], colour=c)) for name, c in colours.items() if name]
    key_top = bottom + (44 if axis_label else 26)
    key, key_height = legend(keys, left, key_top, width)
    drawn = [*bottom_axis(across, axis_label, 4, bottom), *key]
    names = [element("path", d=f"M0 0H{left - 6:.1f}V{bottom:.1f}H0z", fill=PAPER)]
    for i, lane in enumerate(lanes):
        drawn += _lane(lane, shapes, across, 4 + lane_height * i, lane_height)
        names.append(_name(lane, left, 4 + lane_height * (i + 0.5)))
    # Last and on paper, so that a page can hold them in view while the lanes scroll beneath.
    drawn.append(element("g", *names, class_="lane-names"))
    return picture(title, description, width, key_top + key_height + 4, drawn)


def _name(lane: Lane, left: float, middle: float) -> Element:
    name = text(left - 8, middle + 4, shortened(lane.label, left - 12), "end", ACCENT if lane.href else INK)
    return linked(name, href=lane.href, tooltip=lane.label)


def _lane(
    lane: Lane, shapes: Mapping[str, str], across: Scale, top: float, height: float
) -> Iterator[Element]:
    middle = top + height / 2
    yield line(across.start, top, across.end, top, RULE)
    for span in lane.spans:
        x1 = across.start if span.start is None else max(across.start, across(span.start))
        x2 = across.end if span.end is None else min(across.end, across(span.end))
        if x1 <= x2:
            yield _span(span, x1, max(x2 - x1, 1.5), middle, height * 0.72)
    for mark in lane.marks:
        if across.start <= across(mark.at) <= across.end:
            shape = marker(shapes[mark.label], across(mark.at), middle, mark.colour)
            yield linked(shape, href=mark.href, tooltip=mark.tooltip or f"{mark.label} {mark.at}".strip())


def _span(span: Span, x: float, width: float, middle: float, height: float) -> Element:
    dashes = "3 2" if span.dashed else None
    label = shortened(span.label, width - 8) if height >= 12 else ""
    return linked(
        rect(
            x,
            middle - height / 2,
            width,
            height,
            tint(span.colour, 0.2),
            stroke=span.colour,
            stroke_dasharray=dashes,
        ),
        text(x + 4, middle + 4, label) if label else None,
        href=span.href,
        tooltip=span.tooltip or span.label or (f"From {span.start} to {span.end}" if span.href else ""),
    )
