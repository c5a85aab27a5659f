"""Places all of a line's circuits, where the register joins only some of them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from drawing.track_layout import Placed, Section, lay_out

# Between parts that the register neither joins nor gives markers for.
GAP_FT = 150


def lay_out_line(sections: Sequence[Section], markers_ft: Mapping[str, float] | None = None) -> list[Placed]:
    """Each joined part stands at its chain marker, or else after the part before it on its tracks.

    Markers are used only where every part has one, since a part with none has no place among them.
    """
    parts = [lay_out(part) for part in _joined_parts(sections)]
    marked = [_offset_by_marker(part, markers_ft or {}) for part in parts]
    offsets = [offset for offset in marked if offset is not None]
    if len(offsets) < len(parts):
        return _end_to_end([(0, part) for part in parts], GAP_FT)
    first = min(offsets, default=0)
    in_order = sorted(zip(offsets, parts, strict=True), key=lambda pair: pair[0])
    return _end_to_end([(offset - first, part) for offset, part in in_order], 0)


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
