"""Whether a block is long enough."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Self

from calculations.braking import grades
from calculations.braking.model import TOP_SPEED_MPH, Entry, Model
from calculations.braking.stop import Stop, cancels, run_stop
from calculations.checks import BadInput, within


@dataclass(frozen=True, slots=True)
class Block:
    """A `profile` replaces `grade_pct`, and must cover the block. `delay_s` is its change point's."""

    name: str
    authorized_mph: float
    length_ft: float
    grade_pct: float = 0
    target_mph: float = 0
    profile: grades.Profile = ()
    both_directions: bool = False
    delay_s: float = 0

    def __post_init__(self) -> None:
        within("authorized_mph", self.authorized_mph, 1, TOP_SPEED_MPH, "mph")
        within("length_ft", self.length_ft, 1, grades.LONGEST_FT, "ft")
        within("grade_pct", self.grade_pct, -grades.STEEPEST_PCT, grades.STEEPEST_PCT, "%")
        within("target_mph", self.target_mph, 0, TOP_SPEED_MPH, "mph")
        within("delay_s", self.delay_s, 0, 86_400, "s")
        if self.target_mph >= self.authorized_mph:
            raise BadInput(
                f"target_mph is {self.target_mph:g}, which is no reduction from {self.authorized_mph:g} mph.",
                "target_mph",
            )
        grades.check_profile(self.profile)
        # Surveyed stretches are rounded to the foot, so their sum may fall that much short.
        if self.profile and (surveyed := grades.surveyed_ft(self.profile)) < self.length_ft - 1:
            raise BadInput(
                f"grade_profile covers {surveyed:g} ft of a block of {self.length_ft:g} ft.", "grade_profile"
            )

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        return cls(**{**values, "profile": tuple(map(tuple, values.get("profile", ())))})

    def directions(self) -> dict[str, grades.Profile]:
        """The grades that a train meets, in each direction that the block is used in."""
        forward = self.profile or ((self.length_ft, self.grade_pct),)
        if not self.both_directions:
            return {"forward": forward}
        return {"forward": forward, "reverse": grades.reverse(grades.cut_to(forward, self.length_ft))}


@dataclass(frozen=True)
class Check:
    """The stop in the block's worse direction."""

    block: Block
    entry: Entry
    direction: str
    stop: Stop

    @property
    def margin_ft(self) -> float | None:
        distance = self.stop.distance_ft
        return None if distance is None else self.block.length_ft - distance

    @property
    def room_ft(self) -> float:
        """The margin, for comparing: a train that cannot stop has the least."""
        return -math.inf if self.margin_ft is None else self.margin_ft

    @property
    def passed(self) -> bool:
        return self.margin_ft is not None and self.margin_ft >= 0


def check_block(model: Model, block: Block, entry: Entry | None = None) -> Check:
    entry = entry or model.entry(block.authorized_mph)
    checks = []
    # On a profile a delayed stop falls on other grades, so the prompt one is checked as well.
    for (direction, profile), delay in product(block.directions().items(), {0, block.delay_s}):
        held = replace(entry, recognition_s=entry.recognition_s + delay) if delay else entry
        stop = run_stop(model, held, profile, block.target_mph)
        # A train that is down to its target would gather speed again on such a grade.
        if any(cancels(model, grade) for _, grade in grades.cut_to(profile, block.length_ft)):
            stop = Stop(tuple(leg for leg in stop.legs if leg.phase < 3), None)
        checks.append(Check(block, entry, direction, stop))
    return min(checks, key=lambda check: check.room_ft)
