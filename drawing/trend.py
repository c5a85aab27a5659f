"""A figure's recent values as small bars, against its target."""

from collections.abc import Sequence
from typing import NamedTuple

from drawing.palette import ACCENT, BAD, INK, MUTED, RULE, tint
from drawing.svg import Element, Svg, line, linked, picture, rect, text

WIDTH, TOP, BASE = 190, 4, 38


class Point(NamedTuple):
    """`value` is None where there is no data. `words` say the value with its unit."""

    label: str
    value: float | None
    target: float | None
    misses: bool
    words: str


def trend_chart(title: str, points: Sequence[Point]) -> Svg:
    """A period with no data has a dash and no bar, and one that misses its target has a cross."""
    most = max((number for each in points for number in (each.value, each.target) if number), default=1)
    step = WIDTH / len(points)
    drawn = [line(0, BASE, WIDTH, BASE, RULE)]
    for at, point in enumerate(points):
        drawn.append(linked(*_bar(point, at * step, step, most), tooltip=f"{point.label}: {point.words}"))
    drawn.append(text(0, BASE + 24, points[0].label, fill=MUTED, font_size=11))
    drawn.append(text(WIDTH, BASE + 24, points[-1].label, "end", MUTED, font_size=11))
    description = "; ".join(f"{each.label}: {each.words}" for each in points)
    return picture(title, description, WIDTH, BASE + 27, drawn)


def _bar(point: Point, left: float, step: float, most: float) -> list[Element]:
    def y(value: float) -> float:
        return BASE - value / most * (BASE - TOP)

    if point.value is None:
        parts = [text(left + step / 2, BASE - 4, "\N{EN DASH}", "middle", MUTED)]
    else:
        top = min(y(point.value), BASE - 2)
        parts = [rect(left + 2, top, step - 4, BASE - top, tint(BAD if point.misses else ACCENT, 0.7), rx=1)]
    if point.misses:
        parts.append(text(left + step / 2, BASE + 12, "✕", "middle", BAD, font_size=10))
    if point.target is not None:
        parts.append(line(left, y(point.target), left + step, y(point.target), INK, stroke_dasharray="4 2"))
    return parts
