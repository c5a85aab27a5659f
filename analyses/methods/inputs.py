"""The parts of a run's stored inputs. A key that is not required is missing from the runs of release 0.1."""

from typing import NotRequired, TypedDict


class CodeInputs(TypedDict):
    code_ppm: float
    aspect: str
    passenger_mph: float | None
    freight_mph: float | None
    overspeed_mph: float | None


class BlockValues(TypedDict):
    name: str
    authorized_mph: float
    length_ft: float
    grade_pct: float
    target_mph: float
    profile: tuple[tuple[float, float], ...]
    both_directions: bool
    delay_s: NotRequired[float]


class BlockInputs(TypedDict):
    block: BlockValues
    fleet: str | None
    # The codes that gave the block's speed, and were changed after the block was last revised.
    changed_codes: NotRequired[list[float]]
    # The timer of its change point, where that has no delay on record.
    unset_timer: NotRequired[str]


class PointInputs(BlockInputs):
    name: str
    delay_s: float | None
    measured: NotRequired[bool]


class TimerReading(TypedDict):
    """The longest value of one timer in a fleet. `holder` is the fleet, or the car that has it."""

    holder: str
    name: str
    seconds: float
    measured: bool


class WorstStopInputs(TypedDict):
    file: str
    name: str
    rate_mphps: float


class StopInputs(TypedDict):
    name: str
    authorized_mph: float
    entry_mph: float | None
    grade_pct: float
    distance_ft: float


class FleetInputs(TypedDict):
    fleet: str
    freight: bool
    label: str
    model: dict[str, object] | None
    timers: dict[str, float]
    stops: list[StopInputs]
    readings: NotRequired[list[TimerReading]]
    worst_stop: NotRequired[WorstStopInputs | None]


class CodeSent(TypedDict):
    direction: str
    code_ppm: float | None
    track_class: NotRequired[int | None]


class CurveInputs(TypedDict):
    name: str
    degrees: float | None
    elevation_in: float | None
    cant_deficiency_in: float | None
    sent: list[CodeSent]


class CantInputs(TypedDict):
    """`approved_in` holds on any track, and `by_curve` on the curves that an approval names."""

    fleet: str
    freight: bool
    approved_in: float
    by_curve: NotRequired[dict[str, float]]


class RateInputs(TypedDict):
    fleet: str
    rate_mphps: float
    models: list[str]
    top_mph: NotRequired[float | None]


class CarInputs(TypedDict):
    car: str
    other_name: str
    fleet: str | None
    in_service: bool
    retired: bool
