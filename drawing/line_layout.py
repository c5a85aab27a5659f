"""Places all of a line's circuits, where the register joins only some of them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from drawing.track_layout import Placed, Section, lay_out

# Between parts that the register neither joins nor gives markers for.
GAP_FT = 150


def lay_out_line(
    sections: Sequence[Section],
    markers_ft: Mapping[str, float] | None = None,
    rooms: Mapping[str, int] | None = None,
) -> list[Placed]:
    """Each joined part stands at its chain marker, or else after the part before it on its tracks.

    Markers are used only where every part has one, since a part with none has no place among them.
    `rooms` numbers each circuit's room, in the order in which rooms are to follow one another.
    """
    parts = [lay_out(part) for part in _joined_parts(sections)]
    marked = [_offset_by_marker(part, markers_ft or {}) for part in parts]
    offsets = [offset for offset in marked if offset is not None]
    if len(offsets) < len(parts):
        return _room_by_room(parts, rooms or {})
    first = min(offsets, default=0)
    in_order = sorted(zip(offsets, parts, strict=True), key=lambda pair: pair[0])
    return _end_to_end([(offset - first, part) for offset, part in in_order], 0)


def _room_by_room(parts: Sequence[list[Placed]], rooms: Mapping[str, int]) -> list[Placed]:
    """A part that lies in one room, new to the diagram, begins after all before it, on every track."""

    def rooms_of(part: list[Placed]) -> set[int]:
        return {rooms[each.section.code] for each in part if each.section.code in rooms}

    groups: list[list[list[Placed]]] = [[]]
    seen: set[int] = set()
    for part in sorted(parts, key=lambda each: min(rooms_of(each), default=len(rooms))):
        own = rooms_of(part)
        is_short = len(own) == 1
        if seen and is_short and not own & seen:
            groups.append([])
        groups[-1].append(part)
        seen |= own
    placed: list[Placed] = []
    start = 0.0
    for group in groups:
        own_places = _end_to_end([(start, part) for part in group], GAP_FT)
        start = max((each.end for each in own_places), default=0) + GAP_FT
        placed += own_places
    return placed


def _joined_parts(sections: Sequence[Section]) -> list[list[Section]]:
    neighbors: dict[str, list[str]] = defaultdict(list)
    for section in sections:
        for other in (*section.left, *section.right):
            neighbors[section.code].append(other)
            neighbors[other].append(section.code)
    first_of: dict[str, str] = {}
    parts: dict[str, list[Section]] = defaultdict(list)
    for section in sections:
        waiting = [section.code]
        while waiting:
            code = waiting.pop()
            if code not in first_of:
                first_of[code] = section.code
                waiting += neighbors[code]
        parts[first_of[section.code]].append(section)
    return list(parts.values())


def _offset_by_marker(part: Sequence[Placed], markers_ft: Mapping[str, float]) -> float | None:
    for each in part:
        if each.section.code in markers_ft:
            return markers_ft[each.section.code] - each.start
    return None


def _end_to_end(parts: Sequence[tuple[float, list[Placed]]], gap_ft: float) -> list[Placed]:
    free_from: dict[str, float] = defaultdict(float)
    placed = []
    for wanted, part in parts:
        offset = max(wanted, *(free_from[each.lane.track] for each in part))
        for each in part:
            placed.append(each._replace(start=each.start + offset, end=each.end + offset))
            free_from[each.lane.track] = max(free_from[each.lane.track], each.end + offset + gap_ft)
    return placed
