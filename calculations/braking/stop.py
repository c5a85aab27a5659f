"""One stop, solved exactly: acceleration is constant between changes of phase and of grade."""

import math
from dataclasses import dataclass
from itertools import accumulate

from calculations.braking.grades import Profile
from calculations.braking.model import Entry, Model
from calculations.units import FPS_PER_MPH, MPHPS_PER_GRADE_PCT

PHASES = ("Code recognition", "Response and mode change", "Dead time and build-up", "Braking")


@dataclass(frozen=True)
class Leg:
    """A stretch of constant acceleration. `phase` indexes PHASES."""

    phase: int
    start_ft: float
    start_mph: float
    acceleration_mphps: float
    seconds: float

    def at(self, seconds: float) -> tuple[float, float]:
        """The position in ft and speed in mph, that long into the leg."""
        speed = max(self.start_mph + self.acceleration_mphps * seconds, 0)
        return self.start_ft + (self.start_mph + speed) / 2 * seconds * FPS_PER_MPH, speed

    def speed_at(self, position_ft: float) -> float:
        gained = 2 * self.acceleration_mphps * (position_ft - self.start_ft) / FPS_PER_MPH
        return math.sqrt(max(self.start_mph**2 + gained, 0))

    @property
    def end(self) -> tuple[float, float]:
        return self.at(self.seconds)


@dataclass(frozen=True)
class Stop:
    """`distance_ft` includes the overhang. It is None where a grade cancels the brakes."""

    legs: tuple[Leg, ...]
    distance_ft: float | None

    def phase_ft(self, phase: int) -> float:
        return sum(leg.end[0] - leg.start_ft for leg in self.legs if leg.phase == phase)


def cancels(model: Model, grade_pct: float) -> bool:
    return model.rate_mphps + grade_pct * MPHPS_PER_GRADE_PCT <= 1e-9


class _Train:
    def __init__(self, speed_mph: float, profile: Profile) -> None:
        self.position, self.speed, self.stretch = 0.0, speed_mph, 0
        self.grades = [grade for _, grade in profile]
        self.ends = [*accumulate(length for length, _ in profile[:-1]), math.inf]
        self.legs: list[Leg] = []

    def run(self, phase: int, effort: float | None, seconds: float, down_to_mph: float = 0) -> None:
        """Move for that long, or until slowed to `down_to_mph`. With no `effort`, hold the speed."""
        while seconds > 0:
            rate = 0 if effort is None else effort - self.grades[self.stretch] * MPHPS_PER_GRADE_PCT
            to_slow = max(self.speed - down_to_mph, 0) / -rate if rate < 0 else math.inf
            to_leave = self._seconds_to_next_grade(rate)
            step = min(seconds, to_slow, to_leave)
            if step == math.inf:
                return
            self.legs.append(Leg(phase, self.position, self.speed, rate, step))
            self.position, self.speed = self.legs[-1].end
            if step == to_slow:
                return
            if step == to_leave:
                self.stretch += 1
            seconds -= step

    def _seconds_to_next_grade(self, rate: float) -> float:
        left = max(self.ends[self.stretch] - self.position, 0) / FPS_PER_MPH
        if left == math.inf or (square := self.speed**2 + 2 * rate * left) <= 0:
            return math.inf
        return 2 * left / (self.speed + math.sqrt(square))


def run_stop(model: Model, entry: Entry, profile: Profile, target_mph: float = 0) -> Stop:
    """Follow a train from the code change until it is down to `target_mph`. The last grade carries on."""
    train = _Train(entry.speed_mph, profile)
    power = entry.acceleration_mphps if model.block_entry_acceleration else 0
    train.run(0, None, entry.recognition_s)
    train.run(1, power, model.response_s + model.mode_change_s)
    train.run(2, 0, model.dead_time_s + model.build_up_s)
    before_braking = tuple(train.legs)
    train.run(3, -model.rate_mphps, math.inf, target_mph)
    if any(cancels(model, grade) for grade in train.grades[: train.stretch + 1]):
        return Stop(before_braking, None)
    return Stop(tuple(train.legs), train.position + model.overhang_ft)
