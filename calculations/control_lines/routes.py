"""Finds every route to a shunt: from both directions, and through each leg of a junction."""

import heapq
from collections.abc import Collection, Iterator
from itertools import count

from calculations.braking.grades import LONGEST_FT
from calculations.checks import BadInput
from calculations.control_lines.network import DIRECTIONS, Network, Place
from calculations.control_lines.stretches import Route
from calculations.control_lines.territory import ControlLine, Territory

# Each crossover can double the routes. No control line crosses enough of them to give this many.
MOST_ROUTES = 20_000
# How far back to look where no distance can be worked out, and so none says when to stop looking.
MOST_BLIND_CIRCUITS = 30


def routes_to(
    territory: Territory, shunt: str, line: ControlLine, trains: Collection[str]
) -> Iterator[Route]:
    """Nearest first, through all of `line` and until the fastest code can stop; then on to any of `trains`.

    The caller may add a route's circuit to `line` before it asks for the next route.
    """
    return _Search(territory, shunt, line, trains).routes()


class _Search:
    def __init__(self, territory: Territory, shunt: str, line: ControlLine, trains: Collection[str]) -> None:
        self.territory, self.shunt, self.line = territory, shunt, line
        self.unfound = set(trains)
        self.seen: set[Place] = set()
        self.passed: set[tuple[Place, bool]] = set()

    def routes(self) -> Iterator[Route]:
        places = self.territory.network.places
        near = [
            Route(None, 0, 0.0, 0.0, 0.0, behind)
            for direction in DIRECTIONS
            for behind in places[self.shunt, direction].behind
        ]
        beyond = []
        for route in near:
            self._reach(route)
            yield route
            if route.place.name in self.line or self._is_too_close(route):
                self._extend(route, near)
            else:
                beyond.append(route)
            if len(near) > MOST_ROUTES:
                raise BadInput(
                    f"Over {MOST_ROUTES:,} routes lead to {self.shunt}. Check the circuits' links."
                )
        if self.unfound:
            yield from self._far_routes(beyond)

    def _far_routes(self, starts: list[Route]) -> Iterator[Route]:
        """The fastest code can already stop, so the shortest way through each circuit is enough."""
        order = count()
        waiting = sorted((route.length_ft, next(order), route) for route in starts)
        self.passed.clear()
        while waiting:
            *_, route = heapq.heappop(waiting)
            still_looking = self.unfound and route.length_ft < LONGEST_FT
            if (still_looking or route.place.name in self.line) and self._is_first_through(route):
                further: list[Route] = []
                self._extend(route, further)
                for each in further:
                    self._reach(each)
                    yield each
                    heapq.heappush(waiting, (each.length_ft, next(order), each))

    def _reach(self, route: Route) -> None:
        place = route.place
        self.seen.add(place)
        self.unfound.discard(place.name)
        if not place.limit_mph[0]:
            route.clear = True
        elif not (route.clear or route.lacks):
            for _, stopping in self.territory.line_speed[place.direction].stops:
                if not stopping.fits(route):
                    return
            route.clear = True

    def _is_too_close(self, route: Route) -> bool:
        if route.clear:
            return False
        if route.lacks or cannot_stop(self.territory, route):
            return route.count < MOST_BLIND_CIRCUITS and self._is_first_through(route)
        return True

    def _is_first_through(self, route: Route) -> bool:
        key = route.place, bool(route.lacks)
        first = key not in self.passed
        self.passed.add(key)
        return first

    def _extend(self, route: Route, found: list[Route]) -> None:
        for behind in route.place.behind:
            closes_a_loop = behind.name == self.shunt or (behind in self.seen and route.crosses(behind))
            if not closes_a_loop:
                found.append(route.extended_to(behind))


def routes_between(network: Network, train: str, shunt: str) -> list[Route]:
    """The shortest route by each way out of `train`. It needs no chart, codes or vehicles."""
    order = count()
    waiting = [
        (0.0, next(order), Route(None, 0, 0.0, 0.0, 0.0, behind))
        for direction in DIRECTIONS
        for behind in network.places[shunt, direction].behind
    ]
    found: list[Route] = []
    passed: set[Place] = set()
    while waiting:
        length_ft, _, route = heapq.heappop(waiting)
        if length_ft > (2 * found[0].length_ft if found else LONGEST_FT):
            break
        if route.place.name == train:
            found.append(route)
        elif route.place.name != shunt and route.place not in passed:
            passed.add(route.place)
            for further in map(route.extended_to, route.place.behind):
                heapq.heappush(waiting, (further.length_ft, next(order), further))
    return found


def cannot_stop(territory: Territory, route: Route) -> bool:
    """Whether a grade on the route cancels the brakes of any vehicle type."""
    return route.steepest_pct <= territory.runaway_pct


def by_train(routes: Iterator[Route]) -> dict[str, list[Route]]:
    found: dict[str, list[Route]] = {}
    for route in routes:
        found.setdefault(route.place.name, []).append(route)
    return found
