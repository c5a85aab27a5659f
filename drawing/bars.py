"""Horizontal bars, plain or stacked, and histograms."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from drawing.axes import Axis, Scale, bottom_axis, round_step
from drawing.legend import Key, colour_of, legend, patch
from drawing.palette import ACCENT, BAD, MUTED, PAPER
from drawing.svg import (
    WIDTH,
    Element,
    Svg,
    element,
    empty_picture,
    line,
    linked,
    picture,
    shortened,
    text,
    text_width,
)
from drawing.xy import Event, Series, xy_chart

ROW = 28


@dataclass(frozen=True)
class Bar:
    label: str
    values: Sequence[float]  # one for each part of the stack; none where the value is unknown
    note: str = ""  # written after the bar, in place of its total
    limit: float | None = None  # drawn as a stroke across the bar
    colour: str = ""
    href: str = ""


def bar_chart(
    title: str,
    description: str,
    bars: Sequence[Bar],
    axis: Axis,
    *,
    parts: Sequence[str] = (),
    limit_label: str = "Limit",
    width: float = WIDTH,
    colours: Sequence[str] = (),
    over: str = "",
) -> Svg:
    """`parts` names the pieces of a stacked bar, in order. `over` paints what lies beyond a bar's limit."""
    if not bars:
        return empty_picture(title, description, width)
    for bar in bars:
        if len(bar.values) > 1 and min(bar.values) < 0:
            raise ValueError(f"The bar {bar.label!r} stacks a negative value.")
    limits = [bar.limit for bar in bars if bar.limit is not None]
    left = min(width / 3, max(text_width(bar.label) for bar in bars)) + 14
    right = width - min(width / 4, max(text_width(_note(bar)) for bar in bars)) - 20
    across = Scale([0, *axis.include, *limits, *(sum(bar.values) for bar in bars)], left, right)
    bottom = 4 + ROW * len(bars)

    keys = [Key(part, partial(_swatch, i, _colour(colours, i))) for i, part in enumerate(parts)]
    if over and any(bar.limit is not None and sum(bar.values) > bar.limit for bar in bars):
        keys.append(Key("Overrun", partial(_swatch, 0, over)))
    keys += [Key(limit_label, _limit)] if limits else []
    key, key_height = legend(keys, left, bottom + 44, width)
    rows = [
        linked(
            *_bar(bar, parts, across, 4 + ROW * (i + 0.5), width, colours, over),
            href=bar.href,
            tooltip=f"{bar.label}: {_note(bar)}",
        )
        for i, bar in enumerate(bars)
    ]
    drawn = [*bottom_axis(across, axis.label, 4, bottom), *rows, *key]
    return picture(title, description, width, bottom + 48 + key_height, drawn)


def histogram(
    title: str,
    description: str,
    values: Sequence[float],
    x: Axis,
    *,
    counted: str = "Count",
    bin_width: float | None = None,
    events: Sequence[Event] = (),
    width: float = WIDTH,
) -> Svg:
    """Each bin holds its lower edge and not its upper one."""
    if not values:
        return empty_picture(title, description, width)
    if not all(map(math.isfinite, values)):
        raise ValueError("Cannot draw a value that is not finite.")
    step = bin_width or round_step((max(values) - min(values)) / min(30, 2 * len(values) ** 0.5) or 0.1)
    counts = Counter(math.floor(value / step + 1e-9) for value in values)
    columns = [(i * step, count) for i, count in sorted(counts.items())]
    outline = [p for at, n in columns for p in ((at, 0), (at, n), (at + step, n), (at + step, 0))]
    series = [Series("", outline, "area")]
    return xy_chart(title, description, series, x, Axis(counted, (0, 5)), events=events, width=width)


def _note(bar: Bar) -> str:
    if bar.note or not bar.values:
        return bar.note or "unknown"
    total = sum(bar.values)
    # It may have to stand beyond the limit's stroke, where a figure alone would read as the limit.
    shown = [total, bar.limit] if bar.limit is not None and bar.limit > total else [total]
    return " of ".join(f"{each:,.0f}" if abs(each) >= 100 else f"{each:.3g}" for each in shown)


def _bar(
    bar: Bar, parts: Sequence[str], across: Scale, y: float, width: float, colours: Sequence[str], over: str
) -> Iterator[Element]:
    yield text(
        across.start - 8, y + 4, shortened(bar.label, across.start - 12), "end", ACCENT if bar.href else MUTED
    )
    reached = 0.0
    for i, value in enumerate(bar.values):
        x1, x2 = sorted((across(reached), across(reached + value)))
        piece = patch(i, x1, y - 8, x2 - x1, 16, bar.colour or _colour(colours, i))
        yield linked(piece, tooltip=f"{parts[i]}: {value:,.6g}" if i < len(parts) else "")
        reached += value
    x = across(max(0, reached)) + 6
    if over and bar.limit is not None and reached > bar.limit:
        overrun = patch(0, across(bar.limit), y - 8, across(reached) - across(bar.limit), 16, over)
        yield linked(overrun, tooltip=f"Overrun: {reached - bar.limit:,.4g}")
    if bar.limit is not None:
        yield _limit(stroke := across(bar.limit), y)
        if stroke < x + text_width(_note(bar)) + 6:
            x = max(x, stroke + 6)
    yield text(x, y + 4, shortened(_note(bar), width - x))


def _colour(colours: Sequence[str], index: int) -> str:
    return colours[index] if index < len(colours) else colour_of(index)


def _swatch(index: int, colour: str, x: float, y: float) -> Element:
    return patch(index, x - 12, y - 6, 24, 12, colour)


def _limit(x: float, y: float) -> Element:
    """Edged in white, or in black and white it would vanish into a dark bar."""
    edge = line(x, y - 10, x, y + 10, PAPER, stroke_width=6)
    return element("g", edge, line(x, y - 10, x, y + 10, BAD, stroke_width=3))
