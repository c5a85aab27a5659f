"""What a follower would meet if a circuit lost a train that stood in it."""

from typing import TypedDict

from calculations.control_lines.checking import Review
from calculations.control_lines.network import Place, lower
from calculations.control_lines.service import fastest_codes
from calculations.control_lines.territory import Aspect, Territory

COLUMNS = ("rank", "circuit", "direction", "follower_in", "code_ppm", "arrival_mph", "basis")
LOST_TRAIN_NOTE = (
    "If a circuit loses a train, the track reads clear. A follower gets the fastest code that the chart "
    "sends in the circuit behind, and reaches the unseen train at that code's overspeed limit. Where the "
    "chart does not show the code for clear track, the fastest that it uses anywhere is assumed, within the "
    "speed limit. Of two circuits with the same speed, the longer ranks first: it hides more of a train."
)


class LostTrain(TypedDict):
    rank: int
    circuit: str
    direction: str
    follower_in: str
    code_ppm: float
    arrival_mph: float
    basis: str


def rank_circuits(territory: Territory, review: Review) -> list[LostTrain]:
    """Each circuit that a train can approach, by its worst approach, most dangerous first."""
    charted = fastest_codes(territory, review)
    shown = _shown_clear(territory, review, charted)
    fastest = max(charted.values(), key=lambda aspect: aspect.speeds_mph, default=territory.stop)
    top_mph = (fastest if fastest.stops else territory.fastest_first[0]).speeds_mph
    worst: dict[str, LostTrain] = {}
    for place in territory.network.places.values():
        for behind in place.behind:
            aspect = charted.get(behind, territory.stop)
            if behind not in shown:
                assumed = territory.fastest_within(lower(top_mph, lower(behind.limit_mph, place.limit_mph)))
                aspect = max(aspect, assumed, key=_arrival_mph)
            if place.name not in worst or _arrival_mph(aspect) > worst[place.name]["arrival_mph"]:
                worst[place.name] = LostTrain(
                    rank=0,
                    circuit=place.name,
                    direction=place.direction,
                    follower_in=behind.name,
                    code_ppm=aspect.code_ppm,
                    arrival_mph=_arrival_mph(aspect),
                    basis="chart" if behind in shown else "assumed",
                )
    circuits = territory.network.circuits
    ranked = sorted(
        worst.values(), key=lambda row: (-row["arrival_mph"], -(circuits[row["circuit"]].length_ft or 0))
    )
    for rank, row in enumerate(ranked, 1):
        row["rank"] = rank
    return ranked


def _arrival_mph(aspect: Aspect) -> float:
    return max((stopping.entry.speed_mph for _, stopping in aspect.stops), default=0)


def _shown_clear(territory: Territory, review: Review, charted: dict[Place, Aspect]) -> set[Place]:
    """Where a row's shunt is too far off to lower its code."""
    shown = set()
    for row in review.rows:
        for route in row.routes:
            if route.place in charted and route.clear:
                shown.add(route.place)
    places = territory.network.places
    return shown - {places[train, gap.direction] for gap in review.gaps for train in gap.trains}
