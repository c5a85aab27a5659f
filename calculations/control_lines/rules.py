"""What one row of a chart must do: keep to the speed limit, stop short of the shunt, and slow in time."""

from calculations.control_lines.network import lower
from calculations.control_lines.stopping import Stopping
from calculations.control_lines.stretches import Route, Stretch
from calculations.control_lines.territory import Aspect, ControlLine, Territory

# The track to slow in, and the speed to reach.
Step = tuple[Stretch, float]


def limit_mph(route: Route) -> tuple[float, float]:
    """A train leaves its circuit at its code, and so enters the next one at that code too."""
    own = route.place.limit_mph
    if route.ahead is None or route.ahead.place.limit_mph is own:
        return own
    return lower(own, route.ahead.place.limit_mph)


def steps_down(route: Route, freight: bool, stopping: Stopping, line: ControlLine) -> list[Step]:
    """Each speed that the train must be down to on its way to the shunt."""
    ahead = route.ahead
    if ahead is None:
        return []
    next_mph = line[ahead.place.name].speeds_mph[freight] if ahead.place.name in line else 0
    if not next_mph:
        return _to_each_limit(ahead, freight, stopping)
    if next_mph < stopping.authorized_mph:
        return [_to_the_next_code(ahead, freight, stopping, line)]
    return []


def _to_the_next_code(first: Route, freight: bool, stopping: Stopping, line: ControlLine) -> Step:
    """It slows in every circuit in a row with the lower speed, up to any whose limit it would break."""
    target_mph = line[first.place.name].speeds_mph[freight]
    count, ahead = 1, first.ahead
    while ahead:
        place = ahead.place
        has_the_lower_code = place.name in line and line[place.name].speeds_mph[freight] == target_mph
        must_have_slowed = place.limit_mph[freight] < stopping.authorized_mph
        if must_have_slowed or not has_the_lower_code:
            break
        count, ahead = count + 1, ahead.ahead
    return first.stretch_of(count), target_mph


def _to_each_limit(first: Route, freight: bool, stopping: Stopping) -> list[Step]:
    """A train that is braking to a stop is still moving, and no later row holds it to a curve's limit."""
    steps, lowest_mph = [], stopping.authorized_mph
    count, ahead = 1, first.ahead
    while ahead:
        if 0 < ahead.place.limit_mph[freight] < lowest_mph:
            lowest_mph = ahead.place.limit_mph[freight]
            steps.append((first.stretch_of(count), lowest_mph))
        count, ahead = count + 1, ahead.ahead
    return steps


def is_safe(route: Route, aspect: Aspect, line: ControlLine) -> bool:
    for freight, stopping in aspect.stops:
        if stopping.on_even_grade_ft(route.grade_pct) > route.length_ft:
            return False
        for stretch, target_mph in steps_down(route, freight, stopping, line):
            if not stopping.fits(stretch, target_mph):
                return False
        if stopping.distance_ft(route) > route.length_ft:
            return False
    return aspect.within(limit_mph(route))


def needs_a_row(territory: Territory, route: Route, line: ControlLine) -> bool:
    """A control line runs back until the fastest code can stop, and no step down is left."""
    ahead = route.ahead
    if not route.place.limit_mph[0]:
        return False
    if ahead is None or not ahead.clear:
        return True
    if ahead.place.name not in line:
        return False
    return not territory.fastest_within(route.place.limit_mph).within(line[ahead.place.name].speeds_mph)
