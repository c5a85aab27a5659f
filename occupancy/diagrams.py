"""Track diagrams of a line's present state, and of the moments about an event."""

from dataclasses import dataclass, replace
from datetime import timedelta

from django.urls import reverse

from assets.models import Circuit, Line
from drawing import Svg
from drawing.tracks import Section, TrackDiagram, track_diagram
from occupancy.live.present import OCCUPIED, VACANT, CircuitState, Present
from occupancy.models import Event, Kind
from occupancy.territories import whole_line

MOST_FRAMES = 60
WRONG = {Kind.LOS.value: "Train lost", Kind.NRB.value: "Train not shown", Kind.ARB.value: "No train"}


@dataclass(frozen=True)
class Sheets:
    """`troubled` are the circuits that can lose trains, each with the number of its sheet."""

    diagram: TrackDiagram
    troubled: list[tuple[CircuitState, int]]


@dataclass(frozen=True)
class Frame:
    words: str
    svg: Svg
    is_the_event: bool


def sections_of(line: Line) -> dict[int, Section]:
    """The line's circuits by id, ready to be given a tone and words with `dataclasses.replace`."""
    whole = whole_line(line)
    tracks, pages = (
        dict(Circuit.objects.filter(line=line).values_list("pk", "track")),
        reverse("circuits-list"),
    )
    return {
        pk: Section(
            each.code,
            each.length_ft,
            each.left,
            each.right,
            tracks[pk],
            href=f"{pages}{pk}/",
            buffer_stop=each.buffer_stop,
        )
        for pk, each in zip(whole.ids, whole.network.circuits, strict=True)
    }


def live(now: Present, sheet: int) -> Sheets:
    sections, lost = sections_of(now.line), {each.circuit_id for each in now.lost}
    toned = [_toned(sections[each.id], each, each.id in lost) for each in now.circuits]
    diagram = track_diagram(f"What the circuits of {now.line} show now", toned, sheet)
    return Sheets(diagram, [(each, diagram.sheet_of[each.circuit]) for each in now.circuits if each.finding])


def _toned(section: Section, state: CircuitState, lost: bool) -> Section:
    if lost:
        return replace(section, tone="bad", words="Train lost")
    if state.state == OCCUPIED:
        return replace(section, tone="occupied", words="Occupied")
    if state.finding:
        return replace(section, tone="warn", words="Not trusted")
    if state.in_doubt:
        return replace(section, tone="doubt", words="In doubt")
    if state.state == VACANT:
        return replace(section, tone="neutral", words="Vacant")
    return replace(section, tone="unknown", words="Unknown")


def replay(event: Event) -> list[Frame]:
    """A frame for each change of state about the event. Times in its trace are seconds from its start."""
    if not event.trace:
        return []
    first, last, rows = event.trace["from_s"], event.trace["to_s"], event.trace["circuits"]
    until = round((event.end - event.start).total_seconds(), 2) if event.end else last + 1
    changes = {time for row in rows for span in row["occupied"] for time in span if time < last}
    moments = sorted({first, 0, *changes})
    moments = moments[max(0, moments.index(0) - MOST_FRAMES // 2) :][:MOST_FRAMES]
    frames = []
    for moment in moments:
        sections = []
        for at, row in enumerate(rows):
            tone, words = "neutral", "Vacant"
            if row["circuit"] == event.circuit.code and (moment == 0 or 0 <= moment < until):
                tone, words = "bad", WRONG[event.kind]
            elif any(on <= moment < off or on <= moment == off == last for on, off in row["occupied"]):
                tone, words = "occupied", "Occupied"
            following = [each["circuit"] for each in rows[at + 1 : at + 2]]
            sections.append(
                Section(row["circuit"], row["length_ft"], right=following, tone=tone, words=words)
            )
        when = f"{(event.start + timedelta(seconds=moment)).astimezone(event.zone):%H:%M:%S.%f}"[:-5]
        down = ", ".join(each.code for each in sections if each.tone == "occupied") or "none"
        svg = track_diagram(f"The circuits at {when}", sections, fit=True).svg
        frames.append(Frame(f"{when}. Occupied: {down}.", svg, moment == 0))
    return frames
