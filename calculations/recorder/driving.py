"""The rules of driving against the cab code, applied to one car's samples."""

from dataclasses import dataclass

import numpy as np

from calculations.recorder.log import SECOND, Flags, Floats, Handle, Integers, Log, runs

# Less than this is the speed sensor wandering.
LEAST_GAIN_MPH = 0.5

Rows = list[tuple[int, int]]


@dataclass(frozen=True)
class Driving:
    """Events as first and last rows, and downgrades as the row that first shows the lower code."""

    accelerations: Rows
    overspeeds: Rows
    late_brakes: Rows
    audited: Integers
    interrupted: Integers


def check_driving(
    log: Log, fresh: Flags, speed: Floats, authorized: Floats, limit: Floats, response_s: float
) -> Driving:
    """`fresh` marks each row that follows a break. No event reaches across one."""
    time, handles, response = log.time_us, log.handles(), round(response_s * SECOND)
    lowered = np.r_[False, authorized[1:] < authorized[:-1]]
    downgrade = lowered & ~fresh
    # A break may hide a downgrade, so what follows it gets the same time to respond, but is not audited.
    latest = np.maximum.accumulate(np.where(downgrade | fresh, np.arange(len(time)), 0))
    responding = time - time[latest] <= response

    over = speed > limit
    first, last = runs(over, fresh)
    full = handles == Handle.FULL_BRAKE
    braked = _next(full, first)
    in_time = (braked <= last) & (time[np.minimum(braked, last)] - time[first] <= response)
    late = ~in_time & (time[last] - time[first] >= response)

    # Only an overspeed that the downgrade itself caused is excused, and only until the brake is released.
    excused = (downgrade | fresh)[first] & ~late
    begins = np.where(excused, _next(~full, braked), first)
    speeding = begins <= last

    powered = handles == Handle.POWER
    rising = np.r_[False, (speed[1:] > speed[:-1]) & (powered[1:] | powered[:-1])] & ~downgrade & ~fresh
    still_over = _covered(len(time), first[responding[first]], last[responding[first]])
    entering = rising & (speed > authorized) & downgrade[latest] & (responding | still_over)
    accelerations = _accelerations(np.flatnonzero(entering), latest, speed)

    # A car that was already slow enough says nothing of how its operator takes a downgrade.
    testing = np.flatnonzero(lowered & (speed > authorized))
    piece_end = _next(fresh, testing + 1) - 1
    whole = (
        ~fresh[testing] & (time[piece_end] - time[testing] >= response) & (_next(~over, testing) <= piece_end)
    )
    audited = np.union1d(testing[whole], latest[[end for _, end in accelerations]])
    return Driving(
        accelerations,
        overspeeds=_pairs(begins[speeding], last[speeding]),
        late_brakes=_pairs(first[late], np.minimum(braked, last)[late]),
        audited=audited,
        interrupted=np.setdiff1d(testing, audited),
    )


def _accelerations(rows: Integers, latest: Integers, speed: Floats) -> Rows:
    """One event for each downgrade, from before its first rise to its last."""
    found = []
    for same in np.split(rows, np.flatnonzero(np.diff(latest[rows])) + 1):
        if len(same) and (speed[same] - np.minimum.accumulate(speed[same - 1])).max() >= LEAST_GAIN_MPH:
            found.append((int(same[0]) - 1, int(same[-1])))
    return found


def _next(flags: Flags, rows: Integers) -> Integers:
    """For each row, the first flagged one at or after it; one past the end where there is none."""
    flagged = np.flatnonzero(flags)
    return np.r_[flagged, len(flags)][np.searchsorted(flagged, rows)]


def _covered(length: int, first: Integers, last: Integers) -> Flags:
    edges = np.zeros(length + 1, dtype=np.int8)
    edges[first] += 1
    edges[last + 1] -= 1
    return np.cumsum(edges[:-1]) > 0


def _pairs(first: Integers, last: Integers) -> Rows:
    return list(zip(first.tolist(), last.tolist(), strict=True))
