"""What a chart means in service: what differs from another, and the cost in run time and headway."""

from collections.abc import Iterator
from typing import NamedTuple, TypedDict

from calculations.control_lines.checking import Review, check
from calculations.control_lines.network import DIRECTIONS, Place
from calculations.control_lines.territory import Aspect, Chart, Territory
from calculations.units import FPS_PER_MPH

COST_NOTE = (
    "Run time is each circuit's length at its fastest code, with no station stops or acceleration. Headway "
    "is the time that a train at those speeds takes from the last circuit with its fastest code until its "
    "tail clears the shunt. Only circuits that both charts cover are counted."
)


class Difference(NamedTuple):
    """A code of None means that the chart has no such row."""

    shunt: str
    train: str
    before_ppm: float | None
    after_ppm: float | None


class Cost(TypedDict):
    track: str
    direction: str
    circuits: int
    run_time_s: float
    run_time_change_s: float | None
    headway_s: float | None
    headway_change_s: float | None
    limiting_shunt: str


def differences(before: Chart, after: Chart) -> Iterator[Difference]:
    for shunt in dict.fromkeys([*after, *before]):
        old, new = before.get(shunt, {}), after.get(shunt, {})
        for train in dict.fromkeys([*new, *old]):
            if old.get(train) != new.get(train):
                yield Difference(shunt, train, old.get(train), new.get(train))


def fastest_codes(territory: Territory, review: Review) -> dict[Place, Aspect]:
    """The fastest code that the chart sends in each circuit, each way."""
    fastest: dict[Place, Aspect] = {}
    for row in review.rows:
        if aspect := territory.aspects.get(row.code_ppm):
            for route in row.routes:
                if route.place not in fastest or aspect.speeds_mph > fastest[route.place].speeds_mph:
                    fastest[route.place] = aspect
    return fastest


class _Running:
    """The seconds that each circuit takes under a chart, and the headway that each shunt allows."""

    def __init__(self, territory: Territory, chart: Chart, train_ft: float) -> None:
        review = check(territory, chart)
        fastest = fastest_codes(territory, review)
        fps = {
            place: max(aspect.speeds_mph) * FPS_PER_MPH for place, aspect in fastest.items() if aspect.stops
        }
        self.seconds = {place: place.length_ft / fps[place] for place in fps if place.length_ft}
        self.headways: dict[Place, float] = {}
        for row in review.rows:
            for route in row.routes:
                if route.lacks or route.place not in fps or row.code_ppm != fastest[route.place].code_ppm:
                    continue
                shunt = territory.network.places[row.shunt, route.place.direction]
                speed = fps[route.place]
                seconds = sum(place.length_ft / fps.get(place, speed) for place in route.places())
                seconds += (shunt.length_ft + train_ft) / fps.get(shunt, speed)
                self.headways[shunt] = min(seconds, self.headways.get(shunt, seconds))


def costs(territory: Territory, before: Chart, after: Chart, train_ft: float = 0) -> list[Cost]:
    """For each track and direction. With nothing to compare, the figures are those of `after` alone."""
    old, new = _Running(territory, before, train_ft), _Running(territory, after, train_ft)
    groups: dict[tuple[str, str], list[Place]] = {}
    for (name, direction), place in territory.network.places.items():
        groups.setdefault((territory.network.circuits[name].track, direction), []).append(place)
    order = sorted(groups, key=lambda key: (key[0], DIRECTIONS.index(key[1])))
    rows = [_cost(track, direction, groups[track, direction], old, new) for track, direction in order]
    return [row for row in rows if row["circuits"]]


def _cost(track: str, direction: str, places: list[Place], old: _Running, new: _Running) -> Cost:
    run = [place for place in places if place in new.seconds]
    run_in_both = [place for place in run if place in old.seconds]
    run_time = sum(new.seconds[place] for place in run_in_both or run)
    run_time_before = sum(old.seconds[place] for place in run_in_both)
    shunts = [place for place in places if place in new.headways]
    shunts_in_both = [place for place in shunts if place in old.headways]
    limiting = max(shunts_in_both or shunts, key=new.headways.__getitem__, default=None)
    headway = new.headways[limiting] if limiting else 0
    headway_before = max((old.headways[place] for place in shunts_in_both), default=0)
    return Cost(
        track=track,
        direction=direction,
        circuits=len(run_in_both or run),
        run_time_s=round(run_time, 1),
        run_time_change_s=round(run_time - run_time_before, 1) if run_in_both else None,
        headway_s=round(headway, 1) if limiting else None,
        headway_change_s=round(headway - headway_before, 1) if shunts_in_both else None,
        limiting_shunt=limiting.name if limiting else "",
    )
