"""Checks each row of a chart on each of its routes, and lists what the chart leaves out."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from calculations.control_lines.collector import collector_paused
from calculations.control_lines.routes import by_train, routes_to
from calculations.control_lines.rules import limit_mph, needs_a_row, steps_down
from calculations.control_lines.stopping import Stopping
from calculations.control_lines.stretches import Route, Stretch
from calculations.control_lines.territory import Aspect, Chart, ControlLine, Territory

NO_ROUTE = "No route joins the two circuits"


class Braking(NamedTuple):
    """One vehicle type's stop, or its step down to `target_mph`, on one route."""

    margin_ft: float
    distance_ft: float
    target_mph: float
    stretch: Stretch
    route: Route
    stopping: Stopping


@dataclass(slots=True)
class RowCheck:
    """`stop` and `step` are the tightest over all routes and vehicle types. A stop code has neither."""

    shunt: str
    train: str
    code_ppm: float
    routes: list[Route]
    stop: Braking | None = None
    step: Braking | None = None
    broken_limit_mph: float | None = None
    doubt: str = ""
    # The next circuit, where it has no row and so no step down to it can be checked. It is among the gaps.
    uncharted: str = ""

    @property
    def circuits(self) -> list[str]:
        """The train's circuit, those of every route, and the shunt."""
        crossed = dict.fromkeys(place.name for route in self.routes for place in route.places())
        return [self.train, *crossed, self.shunt]

    @property
    def verdict(self) -> str:
        """A failure on one route stands, whatever is unknown on another."""
        if self.broken_limit_mph is not None:
            return "fail"
        if self.stop and self.stop.margin_ft < 0:
            return "fail"
        if self.step and self.step.margin_ft < 0:
            return "fail"
        return "unknown" if self.doubt else "pass"


class Gap(NamedTuple):
    """Circuits behind a shunt that need a row and have none. With no `trains`, it has no control line."""

    shunt: str
    direction: str
    trains: tuple[str, ...] = ()


@dataclass
class Review:
    rows: list[RowCheck] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)


@collector_paused()
def check(
    territory: Territory, chart: Chart, withdrawn: Mapping[str, Collection[str]] | None = None
) -> Review:
    """`withdrawn` has, by shunt, the circuits whose rows were taken out of the chart."""
    review = Review()
    for shunt in dict.fromkeys([*chart, *territory.network.circuits]):
        found = check_shunt(territory, shunt, chart.get(shunt, {}), (withdrawn or {}).get(shunt, ()))
        review.rows += found.rows
        review.gaps += found.gaps
    return review


def check_shunt(
    territory: Territory, shunt: str, codes: Mapping[str, float], withdrawn: Collection[str] = ()
) -> Review:
    circuits = territory.network.circuits
    if shunt not in circuits:
        doubt = f"{shunt} is not a circuit in use"
        return Review([RowCheck(shunt, train, ppm, [], doubt=doubt) for train, ppm in codes.items()])
    line = territory.control_line(codes)
    routes = by_train(routes_to(territory, shunt, line, codes.keys() & circuits.keys()))
    uncertain = {*withdrawn, *codes} - line.keys()
    review = Review(gaps=_gaps(territory, shunt, codes, line, routes))
    for train, code_ppm in codes.items():
        row = RowCheck(shunt, train, code_ppm, routes.get(train, []))
        if train not in circuits:
            row.doubt = f"{train} is not a circuit in use"
        elif train not in line:
            row.doubt = f"The line has no {code_ppm:g} ppm code"
        elif not row.routes:
            row.doubt = NO_ROUTE
        elif line[train].stops:
            for route in row.routes:
                _check_route(row, route, territory.as_sent(line[train], shunt, route), line)
                if route.ahead and route.ahead.place.name not in line:
                    row.uncharted = route.ahead.place.name
                    if row.uncharted in uncertain:
                        row.doubt = f"The code in {row.uncharted}, the next circuit, is no longer known"
        review.rows.append(row)
    return review


def _check_route(row: RowCheck, route: Route, aspect: Aspect, line: ControlLine) -> None:
    limit = limit_mph(route)
    if not aspect.within(limit):
        row.broken_limit_mph = limit[0] if aspect.speeds_mph[0] > limit[0] else limit[1]
    if route.lacks:
        row.doubt = route.lacks
        return
    for freight, stopping in aspect.stops:
        distance = stopping.distance_ft(route)
        if row.stop is None or route.length_ft - distance < row.stop.margin_ft:
            row.stop = Braking(route.length_ft - distance, distance, 0, route, route, stopping)
        for stretch, target_mph in steps_down(route, freight, stopping, line):
            distance = stopping.distance_ft(stretch, target_mph)
            if row.step is None or stretch.length_ft - distance < row.step.margin_ft:
                row.step = Braking(
                    stretch.length_ft - distance, distance, target_mph, stretch, route, stopping
                )


def _gaps(
    territory: Territory,
    shunt: str,
    codes: Mapping[str, float],
    line: ControlLine,
    routes: Mapping[str, list[Route]],
) -> list[Gap]:
    missing: dict[str, dict[str, None]] = {}
    for train in routes.keys() - codes.keys():
        for route in routes[train]:
            if needs_a_row(territory, route, line):
                missing.setdefault(route.place.direction, {})[train] = None
    if not missing:
        return []
    charted = {route.place.direction for train in codes for route in routes.get(train, ())}
    return [
        Gap(shunt, way, tuple(train for train in routes if train in missing[way]) if way in charted else ())
        for way in sorted(missing, reverse=True)
    ]
