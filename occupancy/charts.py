"""The time-distance chart around an event."""

from typing import Any

from drawing import ACCENT, BAD, INK, MUTED, RULE, Element, Svg, linked, picture, text, tint
from drawing.axes import Scale, bottom_axis
from drawing.svg import line, rect, shortened, text_width
from occupancy.models import Event

WIDTH, TOP = 840, 6
# A row's height follows its circuit's length, within what its label needs.
USUAL_ROW, LOWEST_ROW = 34, 16


def time_distance(event: Event) -> Svg | None:
    """Time runs across and the track runs down, so a train is a staircase of bars."""
    trace = event.trace
    if not trace or trace["to_s"] <= trace["from_s"]:
        return None
    rows = trace["circuits"]
    known = [row["length_ft"] for row in rows if row["length_ft"]]
    usual = sum(known) / len(known) if known else 1
    left = min(WIDTH / 4, max(text_width(row["circuit"]) for row in rows)) + 24
    across = Scale([trace["from_s"], trace["to_s"]], left, WIDTH - 70)
    drawn: list[Element] = []
    top = float(TOP)
    for row in rows:
        height = max(LOWEST_ROW, min(3, (row["length_ft"] or usual) / usual) * USUAL_ROW)
        drawn += _row(event, row, across, top, height)
        top += height
    start = f"{event.start.astimezone(event.zone):%H:%M:%S}"
    axis = bottom_axis(across, f"Seconds from {start}. A bar is an occupied circuit.", TOP, top)
    story = f"{event.reason} Shown: {', '.join(row['circuit'] for row in rows)}."
    return picture(f"Time and distance around the {event}", story, WIDTH, top + 48, [*axis, *drawn])


def _row(event: Event, row: dict[str, Any], across: Scale, top: float, height: float) -> list[Element]:
    name, middle, blamed = row["circuit"], top + height / 2 + 4, row["circuit"] == event.circuit.code
    drawn = [
        line(across.start, top, across.end, top, RULE),
        text(across.start - 8, middle, shortened(name, across.start - 12), "end", BAD if blamed else INK),
    ]
    if row["length_ft"]:
        drawn.append(text(WIDTH - 4, middle, f"{row['length_ft']:,.0f} ft", "end", MUTED))
    for on, off in row["occupied"]:
        bar = rect(
            across(on), top, max(across(off) - across(on), 1.5), height, tint(ACCENT, 0.3), stroke=ACCENT
        )
        drawn.append(linked(bar, tooltip=f"{name} occupied from {on:g} s to {off:g} s"))
    if blamed:
        seconds = (event.end - event.start).total_seconds() if event.end else event.trace["to_s"]
        x, width = across(0), max(min(across(seconds), across.end) - across(0), 2)
        drawn.append(
            rect(x, top, width, height, tint(BAD, 0.25), stroke=BAD, stroke_width=2, stroke_dasharray="4 2")
        )
        inside = width > text_width("NRB") + 10
        drawn.append(text(x + (5 if inside else width + 5), middle, event.kind.upper(), "start", INK))
    return drawn
