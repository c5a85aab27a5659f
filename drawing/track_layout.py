"""Places track circuits along a line, in feet, and gives each a lane."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

UNKNOWN_FT = 500


@dataclass(frozen=True)
class Section:
    """A circuit. `tone` is a key of `tracks.TONES`, and `words` say what it means here."""

    code: str
    length_ft: float | None = None
    left: Sequence[str] = ()
    right: Sequence[str] = ()
    track: str = ""
    tone: str = "neutral"
    words: str = ""
    href: str = ""
    buffer_stop: str = ""


class Lane(NamedTuple):
    """A track takes more than one level where it branches."""

    track: str
    level: int


class Placed(NamedTuple):
    """`onward` are the circuits that join it on the right of the diagram."""

    section: Section
    start: float
    end: float
    lane: Lane
    onward: Sequence[str]


def lay_out(sections: Sequence[Section]) -> list[Placed]:
    """Parts that do not join each begin at zero, so that parallel tracks lie side by side."""
    by_code = {each.code: each for each in sections}
    usual = median([each.length_ft for each in sections if each.length_ft] or [UNKNOWN_FT])
    lengths = {code: each.length_ft or usual for code, each in by_code.items()}
    sides = _sides(by_code)
    starts: dict[str, float] = {}
    onward: dict[str, list[str]] = {}
    for first in by_code:
        if first not in starts:
            part = _place_part(first, by_code, sides, lengths, onward)
            least = min(part.values())
            starts |= {code: start - least for code, start in part.items()}
    return _in_lanes(by_code, starts, lengths, onward)


def _sides(by_code: dict[str, Section]) -> dict[str, dict[str, bool]]:
    """Whether each neighbor is on the circuit's own right. A link that only one names holds both ways."""
    sides: dict[str, dict[str, bool]] = {code: {} for code in by_code}
    for code, section in by_code.items():
        for is_right, others in ((False, section.left), (True, section.right)):
            for other in filter(by_code.__contains__, others):
                sides[code][other] = is_right
                sides[other].setdefault(code, not is_right)
    return sides


def _place_part(
    first: str,
    by_code: dict[str, Section],
    sides: dict[str, dict[str, bool]],
    lengths: dict[str, float],
    onward: dict[str, list[str]],
) -> dict[str, float]:
    """Each track is followed to its end before a crossover is taken, so that its own circuits stay joined."""
    starts: dict[str, float] = {}
    along, across = [(first, 0.0, False)], list[tuple[str, float, bool]]()
    while along or across:
        code, start, flipped = along.pop() if along else across.pop(0)
        if code in starts:
            continue
        starts[code], onward[code] = start, []
        for other, is_right in sides[code].items():
            rightward = is_right != flipped
            if rightward:
                onward[code].append(other)
            place = start + lengths[code] if rightward else start - lengths[other]
            step = (other, place, sides[other][code] == rightward)
            (along if by_code[other].track == by_code[code].track else across).append(step)
    return starts


def _in_lanes(
    by_code: dict[str, Section],
    starts: dict[str, float],
    lengths: dict[str, float],
    onward: dict[str, list[str]],
) -> list[Placed]:
    """A circuit keeps the level of the one before it where that is free."""
    filled: dict[str, list[float]] = defaultdict(list)
    inherited: dict[str, Lane] = {}
    placed = []
    for code in sorted(starts, key=lambda each: (round(starts[each]), each)):
        section, start = by_code[code], starts[code]
        ends = filled[section.track]
        free = [level for level, end in enumerate(ends) if end <= start + 1] or [len(ends)]
        before = inherited.get(code)
        level = before.level if before and before.track == section.track and before.level in free else free[0]
        ends[level : level + 1] = [start + lengths[code]]
        lane = Lane(section.track, level)
        inherited |= {other: min(lane, inherited.get(other, lane)) for other in onward[code]}
        placed.append(Placed(section, start, start + lengths[code], lane, onward[code]))
    return placed
