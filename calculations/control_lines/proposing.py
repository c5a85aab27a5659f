"""The fastest safe chart: working back from each shunt, the highest code that passes."""

from collections.abc import Collection, Sequence

from calculations.checks import BadInput
from calculations.control_lines.collector import collector_paused
from calculations.control_lines.routes import by_train, cannot_stop, routes_to
from calculations.control_lines.rules import is_safe, needs_a_row
from calculations.control_lines.stretches import Route
from calculations.control_lines.territory import Aspect, Chart, ControlLine, Territory

# On a loop, two rows can each lie ahead of the other. After this many sweeps, codes may only fall.
RAISING_SWEEPS = 8


@collector_paused()
def propose(territory: Territory, in_service: Chart | None = None) -> Chart:
    """A control line for every circuit, both ways. It also has each row of `in_service` that has a route."""
    if breaks := territory.network.breaks():
        raise BadInput(f"No chart can be proposed. {breaks[0]}")
    chart = {}
    for shunt in territory.network.circuits:
        trains = (in_service or {}).get(shunt, {}).keys() & territory.network.circuits.keys()
        if line := _proposed_line(territory, shunt, trains):
            chart[shunt] = {train: aspect.code_ppm for train, aspect in line.items()}
    return chart


def best_codes(territory: Territory, chart: Chart) -> Chart:
    """For each row that can be checked, the fastest safe code once the rows ahead have theirs."""
    best = {}
    circuits = territory.network.circuits
    for shunt in chart.keys() & circuits.keys():
        line = {train: territory.aspects.get(ppm, territory.stop) for train, ppm in chart[shunt].items()}
        routes = by_train(routes_to(territory, shunt, line, line.keys() & circuits.keys()))
        known = {t: routes[t] for t in line if t in routes and not any(route.lacks for route in routes[t])}
        _settle(territory, shunt, line, known)
        best[shunt] = {train: line[train].code_ppm for train in known}
    return best


def _proposed_line(territory: Territory, shunt: str, trains: Collection[str]) -> ControlLine:
    line: ControlLine = {}
    met: set[str] = set()
    one_route_each = True
    for route in routes_to(territory, shunt, line, trains):
        train = route.place.name
        if train in met:
            one_route_each = False
        met.add(train)
        if train not in line and (train in trains or needs_a_row(territory, route, line)):
            _require_figures(territory, shunt, route)
            line[train] = _fastest(territory, shunt, (route,), line)
            if route.ahead and route.ahead.place.name not in line:
                one_route_each = False
    if not one_route_each:
        _suit_every_route(territory, shunt, line)
    return line


def _suit_every_route(territory: Territory, shunt: str, line: ControlLine) -> None:
    """Lowering a code for a second route can lengthen the control line, which can meet further routes."""
    while True:
        routes = by_train(routes_to(territory, shunt, line, line))
        charted = {train: routes[train] for train in line if train in routes}
        for each in charted.values():
            for route in each:
                _require_figures(territory, shunt, route)
        _settle(territory, shunt, line, charted)
        missing = [
            train
            for train, each in routes.items()
            if train not in line and any(needs_a_row(territory, route, line) for route in each)
        ]
        if not missing:
            return
        line.update(dict.fromkeys(missing, territory.stop))


def _settle(territory: Territory, shunt: str, line: ControlLine, routes: dict[str, list[Route]]) -> None:
    """Give these rows their fastest codes. A row depends on those ahead of it, so they go first."""
    trains = sorted(routes, key=lambda train: max(route.count for route in routes[train]))
    one_route_each = all(len(each) == 1 for each in routes.values())
    sweeps, changed = 0, True
    while changed:
        sweeps, changed = sweeps + 1, False
        for train in trains:
            below = line[train] if sweeps > RAISING_SWEEPS else None
            best = _fastest(territory, shunt, routes[train], line, below)
            changed = changed or best is not line[train]
            line[train] = best
        if one_route_each:
            return


def _fastest(
    territory: Territory,
    shunt: str,
    routes: Sequence[Route],
    line: ControlLine,
    at_most: Aspect | None = None,
) -> Aspect:
    has_change_points = shunt in territory.delays_s
    for aspect in territory.fastest_first:
        if at_most and not aspect.within(at_most.speeds_mph):
            continue
        for route in routes:
            if not is_safe(
                route, territory.as_sent(aspect, shunt, route) if has_change_points else aspect, line
            ):
                break
        else:
            return aspect
    return territory.stop


def _require_figures(territory: Territory, shunt: str, route: Route) -> None:
    if route.lacks:
        raise BadInput(f"No control line can be proposed for {shunt}: {route.lacks}.")
    if cannot_stop(territory, route):
        steep = min(route.places(), key=lambda place: place.grade_pct)
        raise BadInput(
            f"No control line can be proposed for {shunt}: the {steep.grade_pct:g}% grade of {steep.name} "
            "cancels the brake rate."
        )
