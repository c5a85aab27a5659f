"""A dispatcher's track diagram: circuits to scale, tracks side by side, and a tone for each circuit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from drawing.legend import Key, legend
from drawing.palette import ACCENT, BAD, GOOD, INK, MUTED, PAPER, RULE, WARN, tint
from drawing.svg import (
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
from drawing.track_layout import Placed, Section, lay_out

__all__ = ["TONES", "Section", "TrackDiagram", "track_diagram"]

WIDTH, LEFT, RIGHT = 960, 64, 12
LANE, BAND_GAP, RAIL = 52, 14, 12
# A row is scaled so that a circuit of the median length is at least this wide.
USUAL_WIDTH = 76
RULER_STEPS = (50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000)


class Tone(NamedTuple):
    colour: str
    strength: float
    shape: str
    dashes: str | None = None


TONES = {
    "bad": Tone(BAD, 1, "✕"),
    "warn": Tone(WARN, 0.55, "▲"),
    "doubt": Tone(WARN, 0.15, "?", "3 3"),
    "occupied": Tone(ACCENT, 1, "■"),
    "good": Tone(GOOD, 0.3, "✓"),
    "neutral": Tone(MUTED, 0, ""),
    "unknown": Tone(MUTED, 0.1, "○", "3 3"),
}


@dataclass(frozen=True)
class TrackDiagram:
    """One sheet of a diagram. `sheet_of` gives the number of the sheet on which each circuit begins."""

    svg: Svg
    sheet: int
    sheets: int
    sheet_of: dict[str, int]


def track_diagram(
    title: str, sections: Sequence[Section], sheet: int = 1, *, rows: int = 8, fit: bool = False
) -> TrackDiagram:
    """A long line is wrapped into rows, with so many to a sheet. With `fit`, it takes a single row."""
    if not sections:
        return TrackDiagram(empty_picture(title, "", WIDTH), 1, 1, {})
    placed = lay_out(sections)
    length, room = max(each.end for each in placed), WIDTH - LEFT - RIGHT
    usual = sorted(each.end - each.start for each in placed)[len(placed) // 2]
    across = length if fit else min(length, usual * room / USUAL_WIDTH)
    count = max(1, round(length / across + 0.4999))
    sheets = -(-count // rows)
    sheet = min(max(sheet, 1), sheets)
    drawn: list[Element] = []
    top = 0.0
    for row in range((sheet - 1) * rows, min(count, sheet * rows)):
        band = _Band(placed, row * across, across, top)
        drawn += band.draw()
        top += band.height + BAND_GAP
    keys, height = legend(_keys(sections), LEFT, top + 22, WIDTH - RIGHT)
    guessed = any(each.length_ft is None for each in sections)
    about = "Circuits to scale, from left to right." + " Unknown lengths are drawn as the median." * guessed
    svg = picture(title, about, WIDTH, top + 24 + height, [*drawn, *_ruler(room / across, top + 8), *keys])
    sheet_of = {each.section.code: min(int(each.start / across) // rows + 1, sheets) for each in placed}
    return TrackDiagram(svg, sheet, sheets, sheet_of)


class _Band:
    """One row of the diagram: every track, from `start` for `across` feet."""

    def __init__(self, placed: Sequence[Placed], start: float, across: float, top: float) -> None:
        self.start, self.scale = start, (WIDTH - LEFT - RIGHT) / across
        self.shown = [
            each for each in placed if each.end > start + 0.01 and each.start < start + across - 0.01
        ]
        lanes = sorted({each.lane for each in self.shown})
        self.levels = {lane: top + 26 + at * LANE for at, lane in enumerate(lanes)}
        self.top, self.height = top, len(lanes) * LANE

    def x(self, feet: float) -> float:
        return min(max(LEFT + (feet - self.start) * self.scale, LEFT), WIDTH - RIGHT)

    def draw(self) -> Iterator[Element]:
        if self.top:
            yield line(0, self.top - BAND_GAP / 2, WIDTH, self.top - BAND_GAP / 2, RULE)
        for lane, y in self.levels.items():
            if lane.track:
                label = f"Track {lane.track}" if len(lane.track) < 3 else lane.track
                yield text(0, y + 4, shortened(label, LEFT - 6), fill=MUTED)
        yield from self._crossovers()
        yield from map(self._section, self.shown)

    def _crossovers(self) -> Iterator[Element]:
        by_code = {each.section.code: each for each in self.shown}
        for each in self.shown:
            for other in filter(None, map(by_code.get, each.onward)):
                ends = self.x(each.end), self.x(other.start)
                if other.lane != each.lane or abs(ends[0] - ends[1]) > 1:
                    levels = self.levels[each.lane], self.levels[other.lane]
                    yield line(ends[0] - 8, levels[0], ends[1] + 8, levels[1], MUTED, stroke_width=2)

    def _section(self, placed: Placed) -> Element:
        section, tone, y = placed.section, TONES[placed.section.tone], self.levels[placed.lane]
        left, width = self.x(placed.start), self.x(placed.end) - self.x(placed.start)
        middle, alarming = left + width / 2, section.tone == "bad"
        parts = [_rail(left + 1, y, max(width - 2, 1.5), tone)]
        size = 11 if text_width(section.code) <= width or alarming else 9
        if text_width(section.code) * size / 11 <= width or alarming:
            colour = BAD if alarming else INK
            parts.append(text(middle, y - 11, section.code, "middle", colour, font_size=size))
        if tone.shape:
            words = f"{tone.shape} {section.words}"
            label = words if text_width(words) * 0.85 <= width or alarming else tone.shape
            parts.append(text(middle, y + 20, label, "middle", tone.colour, font_size=11))
        for side, x in (("left", left), ("right", left + width)):
            if section.buffer_stop == side:
                parts.append(line(x, y - 11, x, y + 11, INK, stroke_width=3))
        length = f"{section.length_ft:,.0f} ft" if section.length_ft else "length unknown"
        return linked(*parts, href=section.href, tooltip=f"{section.code}, {length}: {section.words}")


def _rail(x: float, y: float, width: float, tone: Tone) -> Element:
    fill = tint(tone.colour, tone.strength) if tone.strength else PAPER
    return rect(x, y - RAIL / 2, width, RAIL, fill, stroke=tone.colour, stroke_dasharray=tone.dashes)


def _keys(sections: Sequence[Section]) -> list[Key]:
    def key(name: str, words: str) -> Key:
        tone = TONES[name]
        return Key(f"{tone.shape} {words}".strip(), lambda x, y: _rail(x - 12, y, 24, tone))

    used = {(each.tone, each.words) for each in sections}
    return [key(*each) for each in sorted(used, key=lambda each: (list(TONES).index(each[0]), each[1]))]


def _ruler(scale: float, y: float) -> list[Element]:
    feet = next((each for each in RULER_STEPS if each * scale >= 60), RULER_STEPS[-1])
    bar = element("path", d=f"M{LEFT} {y - 4:.1f}v4h{feet * scale:.1f}v-4", stroke=MUTED, fill="none")
    return [bar, text(LEFT + feet * scale + 6, y + 2, f"{feet:,} ft", fill=MUTED)]
