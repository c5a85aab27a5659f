"""What one row of a chart must do: keep to the speed limit, stop short of the shunt, and slow in time."""

from calculations.control_lines.network import lower
from calculations.control_lines.stopping import Stopping
from calculations.control_lines.stretches import Route, Stretch
from calculations.control_lines.territory import Aspect, ControlLine, Territory


def limit_mph(route: Route) -> tuple[float, float]:
    """A train leaves its circuit at its code, and so enters the next one at that code too."""
    own = route.place.limit_mph
    if route.ahead is None or route.ahead.place.limit_mph is own:
        return own
    return lower(own, route.ahead.place.limit_mph)


def step_down(
    route: Route, freight: bool, stopping: Stopping, line: ControlLine
) -> tuple[Stretch, float] | None:
    """Where the next circuit has a lower code but not a stop: the track to slow in, and the speed to reach.

    That is every circuit in a row with the lower speed, up to any whose limit the train would break.
    """
    ahead = route.ahead
    if ahead is None or ahead.place.name not in line:
        return None
    target_mph = line[ahead.place.name].speeds_mph[freight]
    if not 0 < target_mph < stopping.authorized_mph:
        return None
    count, length_ft, rise, steepest_pct = 0, 0.0, 0.0, ahead.place.grade_pct
    while ahead:
        place = ahead.place
        has_the_lower_code = place.name in line and line[place.name].speeds_mph[freight] == target_mph
        must_have_slowed = count and place.limit_mph[freight] < stopping.authorized_mph
        if must_have_slowed or not has_the_lower_code:
            break
        count, length_ft = count + 1, length_ft + place.length_ft
        rise, steepest_pct = rise + place.length_ft * place.grade_pct, min(steepest_pct, place.grade_pct)
        ahead = ahead.ahead
    return Stretch(route.ahead, count, length_ft, rise / length_ft, steepest_pct), target_mph


def is_safe(route: Route, aspect: Aspect, line: ControlLine) -> bool:
    for freight, stopping in aspect.stops:
        if stopping.on_even_grade_ft(route.grade_pct) > route.length_ft:
            return False
        step = step_down(route, freight, stopping, line)
        if step and not stopping.fits(*step):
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
