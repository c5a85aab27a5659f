"""Holds a model against stops that were measured on the track."""

from dataclasses import dataclass, replace
from typing import Any

from calculations.braking.grades import LONGEST_FT, STEEPEST_PCT
from calculations.braking.model import TOP_SPEED_MPH, Model
from calculations.braking.stop import run_stop
from calculations.checks import within

COLUMNS = ("stop", "measured_ft", "predicted_ft", "difference_pct", "verdict")


@dataclass(frozen=True)
class MeasuredStop:
    """From the code change to rest. `entry_mph` is the model's own where it was not measured."""

    name: str
    authorized_mph: float
    distance_ft: float
    grade_pct: float = 0
    entry_mph: float | None = None

    def __post_init__(self) -> None:
        within("authorized_mph", self.authorized_mph, 1, TOP_SPEED_MPH, "mph")
        within("distance_ft", self.distance_ft, 1, LONGEST_FT, "ft")
        within("grade_pct", self.grade_pct, -STEEPEST_PCT, STEEPEST_PCT, "%")
        if self.entry_mph is not None:
            within("entry_mph", self.entry_mph, 1, TOP_SPEED_MPH, "mph")


def compare_stop(model: Model, stop: MeasuredStop) -> dict[str, Any]:
    """It passes when the train ran no further than the model says that it can."""
    entry = model.entry(stop.authorized_mph)
    entry = replace(entry, speed_mph=stop.entry_mph or entry.speed_mph)
    # A measured distance is how far one point of the train moved, so it has no overhang in it.
    predicted = run_stop(replace(model, overhang_ft=0), entry, ((1, stop.grade_pct),)).distance_ft
    return {
        "stop": stop.name,
        "measured_ft": stop.distance_ft,
        "predicted_ft": None if predicted is None else round(predicted, 2),
        "difference_pct": None if predicted is None else round((predicted / stop.distance_ft - 1) * 100, 2),
        "verdict": "pass" if predicted is None or stop.distance_ft <= predicted else "fail",
    }
