"""A model with the timers and brake rate that the cars really have, where those are worse."""

import re
from dataclasses import replace

from calculations.braking.model import LONGEST_TIMER_S, LOWEST_RATE_MPHPS, TIMERS, TOP_SPEED_MPH, Model, Speed

# 49 CFR 236.563 times the whole delay from a more restrictive indication to braking, and not one timer.
BRAKE_DELAY = "brake_delay_s"


def speed_of_timer(name: str) -> float | None:
    """15 for `recognition_15_s`, the recognition time under the 15 mph code."""
    match = re.fullmatch(r"recognition_(\d+)_s", name)
    return float(match[1]) if match and 1 <= int(match[1]) <= TOP_SPEED_MPH else None


def bears_on_braking(name: str) -> bool:
    return name in (*TIMERS, BRAKE_DELAY) or speed_of_timer(name) is not None


def timer_at(model: Model, name: str, speed_mph: float) -> float:
    """What the model assumes of that timer, for a train at this authorized speed."""
    if name == BRAKE_DELAY:
        return _brake_delay_s(model)
    if name == "recognition_s" or speed_of_timer(name):
        return model.entry(speed_mph).recognition_s
    return float(getattr(model, name))


def _brake_delay_s(model: Model) -> float:
    return round(model.response_s + model.mode_change_s + model.dead_time_s, 9)


def with_rate(model: Model, rate_mphps: float) -> Model:
    return replace(model, brake_rate_mphps=min(model.brake_rate_mphps, max(rate_mphps, LOWEST_RATE_MPHPS)))


def with_timer(model: Model, name: str, seconds: float) -> Model:
    """The model with that timer at least that long. Nothing in it gets shorter."""
    seconds = min(seconds, LONGEST_TIMER_S)
    if speed := speed_of_timer(name):
        return _with_recognition_at(model, speed, seconds)
    if name == BRAKE_DELAY:
        # The excess goes where it costs most: the train may be under power.
        return with_timer(model, "response_s", model.response_s + (seconds - _brake_delay_s(model)))
    if name not in TIMERS:
        return model
    if name == "recognition_s":
        for row in model.speed:
            if row.recognition_s is not None:
                model = _with_recognition_at(model, row.authorized_mph, seconds)
    return Model.from_dict(model.as_dict() | {name: max(getattr(model, name), seconds)})


def _with_recognition_at(model: Model, speed_mph: float, seconds: float) -> Model:
    entry, listed = model.entry(speed_mph), model.listed(speed_mph)
    if seconds <= entry.recognition_s:
        return model
    row = listed or Speed(speed_mph, entry.speed_mph, entry.acceleration_mphps)
    rows = [*(other for other in model.speed if other is not listed), replace(row, recognition_s=seconds)]
    return replace(model, speed=tuple(sorted(rows, key=lambda each: each.authorized_mph)))
