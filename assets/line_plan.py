"""A line's track diagram: where each circuit, room and station stands, and the condition of those in view."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from assets import network
from assets.conditions import Condition, conditions_of
from assets.models import Asset, Circuit, Line, Location
from assets.stationing import feet_of, series_of
from drawing import Svg
from drawing.line_diagram import LOOKS, TROUBLE, Place, Stretch, line_diagram
from drawing.line_layout import lay_out_line
from drawing.track_layout import Placed, Section
from records.framework.resource import list_url

SHORTEST_FT = 20


class Plan:
    """The whole line, laid out. Distances are in feet from its left end."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self.circuits: dict[str, Asset] = {each.code: each for each in Circuit.objects.filter(line=line)}
        for circuit in self.circuits.values():
            circuit.line = line
        self.locations = list(Location.objects.filter(line=line))
        order: dict[int | None, int] = {location.pk: at for at, location in enumerate(self.locations)}
        rooms = {
            code: order[each.location_id] for code, each in self.circuits.items() if each.location_id in order
        }
        self.placed = lay_out_line(self._sections(), self._markers(), rooms)
        self.whole = Stretch(0, max((each.end for each in self.placed), default=SHORTEST_FT))

    def _sections(self) -> list[Section]:
        codes = {each.pk: code for code, each in self.circuits.items()}
        neighbors, pages = network.neighbours(self.line), list_url("circuits")
        return [
            Section(
                code,
                circuit.length_ft,
                [codes[pk] for pk in neighbors[circuit.pk]["left"] if pk in codes],
                [codes[pk] for pk in neighbors[circuit.pk]["right"] if pk in codes],
                circuit.track,
                href=f"{pages}{circuit.pk}/",
                buffer_stop=circuit.buffer_stop,
            )
            for code, circuit in self.circuits.items()
        ]

    def _markers(self) -> dict[str, float]:
        """Markers of two series cannot be compared, so then none is used."""
        marked = {code: each.marker for code, each in self.circuits.items() if each.marker}
        if len(set(map(series_of, marked.values()))) > 1:
            return {}
        return {code: feet for code, marker in marked.items() if (feet := feet_of(marker)) is not None}

    @cached_property
    def places(self) -> list[Place]:
        """A location stands at the circuit that it is beside, or else over those that it feeds."""
        by_id = {self.circuits[each.section.code].pk: each for each in self.placed}
        own: dict[int | None, list[Placed]] = defaultdict(list)
        for each in self.placed:
            own[self.circuits[each.section.code].location_id].append(each)
        found = []
        for location in self.locations:
            beside = by_id.get(location.beside_id or 0)
            if under := [beside] if beside else own[location.pk]:
                is_station = location.kind == Location.Kind.STATION
                name = location.name if is_station and location.name else str(location)
                start, end = min(each.start for each in under), max(each.end for each in under)
                found.append(Place(name, start, end, is_station))
        return found

    def within(self, start: float, length: float) -> Stretch:
        """The nearest stretch that lies on the line."""
        length = min(max(length, SHORTEST_FT), self.whole.length)
        start = min(max(start, 0), self.whole.end - length)
        return Stretch(start, start + length)

    def around(self, name: str) -> Stretch | None:
        """A circuit with its neighbors, or a room or station, by its code or name."""
        wanted = name.strip().casefold()
        for each in self.placed:
            if each.section.code.casefold() == wanted:
                length = each.end - each.start
                return self.within(each.start - 2 * length, 5 * length)
        for place in self.places:
            if f" {wanted} " in f" {place.name.casefold()} ":
                length = place.end - place.start
                return self.within(place.start - length / 4, 1.5 * length)
        return None

    def view(self, stretch: Stretch | None = None) -> "View":
        """It reads the conditions of the circuits in the stretch, as of the clock."""
        stretch = stretch or self.whole
        shown = [each for each in self.placed if stretch.holds_part_of(each.start, each.end)]
        return View(self, stretch, shown, conditions_of(self.circuits[each.section.code] for each in shown))


@dataclass(frozen=True)
class View:
    plan: Plan
    stretch: Stretch
    shown: Sequence[Placed]
    conditions: dict[int, Condition]

    def _condition(self, placed: Placed) -> Condition:
        return self.conditions[self.plan.circuits[placed.section.code].pk]

    @cached_property
    def troubled(self) -> list[tuple[Asset, Condition]]:
        """The circuits in view that are unsafe, restricted or need attention, worst first."""
        pairs = [(self.plan.circuits[each.section.code], self._condition(each)) for each in self.shown]
        return sorted((pair for pair in pairs if pair[1].level in TROUBLE), key=lambda pair: pair[1].rank)

    @property
    def summary(self) -> str:
        counts = Counter(str(each) for each in self.conditions.values())
        told = [f"{counts[name]:,} {_lowered(look.words)}" for name, look in LOOKS.items() if counts[name]]
        noun = "circuit" if len(self.shown) == 1 else "circuits"
        return f"{len(self.shown):,} {noun}: {', '.join(told)}." if told else "No circuits."

    @property
    def caveats(self) -> str:
        """Where the picture is not to scale."""
        told = []
        if guessed := sum(each.section.length_ft is None for each in self.shown):
            told.append(f"Circuits with no length on record ({guessed:,}) are drawn at a usual length.")
        if sum(not each.onward for each in self.plan.placed) > len({each.lane for each in self.plan.placed}):
            told.append("Where the register does not link two circuits, their spacing may not be true.")
        return " ".join(told)

    def svg(self, width: int = 1100, zoom_to: Callable[[Stretch], str] | None = None) -> Svg:
        """Without `zoom_to` it is for print, and has no links."""
        toned = []
        for each in self.shown:
            href = each.section.href if zoom_to else ""
            section = replace(each.section, tone=str(self._condition(each)), href=href)
            toned.append(each._replace(section=section))
        title = f"Track diagram of {self.plan.line}"
        return line_diagram(
            title,
            toned,
            self.plan.places,
            self.stretch,
            width=width,
            zoom_to=zoom_to,
            description=self.summary,
        )


def _lowered(words: str) -> str:
    return {"OK": "OK", "Attention": "needing attention"}.get(words, words.lower())
