"""Audits a log car by car, and cuts out the trace behind an event."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from calculations.checks import BadInput
from calculations.recorder.continuity import find_slides, in_order
from calculations.recorder.driving import Driving, check_driving
from calculations.recorder.log import SECOND, Code, Flags, Floats, Integers, Log, runs
from calculations.recorder.results import KINDS, Audit, CarAudit, CarMonth, Event, Fault, Rules, judge

TRACE_MARGIN_S = 10


@dataclass(frozen=True)
class Reading:
    """One sample of a trace, timed from the start of its event."""

    seconds: float
    speed_mph: float
    overspeed_mph: float
    controller: str


def audit(log: Log, codes: Sequence[Code], rules: Rules) -> Audit:
    _check_codes(codes)
    events: list[Event] = []
    faults: list[Fault] = []
    rates: list[CarMonth] = []
    cars: list[CarAudit] = []
    notes = []
    samples = interrupted = 0
    for car, recorded in _by_car(log):
        own, unsorted = in_order(recorded)
        if unsorted:
            notes.append(
                f"Car {car}: the rows were out of order and have been sorted, which hides clock jumps."
            )
        if repeated := len(recorded.time_us) - len(own.time_us):
            notes.append(f"Car {car}: repeated rows ({repeated:,}) were read once.")
        fresh = _breaks(own, rules)
        authorized, limit = _limits(own, codes)
        slides, falls, speed = find_slides(own, fresh)
        driving = check_driving(own, fresh, speed, authorized, limit, rules.response_s)
        by_kind = zip(
            KINDS, (driving.accelerations, driving.overspeeds, driving.late_brakes, slides), strict=True
        )
        found = [_event(kind, car, own, limit, *rows) for kind, all_rows in by_kind for rows in all_rows]
        events += sorted(found, key=lambda event: event.row)
        faults += _faults(car, own, fresh, falls)
        rates += _rates(car, own, fresh, found, driving.audited)
        cars.append(_car_audit(car, own, found, driving, _unknown_codes(own, codes), rules))
        samples += len(own.time_us)
        interrupted += len(driving.interrupted)

    unknown = _unknown_codes(log, codes)
    if unknown:
        listed = ", ".join(f"{code:g}" for code in unknown[:10])
        notes.append(f"Codes that are not in the code table were read as stop: {listed}.")
    downgrades = sum(rate.downgrades for rate in rates)
    verdict, reason = judge(events, downgrades, interrupted, unknown, rules)
    return Audit(
        samples, downgrades, interrupted, events, faults, rates, unknown, verdict, reason, notes, cars
    )


def _unknown_codes(log: Log, codes: Sequence[Code]) -> list[float]:
    return np.unique(log.code_ppm[~np.isin(log.code_ppm, [code.code_ppm for code in codes])]).tolist()


def _car_audit(
    car: str, log: Log, events: list[Event], driving: Driving, unknown: list[float], rules: Rules
) -> CarAudit:
    downgrades = len(driving.audited)
    # Whether there are enough is judged over all of the car's downloads, so here any number will do.
    any_number = replace(rules, min_downgrades=1)
    verdict, reason = judge(events, max(downgrades, 1), len(driving.interrupted), unknown, any_number)
    return CarAudit(
        car,
        start=log.moment(int(log.time_us.argmin())),
        end=log.moment(int(log.time_us.argmax())),
        downgrades=downgrades,
        accelerations=len(driving.accelerations),
        flaw="" if verdict == "verified" else reason,
    )


def traces(log: Log, codes: Sequence[Code], rules: Rules, events: Sequence[Event]) -> list[list[Reading]]:
    """For each event, the unbroken samples from 10 s before it to 10 s after."""
    found: list[list[Reading]] = [[] for _ in events]
    for car, recorded in _by_car(log):
        own, _ = in_order(recorded)
        starts = np.r_[np.flatnonzero(_breaks(own, rules)), len(own.time_us)]
        _, limit = _limits(own, codes)
        for i, event in enumerate(events):
            if event.car == car:
                piece = np.searchsorted(starts, event.row, "right")
                found[i] = _trace(own, limit, event, starts[piece - 1], starts[piece])
    return found


def _trace(log: Log, limit: Floats, event: Event, first: int, stop: int) -> list[Reading]:
    zero = log.time_us[event.row]
    window = [zero - TRACE_MARGIN_S * SECOND, zero + round((event.duration_s + TRACE_MARGIN_S) * SECOND) + 1]
    return [
        Reading(
            float(log.time_us[row] - zero) / SECOND,
            float(log.speed_mph[row]),
            float(limit[row]),
            log.controllers[log.controller[row]],
        )
        for row in range(*(first + np.searchsorted(log.time_us[first:stop], window)))
    ]


def _check_codes(codes: Sequence[Code]) -> None:
    if not codes:
        raise BadInput("The code table is empty.", "codes")
    for code_ppm, count in Counter(code.code_ppm for code in codes).items():
        if count > 1:
            raise BadInput(f"code_ppm {code_ppm:g} is in the code table more than once.", "code_ppm")


def _by_car(log: Log) -> Iterator[tuple[str, Log]]:
    # NumPy sorts integers of 16 bits or fewer in linear time.
    order = np.argsort(log.car.astype(np.min_scalar_type(len(log.cars))), kind="stable")
    rows = np.split(order, np.cumsum(np.bincount(log.car, minlength=len(log.cars)))[:-1])
    for car, index in sorted((car, index) for index, car in enumerate(log.cars)):
        if len(rows[index]):
            yield car, log.rows(rows[index])


def _breaks(log: Log, rules: Rules) -> Flags:
    steps = np.diff(log.time_us)
    return np.r_[True, (steps <= 0) | (steps > rules.max_gap_s * SECOND)]


def _limits(log: Log, codes: Sequence[Code]) -> tuple[Floats, Floats]:
    """The authorized speed and the overspeed value at each row. An unknown code means stop."""
    authorized = np.zeros(len(log.code_ppm))
    limit = authorized + min((code.overspeed_mph for code in codes if not code.authorized_mph), default=0)
    for code in codes:
        shown = log.code_ppm == code.code_ppm
        authorized[shown], limit[shown] = code.authorized_mph, code.overspeed_mph
    return authorized, limit


def _event(kind: str, car: str, log: Log, limit: Floats, first: int, last: int) -> Event:
    return Event(
        kind,
        car,
        start=log.moment(first),
        end=log.moment(last),
        duration_s=float(log.time_us[last] - log.time_us[first]) / SECOND,
        start_mph=float(log.speed_mph[first]),
        peak_mph=float(log.speed_mph[first : last + 1].max()),
        code_ppm=float(log.code_ppm[first]),
        overspeed_mph=float(limit[first]),
        row=first,
    )


def _faults(car: str, log: Log, fresh: Flags, falls: list[tuple[int, int]]) -> list[Fault]:
    forward = np.diff(log.time_us) > 0
    found = [(first, last, "speed_drop") for first, last in falls]
    for kind, steps in ("gap", fresh[1:] & forward), ("clock_jump", ~forward):
        found += [(first, last + 1, kind) for first, last in zip(*runs(steps), strict=True)]
    return [Fault(kind, car, log.moment(first), log.moment(last)) for first, last, kind in sorted(found)]


def _rates(car: str, log: Log, fresh: Flags, events: list[Event], audited: Integers) -> Iterator[CarMonth]:
    recorded_us = np.where(fresh, 0, np.diff(log.time_us, prepend=0))
    order = np.argsort(log.time_us, kind="stable")
    first = 0
    while first < len(order):
        month = _month(log.moment(order[first]))
        stop = bisect_left(order, True, first, key=lambda row: _month(log.moment(row)) != month)
        inside = np.zeros(len(order), dtype=bool)
        inside[order[first:stop]] = True
        hours, downgrades = float(recorded_us[inside].sum()) / SECOND / 3600, int(inside[audited].sum())
        counts = Counter(event.kind for event in events if inside[event.row])
        yield CarMonth(
            car,
            month,
            hours,
            downgrades,
            **{kind: counts[kind] for kind in KINDS},
            accelerations_per_100_downgrades=_per_100(counts["block_entry_acceleration"], downgrades),
            events_per_100_hours=_per_100(counts.total(), hours),
        )
        first = stop


def _month(moment: datetime) -> str:
    return f"{moment.year:04}-{moment.month:02}"


def _per_100(count: int, exposure: float) -> float | None:
    return 100 * count / exposure if exposure else None
