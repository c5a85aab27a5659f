"""What tells series apart without colour (dashes, markers, hatching), and the key to it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from drawing.palette import ACCENT, GOOD, INK, MUTED, PAPER, WARN, tint
from drawing.svg import Element, coordinates, element, rect, shortened, text, text_width

# Red is kept for limits and failures.
COLOURS = (ACCENT, INK, WARN, GOOD, MUTED)
DASHES = (None, "7 4", "2 3", "10 3 2 3", "14 5", "4 2")
_OUTLINES = {
    "square": ((-3.3, -3.3), (3.3, -3.3), (3.3, 3.3), (-3.3, 3.3)),
    "triangle": ((0, -4.8), (4.5, 3.4), (-4.5, 3.4)),
    "diamond": ((0, -5), (4.4, 0), (0, 5), (-4.4, 0)),
    "wedge": ((0, 4.8), (4.5, -3.4), (-4.5, -3.4)),
}
SHAPES = ("circle", *_OUTLINES)
ROW = 20


@dataclass(frozen=True)
class Key:
    label: str
    sample: Callable[[float, float], Element]  # draws 24 wide, centred on (x, y)


def colour_of(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def marker(shape: str, x: float, y: float, colour: str) -> Element:
    if shape == "circle":
        return element("circle", cx=x, cy=y, r=3.4, fill=colour, stroke=PAPER, stroke_width=0.6)
    points = coordinates((x + dx, y + dy) for dx, dy in _OUTLINES[shape])
    return element("polygon", points=points, fill=colour, stroke=PAPER, stroke_width=0.6)


def patch(index: int, x: float, y: float, width: float, height: float, colour: str) -> Element:
    """A rectangle in one of six fills. Hatching is drawn as lines, since patterns need page-wide ids."""
    strength, across, down = (
        (0.85, False, False), (0.12, False, False), (0.2, False, True),
        (0.45, False, False), (0.2, True, False), (0.1, True, True),
    )[index % 6]  # fmt: skip
    strokes = [f"M{x + i:.1f} {y:.1f}v{height:.1f}" for i in range(4, int(width), 4) if down]
    strokes += [f"M{x:.1f} {y + i:.1f}h{width:.1f}" for i in range(4, int(height), 4) if across]
    hatching = element("path", d="".join(strokes), stroke=colour, stroke_width=0.7) if strokes else None
    return element("g", rect(x, y, width, height, tint(colour, strength), stroke=colour), hatching)


def legend(keys: Sequence[Key], left: float, top: float, right: float) -> tuple[list[Element], float]:
    """The keys in as many rows as they need, and the height that they take."""
    drawn, x, y = [], left, top + ROW / 2
    for key in keys:
        label = shortened(key.label, right - left - 30)
        if x > left and x + 30 + text_width(label) > right:
            x, y = left, y + ROW
        drawn += [key.sample(x + 12, y), text(x + 30, y + 4, label)]
        x += 46 + text_width(label)
    return drawn, y + ROW / 2 - top if keys else 0
