"""A track drawn as rows of circuits, a sheet at a time, under an overview of its whole length."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from django.urls import reverse

from assets import network
from assets.models import Circuit, Line
from drawing import ACCENT, BAD, GOOD, INK, MUTED, RULE, WARN, Element, Svg, linked, picture, text, tint
from drawing.svg import line as segment
from drawing.svg import rect, shortened
from records.framework.display import tone_of

WIDTH, ACROSS, ROW = 960, 8, 68
SHEET = ACROSS * 15
# Worst first, each with its colour and its shape.
TONES = {
    "bad": (BAD, "✕"),
    "warn": (WARN, "▲"),
    "unknown": (MUTED, "○"),
    "neutral": (MUTED, "■"),
    "good": (GOOD, "✓"),
}


class Stop(NamedTuple):
    """A circuit on the map. `joined` says that it follows on from the one before."""

    pk: int
    code: str
    room: str
    length_ft: float | None
    joined: bool


def lay_out(line: Line, track: str) -> list[Stop]:
    """The track's circuits in running order; branches and loose circuits follow the longest run."""
    rows = Circuit.objects.filter(line=line, track=track).values_list(
        "pk", "code", "location__code", "length_ft"
    )
    found = {pk: (code, room or "", length) for pk, code, room, length in rows}
    links = network.links(line).filter(circuit__track=track).values_list("circuit", "side", "neighbour")
    joints = ((one, other) if side == "right" else (other, one) for one, side, other in links)
    return [
        Stop(pk, *found[pk], place > 0) for run in network.runs(found, joints) for place, pk in enumerate(run)
    ]


def overview(
    stops: Sequence[Stop], statuses: Mapping[int, str], sheet: int, url: Callable[[int], str]
) -> Svg:
    """One box for each sheet, with a tick at each circuit that is not good; the worse, the taller."""
    step = (WIDTH - 4) / len(stops)
    drawn = []
    for number, first in enumerate(range(0, len(stops), SHEET), 1):
        part = stops[first : first + SHEET]
        here = number == sheet
        box = rect(
            2 + first * step,
            2,
            len(part) * step,
            36,
            "#fff",
            stroke=ACCENT if here else RULE,
            stroke_width=1 + here,
        )
        tones = [tone_of(statuses[stop.pk]) for stop in part]
        ticks = [
            rect(2 + (first + place) * step, 37 - height, max(step, 1.5), height, TONES[tone][0])
            for tone, height in (("unknown", 6), ("warn", 18), ("bad", 32))
            for place in range(len(part))
            if tones[place] == tone
        ]
        label = text(2 + (first + len(part) / 2) * step, 54, str(number), "middle", ACCENT if here else MUTED)
        about = f"Sheet {number}: {part[0].code} to {part[-1].code}"
        drawn.append(linked(box, *ticks, label, href=url(number), tooltip=about))
    return picture("The whole track", f"{len(stops):,} circuits.", WIDTH, 60, drawn)


def strip(stops: Sequence[Stop], statuses: Mapping[int, str], title: str, chosen: int | None = None) -> Svg:
    drawn = [
        part for place, stop in enumerate(stops) for part in _stop(stops, place, statuses[stop.pk], chosen)
    ]
    rows = -(-len(stops) // ACROSS)
    return picture(
        title, "Circuits from left to right, row after row. Not to scale.", WIDTH, rows * ROW + 4, drawn
    )


def _stop(stops: Sequence[Stop], place: int, status: str, chosen: int | None) -> Iterator[Element]:
    stop = stops[place]
    width = WIDTH / ACROSS
    x, y = place % ACROSS * width, place // ACROSS * ROW + 20
    colour, shape = TONES[tone_of(status)]
    words = "OK" if status == "ok" else status.replace("_", " ").capitalize()
    if place % ACROSS == 0 or stop.room != stops[place - 1].room:
        yield text(x + 6, y - 5, shortened(stop.room, width - 8), fill=MUTED)
    if stop.joined:
        yield segment(x - 5, y + 20, x + 5, y + 20, INK, stroke_width=3)
    length = f"{stop.length_ft:,.0f} ft" if stop.length_ft else "length unknown"
    yield linked(
        rect(
            x + 5,
            y,
            width - 10,
            40,
            tint(colour, 0.12),
            stroke=colour,
            stroke_width=4 if stop.pk == chosen else 1,
        ),
        text(x + width / 2, y + 16, shortened(stop.code, width - 12), "middle", font_weight="600"),
        text(x + width / 2, y + 33, shortened(f"{shape} {words}", width), "middle", colour, font_size=11),
        href=reverse("circuits-detail", args=[stop.pk]),
        tooltip=f"{stop.code}, {length}: {words}",
    )
