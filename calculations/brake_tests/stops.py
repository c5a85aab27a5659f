"""One measured stop and its equivalent rate."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from calculations.checks import BadInput, within
from calculations.units import FPS_PER_MPH, MPHPS_PER_GRADE_PCT

GRAVITY_MPHPS = 100 * MPHPS_PER_GRADE_PCT
TOP_SPEED_MPH = 250
# Track brakes reach about 7 mph/s. Outside this range the units are wrong, or the train was not braking.
RATE_RANGE_MPHPS = (0.05, 8.0)
# Speed sensors read a little above zero at rest, and wander by about as much.
STOPPED_MPH = 1.0
# A longer hole in a trace would make its distance a guess.
LONGEST_STEP_S = 5.0


@dataclass(frozen=True)
class Stop:
    stop: str
    initial_mph: float
    final_mph: float
    distance_ft: float
    condition: str = ""
    cars: int | None = None
    cut_out_cars: int = 0
    grade_pct: float = 0
    consist: str = ""
    day: str = ""
    track: str = ""

    def __post_init__(self) -> None:
        within("initial_mph", self.initial_mph, STOPPED_MPH, TOP_SPEED_MPH)
        within("final_mph", self.final_mph, 0, TOP_SPEED_MPH)
        within("distance_ft", self.distance_ft, 0.1, 50_000)
        within("grade_pct", self.grade_pct, -15, 15)
        if self.final_mph >= self.initial_mph:
            raise BadInput(
                f"final_mph must be below initial_mph, which is {self.initial_mph:g}.", "final_mph"
            )
        if self.cars is not None:
            within("cars", self.cars, 1, 300)
        if not 0 <= self.cut_out_cars < (self.cars or 1):
            raise BadInput("cut_out_cars must be from 0 to one less than cars.", "cut_out_cars")
        low, high = RATE_RANGE_MPHPS
        if not low <= self.rate_mphps <= high:
            cause = f"distance_ft gives a rate of {self.rate_mphps:.3g} mph/s, outside {low:g} to {high:g}."
            raise BadInput(f"{cause} Check the units.", "distance_ft")
        object.__setattr__(self, "condition", self.condition.strip().lower())

    @cached_property
    def rate_mphps(self) -> float:
        """On level track: an upgrade's help is taken out, and a downgrade's pull is put back."""
        measured = equivalent_rate(self.initial_mph, self.final_mph, self.distance_ft)
        return measured - MPHPS_PER_GRADE_PCT * self.grade_pct

    @property
    def whole_train_mphps(self) -> float:
        """The rate that the same brakes would give with no car cut out."""
        cars = self.cars or 1
        return self.rate_mphps * cars / (cars - self.cut_out_cars)

    @property
    def kind(self) -> str:
        if self.cut_out_cars:
            return "cut_out"
        return "full" if self.final_mph <= STOPPED_MPH else "partial"


def equivalent_rate(initial_mph: float, final_mph: float, distance_ft: float) -> float:
    """The constant rate, in mph/s, that makes the same change of speed in the same distance."""
    return (initial_mph**2 - final_mph**2) * FPS_PER_MPH / (2 * distance_ft)


def trace_distance_ft(trace: Sequence[tuple[float, float]]) -> float:
    """The distance under (time_s, speed_mph) samples, the first taken as the brake is applied."""
    if len(trace) < 2:
        raise BadInput("A trace needs at least two values of time_s.", "time_s")
    for time_s, speed_mph in trace:
        within("time_s", time_s, -1e10, 1e10)
        within("speed_mph", speed_mph, 0, TOP_SPEED_MPH)
    distance, lowest = 0.0, trace[0][1]
    for (t0, v0), (t1, v1) in pairwise(trace):
        if not 0 < t1 - t0 <= LONGEST_STEP_S:
            raise BadInput(
                f"time_s {t1:g} must come after {t0:g}, by {LONGEST_STEP_S:g} s at most.", "time_s"
            )
        # A sliding wheel reads slow, which would shorten the stop and flatter the brake.
        lowest = min(lowest, v0)
        if v1 > lowest + 2 * STOPPED_MPH:
            raise BadInput(f"speed_mph rises to {v1:g} at {t1:g} s, as after a wheel slide.", "speed_mph")
        distance += (v0 + v1) / 2 * (t1 - t0) * FPS_PER_MPH
    return distance


def cut_out_rate(rate_mphps: float, cars: int, cut_out_cars: int = 1) -> float:
    """The rate that remains when some cars do not brake."""
    within("cut_out_cars", cut_out_cars, 0, cars - 1)
    return rate_mphps * (cars - cut_out_cars) / cars


def required_adhesion(rate_mphps: float, cars: int, cut_out_cars: int = 1) -> float:
    """The coefficient that the braking cars need for the whole train to slow at this rate."""
    return rate_mphps / cut_out_rate(GRAVITY_MPHPS, cars, cut_out_cars)
