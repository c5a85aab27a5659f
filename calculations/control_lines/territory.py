"""All that a chart is judged against: the circuits, the cab codes and the vehicle types."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from calculations.braking import Model
from calculations.braking.model import TOP_SPEED_MPH
from calculations.checks import BadInput, within
from calculations.codes import Code, through_codes
from calculations.control_lines.network import DIRECTIONS, Network
from calculations.control_lines.stopping import Stopping
from calculations.control_lines.stretches import Route
from calculations.units import MPHPS_PER_GRADE_PCT

# By shunt, and then by the circuit behind it: the code sent there, in ppm.
Chart = dict[str, dict[str, float]]


@dataclass(frozen=True)
class Fleet:
    name: str
    model: Model
    freight: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class Aspect:
    """What a code means to the line's vehicle types. `stops` has one for each type that it lets move."""

    code_ppm: float
    # For passenger trains, and for freight. It is 0 for a kind that the line does not run.
    speeds_mph: tuple[float, float]
    stops: tuple[tuple[bool, Stopping], ...]

    def within(self, limit_mph: tuple[float, float]) -> bool:
        return self.speeds_mph[0] <= limit_mph[0] and self.speeds_mph[1] <= limit_mph[1]


# One shunt's codes, by the circuit that each is sent in.
ControlLine = dict[str, Aspect]


class Territory:
    """`overspeeds_mph` has the passenger speed at which each code applies the brakes, by its rate.

    `delays_s` has the time code change points, by shunt and then by train circuit.
    """

    def __init__(
        self,
        network: Network,
        codes: Sequence[Code],
        fleets: Sequence[Fleet],
        overspeeds_mph: Mapping[float, float] | None = None,
        delays_s: Mapping[str, Mapping[str, float]] | None = None,
    ) -> None:
        if not fleets:
            raise BadInput("There is no vehicle type with a braking model.")
        self.network, self.fleets, self.delays_s = network, fleets, delays_s or {}
        self._overspeeds_mph = overspeeds_mph or {}
        # No code at all is a stop on every line, listed or not.
        self.aspects = {code.code_ppm: self._aspect(code) for code in (Code(0, 0), *codes)}
        usable = through_codes(codes) if any(fleet.freight for fleet in fleets) else codes
        moving = [self.aspects[code.code_ppm] for code in usable if self.aspects[code.code_ppm].stops]
        for aspect in moving:
            within("A code's speed", min(filter(None, aspect.speeds_mph)), 1, TOP_SPEED_MPH, "mph")
        if not moving:
            raise BadInput("No cab code has a speed. Give each code its speed in mph.", "code_ppm")
        self.fastest_first = sorted(moving, key=lambda aspect: aspect.speeds_mph, reverse=True)
        stops = [aspect for aspect in self.aspects.values() if not aspect.stops]
        if not stops:
            raise BadInput("No cab code means stop. 0 ppm cannot have a speed.", "code_ppm")
        self.stop = stops[0]
        self.runaway_pct = (1e-9 - min(fleet.model.rate_mphps for fleet in fleets)) / MPHPS_PER_GRADE_PCT
        self.line_speed = {way: self.fastest_within(network.line_limit_mph[way]) for way in DIRECTIONS}

    def _aspect(self, code: Code) -> Aspect:
        kinds = {fleet.freight for fleet in self.fleets}
        speeds = code.speed() if False in kinds else 0, code.speed(freight=True) if True in kinds else 0
        stops = tuple(
            (fleet.freight, self._stopping(fleet, code)) for fleet in self.fleets if speeds[fleet.freight]
        )
        return Aspect(code.code_ppm, speeds, stops)

    def _stopping(self, fleet: Fleet, code: Code) -> Stopping:
        authorized_mph = code.speed(fleet.freight)
        entry = fleet.model.entry(authorized_mph)
        if not fleet.freight and self._overspeeds_mph.get(code.code_ppm, 0) > entry.speed_mph:
            entry = replace(entry, speed_mph=self._overspeeds_mph[code.code_ppm])
        return Stopping(fleet.name, fleet.model, authorized_mph, entry)

    def fastest_within(self, limit_mph: tuple[float, float]) -> Aspect:
        for aspect in self.fastest_first:
            if aspect.within(limit_mph):
                return aspect
        return self.stop

    def control_line(self, codes: Mapping[str, float]) -> ControlLine:
        """A code that the line does not have is left out."""
        return {train: self.aspects[ppm] for train, ppm in codes.items() if ppm in self.aspects}

    def as_sent(self, aspect: Aspect, shunt: str, route: Route) -> Aspect:
        """With the delay of any change point that holds this row's downgrade back."""
        if shunt not in self.delays_s or not (delay_s := self.delays_s[shunt].get(route.place.name)):
            return aspect
        stops = [(freight, stopping.delayed(delay_s)) for freight, stopping in aspect.stops]
        return replace(aspect, stops=tuple(stops))
