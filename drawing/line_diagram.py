"""Any stretch of a line in one row, to scale: tracks side by side, with rooms, stations and crossovers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from drawing.legend import Key, legend
from drawing.palette import ACCENT, BAD, GOOD, INK, MUTED, PAPER, RULE, tint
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
from drawing.track_layout import Lane, Placed

LEFT, RIGHT, PLACES, LANE, RAIL = 58, 10, 30, 62, 14
# The least that a finger can hit, and the width of a part of the line that is clicked to zoom in.
TARGET, COLUMN = 26, 70
# Narrower circuits than this are drawn with no joint between them.
JOINTED = 5
RULER_STEPS = (10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 500_000)


class Look(NamedTuple):
    words: str
    color: str
    shape: str
    fill: str
    # The stylesheet's name for its color.
    tone: str
    dashes: str | None = None


# By condition, worst first. The first three are trouble, which is marked at any scale.
LOOKS = {
    "unsafe": Look("Unsafe", BAD, "✕", "#d92d20", "bad"),
    "restricted": Look("Restricted", "#ab4e00", "◆", "#f5932f", "grave"),
    "attention": Look("Attention", "#756100", "▲", "#f9dd55", "warn"),
    "unknown": Look("Unknown", MUTED, "○", tint(MUTED, 0.1), "unknown", "3 2"),
    "out_of_service": Look("Out of service", INK, "■", tint(INK, 0.75), "neutral"),
    "ok": Look("OK", GOOD, "✓", tint(GOOD, 0.25), "good"),
}
TROUBLE = tuple(LOOKS)[:3]
_RANK = {name: rank for rank, name in enumerate(LOOKS)}


class Stretch(NamedTuple):
    """From and to, in feet from the left end of the line."""

    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start

    def holds_part_of(self, start: float, end: float) -> bool:
        return end > self.start + 0.01 and start < self.end - 0.01


@dataclass(frozen=True)
class Place:
    """A room, over the circuits that it feeds; or a station."""

    name: str
    start: float
    end: float
    is_station: bool = False
    href: str = ""


def line_diagram(
    title: str,
    placed: Sequence[Placed],
    places: Sequence[Place],
    stretch: Stretch,
    *,
    width: int = 1100,
    zoom_to: Callable[[Stretch], str] | None = None,
    description: str = "",
) -> Svg:
    """Each section's `tone` is a key of `LOOKS`. `zoom_to` gives the link that opens a shorter stretch."""
    shown = [each for each in placed if stretch.holds_part_of(each.start, each.end)]
    if not shown:
        return empty_picture(title, description, width)
    sheet = _Sheet(shown, [p for p in places if stretch.holds_part_of(p.start, p.end)], stretch, width)
    keys, height = legend(_keys(shown), LEFT, sheet.bottom + 30, width - RIGHT)
    drawn = [*sheet.draw(), *(sheet.zoom_links(zoom_to) if zoom_to else ()), *keys]
    return picture(title, description, width, sheet.bottom + 32 + height, drawn)


class _Sheet:
    def __init__(self, shown: list[Placed], places: list[Place], stretch: Stretch, width: int) -> None:
        self.shown, self.stretch, self.right = shown, stretch, width - RIGHT
        self.rooms = [each for each in places if not each.is_station]
        self.stations = [each for each in places if each.is_station]
        self.scale = (self.right - LEFT) / stretch.length
        lanes = sorted({each.lane for each in shown}, key=lambda lane: (len(lane.track), lane))
        top = PLACES * (bool(self.rooms) + bool(self.stations))
        self.levels = {lane: top + 26 + at * LANE for at, lane in enumerate(lanes)}
        self.bottom = top + len(lanes) * LANE
        usual = sorted(each.end - each.start for each in shown)[len(shown) // 2]
        self.is_close = usual * self.scale >= TARGET
        self.is_jointed = usual * self.scale >= JOINTED

    def x(self, feet: float) -> float:
        return min(max(LEFT + (feet - self.stretch.start) * self.scale, LEFT), self.right)

    def draw(self) -> Iterator[Element]:
        yield from self._rooms()
        yield from self._stations()
        yield from self._crossovers()
        by_lane = sorted(self.shown, key=lambda each: (each.lane, each.start))
        for lane, own in groupby(by_lane, lambda each: each.lane):
            yield from self._lane(lane, list(own))
        yield from self._ruler()

    def _rooms(self) -> Iterator[Element]:
        free_from = 0.0
        for at, room in enumerate(sorted(self.rooms, key=lambda each: each.start)):
            left, right = self.x(room.start), self.x(room.end)
            if right - left < JOINTED:
                continue
            if at % 2 == 0:
                yield rect(left, 22, right - left, self.bottom - 22, tint(MUTED, 0.05), class_="room")
            yield element("path", d=f"M{left + 1:.1f} 26v-4H{right - 1:.1f}v4", stroke=MUTED, fill="none")
            name = shortened(room.name, right - left - 4)
            if len(name) >= min(len(room.name), 4) and left >= free_from:
                free_from = (left + right + text_width(name)) / 2
                label = text((left + right) / 2, 15, name, "middle", MUTED)
                yield linked(label, tooltip=f"Room {room.name}")

    def _stations(self) -> Iterator[Element]:
        y, free_from = PLACES * bool(self.rooms) + 18, 0.0
        for station in sorted(self.stations, key=lambda each: each.start):
            left, right = self.x(station.start), self.x(station.end)
            parts = [rect(left, y, max(right - left, 3), 6, ACCENT, rx=2)]
            half = text_width(station.name) / 2
            middle = min(max((left + right) / 2, half), self.right - half)
            if middle - half >= free_from:
                free_from = middle + half + 6
                parts.append(text(middle, y - 4, station.name, "middle", ACCENT, font_weight=600))
            yield linked(*parts, tooltip=f"Station {station.name}")

    def _crossovers(self) -> Iterator[Element]:
        by_code = {each.section.code: each for each in self.shown}
        for each in self.shown:
            for other in filter(None, map(by_code.get, each.onward)):
                if other.lane != each.lane:
                    lean = min(10, (each.end - each.start) * self.scale / 2 + 2)
                    start, end = self.x(each.end) - lean, self.x(other.start) + lean
                    yield line(
                        start, self.levels[each.lane], end, self.levels[other.lane], INK, stroke_width=2
                    )

    def _lane(self, lane: Lane, own: list[Placed]) -> Iterator[Element]:
        y = self.levels[lane]
        if lane.track and not lane.level:
            label = f"Track {lane.track}" if len(lane.track) < 3 else lane.track
            yield text(0, y + 4, shortened(label, LEFT - 2), fill=MUTED)
        if self.is_close:
            yield from (self._circuit(each, y) for each in own)
        else:
            yield from self._rails(own, y)
        yield from self._marks([each for each in own if not self._is_labeled(each)], y)

    def _is_labeled(self, placed: Placed) -> bool:
        return self.is_close and self.x(placed.end) - self.x(placed.start) >= TARGET

    def _circuit(self, placed: Placed, y: float) -> Element:
        section, look = placed.section, LOOKS[placed.section.tone]
        left, right = self.x(placed.start), self.x(placed.end)
        middle, room = (left + right) / 2, right - left
        length = f"{section.length_ft:,.0f} ft" if section.length_ft else "length unknown"
        parts = [rect(left, y - 24, room, 50, PAPER, fill_opacity=0), _rail(left + 1, y, room - 2, look)]
        if text_width(section.code) * 0.9 <= room:
            parts.append(text(middle, y - 12, section.code, "middle", font_size=11, font_weight=600))
        if self._is_labeled(placed):
            choices = (f"{look.shape} {look.words} · {length}", f"{look.shape} {look.words}")
            words = next((each for each in choices if max(text_width(each), 60) <= room), look.shape)
            parts.append(text(middle, y + 22, words, "middle", look.color, font_size=11, class_=look.tone))
        for side, x in (("left", left), ("right", right)):
            if section.buffer_stop == side:
                parts.append(line(x, y - 10, x, y + 10, INK, stroke_width=3))
        href = section.href if self._is_labeled(placed) else ""
        return linked(*parts, href=href, tooltip=f"{section.code}, {length}: {section.words or look.words}")

    def _rails(self, own: list[Placed], y: float) -> Iterator[Element]:
        """Neighbors in one condition are one bar. The worst are drawn last, so that nothing covers them."""
        runs: list[tuple[str, float, float]] = []
        for each in own:
            tone, left, right = each.section.tone, self.x(each.start), self.x(each.end)
            if runs and not self.is_jointed and runs[-1][0] == tone and left - runs[-1][2] < 1:
                left = runs.pop()[1]
            runs.append((tone, left, right))
        for tone, left, right in sorted(runs, key=lambda run: -_RANK[run[0]]):
            least = 3 if tone in TROUBLE else 1
            yield _rail(left, y, max(right - left - 2 * self.is_jointed, least), LOOKS[tone])

    def _marks(self, own: list[Placed], y: float) -> Iterator[Element]:
        """A shape under each troubled circuit that is too narrow for words. Of a crowd, the worst shows."""
        taken: set[int] = set()
        for each in sorted(own, key=lambda each: _RANK[each.section.tone]):
            middle = (self.x(each.start) + self.x(each.end)) / 2
            slot = round(middle / 7)
            if each.section.tone in TROUBLE and not taken & {slot - 1, slot, slot + 1}:
                taken.add(slot)
                look = LOOKS[each.section.tone]
                yield text(
                    middle,
                    y + 23,
                    look.shape,
                    "middle",
                    look.color,
                    font_size=13,
                    font_weight=700,
                    class_=look.tone,
                )

    def _ruler(self) -> Iterator[Element]:
        y = self.bottom + 4
        step = next((each for each in RULER_STEPS if each * self.scale >= 90), RULER_STEPS[-1])
        yield line(LEFT, y, self.right, y, RULE)
        for feet in range(int(-(-self.stretch.start // step)) * step, int(self.stretch.end) + 1, step):
            x, label = self.x(feet), f"{feet:,} ft"
            yield line(x, y, x, y + 5, MUTED)
            if x + text_width(label) / 2 <= self.right + RIGHT:
                yield text(x, y + 18, label, "middle", MUTED, font_size=11)

    def zoom_links(self, zoom_to: Callable[[Stretch], str]) -> Iterator[Element]:
        """Until the circuits can be clicked, a click goes closer."""
        count = 0 if self.is_close else max(2, int((self.right - LEFT) // COLUMN))
        for at in range(count):
            feet = self.stretch.length / count
            part = Stretch(self.stretch.start + at * feet, self.stretch.start + (at + 1) * feet)
            area = rect(self.x(part.start), 0, feet * self.scale, self.bottom, ACCENT, fill_opacity=0)
            about = f"Zoom in on {part.start:,.0f} to {part.end:,.0f} ft"
            yield element("g", linked(area, href=zoom_to(part), tooltip=about), class_="zoom")


def _rail(x: float, y: float, width: float, look: Look) -> Element:
    edge = {"stroke": look.color, "stroke_dasharray": look.dashes}
    return rect(x, y - RAIL / 2, max(width, 1), RAIL, look.fill, class_=look.tone, **edge)


def _keys(shown: Sequence[Placed]) -> list[Key]:
    def key(look: Look, count: int) -> Key:
        return Key(f"{look.shape} {look.words}: {count:,}", lambda x, y: _rail(x - 12, y, 24, look))

    tones = [each.section.tone for each in shown]
    return [key(look, tones.count(name)) for name, look in LOOKS.items() if name in tones]
