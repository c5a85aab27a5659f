"""Lines, steps and points over numeric or date axes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby, pairwise
from typing import Literal

from drawing.axes import Axis, Scale, Value, bottom_axis, left_axis
from drawing.legend import DASHES, SHAPES, Key, colour_of, legend, marker
from drawing.palette import BAD, INK, MUTED, PAPER, tint
from drawing.svg import (
    WIDTH,
    Element,
    Point,
    Svg,
    coordinates,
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

EVENT_ROWS = 3


@dataclass(frozen=True)
class Series:
    """A y of None breaks the line. A step holds each value until the next.

    `marked` is a line with points; `area` fills the outline that its points trace.
    """

    label: str
    points: Sequence[tuple[Value, float | None]]
    kind: Literal["line", "step", "points", "marked", "area"] = "line"
    colour: str = ""
    hrefs: Sequence[str] = ()  # one for each point, where points are drawn
    tooltips: Sequence[str] = ()


@dataclass(frozen=True)
class Limit:
    """A horizontal line."""

    y: float
    label: str = ""
    colour: str = BAD


@dataclass(frozen=True)
class Event:
    """A vertical line, labelled above the plot."""

    x: Value
    label: str = ""
    colour: str = MUTED
    href: str = ""


@dataclass(frozen=True)
class Band:
    """A shaded range. It spans the plot in the direction that is left out."""

    label: str = ""
    x: tuple[Value, Value] | None = None
    y: tuple[float, float] | None = None
    colour: str = MUTED


def xy_chart(
    title: str,
    description: str,
    series: Sequence[Series],
    x: Axis,
    y: Axis,
    *,
    limits: Sequence[Limit] = (),
    bands: Sequence[Band] = (),
    events: Sequence[Event] = (),
    width: float = WIDTH,
    height: float = 240,
) -> Svg:
    """`height` is that of the plot; labels and the legend add to it."""
    ys: list[Value] = [value for s in series for _, value in s.points if value is not None]
    if not ys:
        return empty_picture(title, description, width)
    ys += [*y.include, *(limit.y for limit in limits), *(v for band in bands for v in band.y or ())]
    xs = [value for s in series for value, _ in s.points]
    xs += [*x.include, *(event.x for event in events), *(v for band in bands for v in band.x or ())]

    left = 18 + max(text_width(words) for _, words in Scale(ys, height, 0, 45).ticks)
    right = width - 20
    across = Scale(xs, left, right)
    places = _label_places(events, across)
    top = 26 + 14 * len({place[1] for place in places if place})
    bottom = top + height
    up = Scale(ys, bottom, top, 45)

    keys = [Key(s.label, partial(_sample, s, i)) for i, s in enumerate(series) if s.label and s.points]
    keys += [
        Key(label, partial(_swatch, c)) for label, c in {b.label: b.colour for b in bands}.items() if label
    ]
    key_top = bottom + (44 if x.label else 26)
    key, key_height = legend(keys, left, key_top, right)
    drawn = [
        *(_band(band, across, up) for band in bands),
        text(2, 13, y.label),
        *left_axis(up, left, right),
        *bottom_axis(across, x.label, top, bottom),
        *(_event(event, place, across, up) for event, place in zip(events, places, strict=True)),
        *(part for i, s in enumerate(series) for part in _series(s, i, across, up)),
        *(part for limit in limits for part in _limit(limit, across, up)),
        *key,
    ]
    return picture(title, description, width, key_top + key_height + 4, drawn)


def _series(series: Series, index: int, across: Scale, up: Scale) -> Iterator[Element]:
    placed = [None if y is None else (across(x), up(y)) for x, y in series.points]
    if series.kind != "points":
        for _, run in groupby(placed, lambda point: point is None):
            points = [point for point in run if point]
            if len(points) == 1:
                yield _marker(series, index, *points[0])
            elif points:
                yield _stroke(series, index, _thinned(_stepped(points) if series.kind == "step" else points))
    if series.kind in ("points", "marked"):
        hrefs, tooltips = dict(enumerate(series.hrefs)), dict(enumerate(series.tooltips))
        # Points that land on the same spot are drawn once.
        spots = {(round(p[0]), round(p[1]), hrefs.get(i, "")): (i, p) for i, p in enumerate(placed) if p}
        for (_, _, href), (i, point) in spots.items():
            tooltip = tooltips.get(i) or (f"{series.points[i][0]}: {series.points[i][1]}" if href else "")
            mark = _marker(series, index, *point)
            yield linked(mark, href=href, tooltip=tooltip) if tooltip else mark


def _stepped(points: list[Point]) -> list[Point]:
    return points[:1] + [corner for (_, y), after in pairwise(points) for corner in ((after[0], y), after)]


def _thinned(points: list[Point]) -> list[Point]:
    """Keeps the ends and the extremes of each column of the picture, so that no spike is lost."""
    kept: list[Point] = []
    for _, group in groupby(points, lambda point: round(point[0])):
        column = list(group)
        heights = [y for _, y in column]
        wanted = {0, heights.index(min(heights)), heights.index(max(heights)), len(column) - 1}
        kept += [column[i] for i in sorted(wanted)]
    return kept


def _stroke(series: Series, index: int, points: list[Point]) -> Element:
    return element(
        "polyline",
        points=coordinates(points),
        fill=tint(series.colour or colour_of(index), 0.3) if series.kind == "area" else "none",
        stroke=series.colour or colour_of(index),
        stroke_width=1 if series.kind == "area" else 1.8,
        stroke_linejoin="round",
        stroke_dasharray=DASHES[index % len(DASHES)],
    )


def _marker(series: Series, index: int, x: float, y: float) -> Element:
    return marker(SHAPES[index % len(SHAPES)], x, y, series.colour or colour_of(index))


def _sample(series: Series, index: int, x: float, y: float) -> Element:
    stroke = _stroke(series, index, [(x - 12, y), (x + 12, y)]) if series.kind != "points" else None
    return element("g", stroke, _marker(series, index, x, y) if series.kind in ("points", "marked") else None)


def _swatch(colour: str, x: float, y: float) -> Element:
    return rect(x - 12, y - 6, 24, 12, tint(colour), stroke=tint(colour, 0.4))


def _band(band: Band, across: Scale, up: Scale) -> Element:
    x1, x2 = sorted(map(across, band.x)) if band.x else (across.start, across.end)
    y1, y2 = sorted(map(up, band.y)) if band.y else (up.end, up.start)
    return linked(rect(x1, y1, max(x2 - x1, 1), max(y2 - y1, 1), tint(band.colour)), tooltip=band.label)


def _limit(limit: Limit, across: Scale, up: Scale) -> Iterator[Element]:
    y = up(limit.y)
    yield line(across.start, y, across.end, y, limit.colour, stroke_width=1.2, stroke_dasharray="5 3")
    if limit.label:
        room = text_width(limit.label) + 4
        yield rect(across.end - room - 2, y - 16, room, 14, PAPER, fill_opacity=0.8)
        yield text(across.end - 4, y - 5, limit.label, "end", limit.colour)


def _label_places(events: Sequence[Event], across: Scale) -> list[tuple[float, int] | None]:
    """The left edge and row of each label. One that finds no free row is left to its tooltip."""
    places: list[tuple[float, int] | None] = [None] * len(events)
    taken = [0.0] * EVENT_ROWS
    for i, event in sorted(enumerate(events), key=lambda pair: across(pair[1].x)):
        room = text_width(shortened(event.label, 240))
        x = max(2, min(across(event.x) - room / 2, across.end + 18 - room))
        row = next((row for row, edge in enumerate(taken) if edge <= x), None)
        if event.label and row is not None:
            places[i], taken[row] = (x, row), x + room + 8
    return places


def _event(event: Event, place: tuple[float, int] | None, across: Scale, up: Scale) -> Element:
    x = across(event.x)
    fill = INK if event.colour == MUTED else event.colour
    return linked(
        line(x, up.end, x, up.start, event.colour, stroke_dasharray="3 3"),
        marker("wedge", x, up.end - 3, event.colour),
        text(place[0], up.end - 11 - 14 * place[1], shortened(event.label, 240), fill=fill)
        if place
        else None,
        href=event.href,
        tooltip=event.label,
    )
