"""What the circuits on either side of an event showed, for its time-distance chart."""

from typing import Any

from calculations.occupancy.network import LEFT, RIGHT, Network
from calculations.occupancy.results import SECOND, Event
from calculations.occupancy.timeline import Timeline

CIRCUITS_EACH_SIDE = 4
MARGIN = 90 * SECOND
LONGEST = 1200 * SECOND
MOST_SPANS = 40


def last_traced(start: int, end: int | None) -> int:
    """The moment to which the trace of an event with these times runs."""
    return min(end or start, start + LONGEST) + MARGIN


def trace(timeline: Timeline, network: Network, event: Event) -> dict[str, Any]:
    """The circuits from left to right. Times are in seconds from the event's start."""
    start = max(event.start - MARGIN, timeline.start)
    end = min(last_traced(event.start, event.end), timeline.end)

    def seconds(moment: int) -> float:
        return round((min(max(moment, start), end) - event.start) / SECOND, 2)

    def beyond(side: int) -> list[int]:
        """At a junction, take the branch that saw most trains."""
        route: list[int] = []
        here = event.circuit
        while len(route) < CIRCUITS_EACH_SIDE and (branches := network.sides[here][side]):
            step = max(branches, key=lambda each: len(timeline.during(each, start, end)))
            here, side = step, network.far_side(here, step)
            route.append(here)
        return route

    circuits = [
        {
            "circuit": network.codes[circuit],
            "length_ft": network.lengths[circuit],
            "occupied": [
                [seconds(timeline.on[each]), seconds(timeline.off[each])]
                for each in timeline.during(circuit, start, end)[:MOST_SPANS]
            ],
        }
        for circuit in dict.fromkeys([*reversed(beyond(LEFT)), event.circuit, *beyond(RIGHT)])
    ]
    return {"from_s": seconds(start), "to_s": seconds(end), "circuits": circuits}
