"""How far one vehicle type runs from one code, over a stretch of circuits."""

import math
from dataclasses import replace

from calculations.braking import Model, Stop, run_stop
from calculations.braking.grades import Profile
from calculations.braking.model import Entry
from calculations.control_lines.stretches import Stretch
from calculations.units import FPS_PER_MPH, MPHPS_PER_GRADE_PCT


class Stopping:
    """Distances are infinite where a grade cancels the brakes."""

    def __init__(self, fleet: str, model: Model, authorized_mph: float, entry: Entry) -> None:
        self.fleet, self.model, self.authorized_mph = fleet, model, authorized_mph
        self.entry = entry
        self._terms = (
            entry.speed_mph,
            entry.speed_mph * entry.recognition_s,
            entry.acceleration_mphps if model.block_entry_acceleration else 0,
            model.response_s + model.mode_change_s,
            model.dead_time_s + model.build_up_s,
            model.rate_mphps,
            model.overhang_ft,
        )

    def delayed(self, delay_s: float) -> "Stopping":
        """A change point holds the downgrade back, and the train holds its speed meanwhile."""
        entry = replace(self.entry, recognition_s=self.entry.recognition_s + delay_s)
        return Stopping(self.fleet, self.model, self.authorized_mph, entry)

    def on_even_grade_ft(self, grade_pct: float, target_mph: float = 0) -> float:
        """What `run_stop` gives, without its legs: a chart asks for this a million times."""
        entering, held, power, responding_s, coasting_s, rate, overhang_ft = self._terms
        gravity = grade_pct * MPHPS_PER_GRADE_PCT
        if rate + gravity <= 1e-9:
            return math.inf
        responded = entering + (power - gravity) * responding_s
        coasted = responded - gravity * coasting_s
        if responded <= 0 or coasted <= 0:
            return self._on_profile_ft(((1, grade_pct),), target_mph)
        run = held + ((entering + responded) * responding_s + (responded + coasted) * coasting_s) / 2
        if coasted > target_mph:
            run += (coasted * coasted - target_mph * target_mph) / (2 * (rate + gravity))
        return run * FPS_PER_MPH + overhang_ft

    def distance_ft(self, stretch: Stretch, target_mph: float = 0) -> float:
        """On the average grade, unless a stop on each circuit's own grade overruns, and by more."""
        on_average = self.on_even_grade_ft(stretch.grade_pct, target_mph)
        if stretch.count < 2:
            return on_average
        at_most = self.on_even_grade_ft(stretch.steepest_pct, target_mph)
        if at_most <= stretch.length_ft:
            return on_average
        if at_most == math.inf:
            return math.inf
        on_own_grades = self._on_profile_ft(stretch.profile(), target_mph)
        return max(on_average, on_own_grades) if on_own_grades > stretch.length_ft else on_average

    def fits(self, stretch: Stretch, target_mph: float = 0) -> bool:
        if self.on_even_grade_ft(stretch.grade_pct, target_mph) > stretch.length_ft:
            return False
        return self.distance_ft(stretch, target_mph) <= stretch.length_ft

    def on_own_grades(self, stretch: Stretch, target_mph: float = 0) -> bool:
        """Whether it is the circuits' own grades that give `distance_ft`."""
        on_average = self.on_even_grade_ft(stretch.grade_pct, target_mph)
        return self.distance_ft(stretch, target_mph) > on_average + 1e-6

    def curve(self, stretch: Stretch, target_mph: float = 0) -> Stop:
        """The stop that gives `distance_ft`, leg by leg."""
        own = self.on_own_grades(stretch, target_mph)
        profile = stretch.profile() if own else ((1, stretch.grade_pct),)
        return run_stop(self.model, self.entry, profile, target_mph)

    def _on_profile_ft(self, profile: Profile, target_mph: float) -> float:
        distance = run_stop(self.model, self.entry, profile, target_mph).distance_ft
        return math.inf if distance is None else distance
