"""Recorder samples as columns, and the cab codes that they refer to."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta, tzinfo
from enum import IntEnum
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from calculations.checks import BadInput, within

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

SECOND = 1_000_000
TOP_SPEED_MPH = 250
TOP_CODE_PPM = 10_000
_EPOCH = datetime(1970, 1, 1)


class Handle(IntEnum):
    POWER = 0
    COAST = 1
    LIGHT_BRAKE = 2
    FULL_BRAKE = 3  # enough to satisfy the ATC


_HANDLES = {
    r"P[1-9]?|POWER": Handle.POWER,
    r"C|COAST|N|NEUTRAL|OFF": Handle.COAST,
    r"B[1-4]": Handle.LIGHT_BRAKE,
    r"B[5-7]|E|EB|EM|EMG|EMER|EMERG|EMERGENCY": Handle.FULL_BRAKE,
}


@dataclass(frozen=True)
class Code:
    code_ppm: float
    authorized_mph: float
    overspeed_mph: float

    def __post_init__(self) -> None:
        within("code_ppm", self.code_ppm, 0, TOP_CODE_PPM)
        within("authorized_mph", self.authorized_mph, 0, TOP_SPEED_MPH)
        within("overspeed_mph", self.overspeed_mph, self.authorized_mph, self.authorized_mph + 15)


@dataclass(frozen=True)
class Sample:
    time: datetime
    car: str
    speed_mph: float
    code_ppm: float
    controller: str

    def __post_init__(self) -> None:
        within("speed_mph", self.speed_mph, 0, TOP_SPEED_MPH)
        within("code_ppm", self.code_ppm, 0, TOP_CODE_PPM)
        handle_of(self.controller)


@dataclass(frozen=True)
class Log:
    """Samples in the order recorded. `car` and `controller` index `cars` and `controllers`.

    `time_us` counts microseconds from 1970: in UTC where `utc` is set, otherwise by the recorder's own clock.
    """

    cars: Sequence[str]
    controllers: Sequence[str]
    time_us: Integers
    car: Integers
    speed_mph: Floats
    code_ppm: Floats
    controller: Integers
    utc: bool = False
    zone: tzinfo | None = None

    def __post_init__(self) -> None:
        for name, column, top in (
            ("speed_mph", self.speed_mph, TOP_SPEED_MPH),
            ("code_ppm", self.code_ppm, TOP_CODE_PPM),
        ):
            if len(column):  # a NaN anywhere makes both extremes NaN
                within(name, float(column.min()), 0, top)
                within(name, float(column.max()), 0, top)
        for controller in self.controllers:
            handle_of(controller)

    def rows(self, chosen: Integers | Flags | slice) -> "Log":
        names = ("time_us", "car", "speed_mph", "code_ppm", "controller")
        return replace(self, **{name: getattr(self, name)[chosen] for name in names})

    def moment(self, row: int) -> datetime:
        clock = _EPOCH + timedelta(microseconds=int(self.time_us[row]))
        return (
            clock.replace(tzinfo=UTC).astimezone(self.zone or UTC)
            if self.utc
            else clock.replace(tzinfo=self.zone)
        )

    def handles(self) -> NDArray[np.int8]:
        return np.array([handle_of(name) for name in self.controllers], dtype=np.int8)[self.controller]


@lru_cache(maxsize=256)
def handle_of(controller: str) -> Handle:
    for pattern, handle in _HANDLES.items():
        if re.fullmatch(pattern, controller.strip(), re.IGNORECASE):
            return handle
    raise BadInput(
        f"controller is {controller!r}, but must be P1 to P9, coast, B1 to B7 or emergency.", "controller"
    )


def log_of(samples: Iterable[Sample], zone: tzinfo | None = None) -> Log:
    cars: dict[str, int] = {}
    controllers: dict[str, int] = {}
    whole: list[tuple[int, int, int]] = []
    measured: list[tuple[float, float]] = []
    utc = None
    for sample in samples:
        offset = sample.time.utcoffset()
        if utc is not None and utc != (offset is not None):
            raise BadInput(f"Every time needs a UTC offset, or none: see {sample.time.isoformat()}.", "time")
        utc = offset is not None
        zone = zone or sample.time.tzinfo
        since = sample.time.replace(tzinfo=None) - _EPOCH - (offset or timedelta())
        car = cars.setdefault(sample.car, len(cars))
        controller = controllers.setdefault(sample.controller, len(controllers))
        whole.append((since // timedelta(microseconds=1), car, controller))
        measured.append((sample.speed_mph, sample.code_ppm))
    times, car_of, controller_of = np.array(whole, dtype=np.int64).reshape(-1, 3).T
    speeds, codes = np.array(measured, dtype=np.float64).reshape(-1, 2).T
    return Log(list(cars), list(controllers), times, car_of, speeds, codes, controller_of, bool(utc), zone)


def runs(flags: Flags, fresh: Flags | None = None) -> tuple[Integers, Integers]:
    """The first and last row of each run of set flags. A `fresh` row always starts a new run."""
    joined = flags[1:] & flags[:-1]
    if fresh is not None:
        joined &= ~fresh[1:]
    return np.flatnonzero(flags & np.r_[True, ~joined]), np.flatnonzero(flags & np.r_[~joined, True])
