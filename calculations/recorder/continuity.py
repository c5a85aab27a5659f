"""Puts one car's samples in order, and finds where its record cannot be taken at face value."""

import numpy as np

from calculations.recorder.log import SECOND, Flags, Floats, Handle, Log, runs

# A clock is reset now and then. If time runs backwards more often than this, the file is out of order.
UNSORTED_SHARE = 0.1
# The strongest brake gives 3 mph/s, and a steep upgrade about 1 more. Traction is no stronger.
FASTEST_CHANGE_MPHPS = 4.0
# Many recorders keep whole miles an hour.
SPEED_STEP_MPH = 1.0
RECOVERY_S = 10


def in_order(log: Log) -> tuple[Log, bool]:
    """The samples with repeated downloads dropped, and whether they had to be sorted.

    A few backward steps are left where they are: sorting would shuffle two stretches of driving together.
    """
    steps = np.diff(log.time_us)
    if (steps > 0).all():
        return log, False
    backward = np.count_nonzero(steps < 0)
    unsorted = bool(backward > max(1, UNSORTED_SHARE * len(steps)))
    if unsorted:
        log = log.rows(np.argsort(log.time_us, kind="stable"))
    return log.rows(~_repeats(log)), unsorted


def _repeats(log: Log) -> Flags:
    """Stretches that go back over earlier times and say exactly the same."""
    columns = (log.controller, log.code_ppm, log.speed_mph, log.time_us)
    order = np.lexsort(columns)
    seen = np.zeros(len(order), dtype=bool)
    seen[order[1:]] = np.all([np.diff(column[order]) == 0 for column in columns], axis=0)
    behind = np.r_[False, log.time_us[1:] <= np.maximum.accumulate(log.time_us)[:-1]]
    stretch = np.cumsum(~behind)
    return behind & ~np.isin(stretch, stretch[behind & ~seen])


def find_slides(log: Log, fresh: Flags) -> tuple[list[tuple[int, int]], list[tuple[int, int]], Floats]:
    """Slides, falls that never recover, and the speed with each slide bridged by a straight line.

    The car did not really slow, so a slide must neither end an overspeed nor restart its timer.
    """
    speed, powered = log.speed_mph, log.handles() == Handle.POWER
    # Each break counts as a long wait, so that no speed is compared with one across it.
    seconds = np.cumsum(np.where(fresh, 100, np.diff(log.time_us, prepend=0) / SECOND))
    reach = speed + FASTEST_CHANGE_MPHPS * seconds
    too_slow = np.maximum.accumulate(reach) - reach > SPEED_STEP_MPH + 1e-6
    slides: list[tuple[int, int]] = []
    falls = []
    bridged = speed.copy()
    for first, last in zip(*(rows.tolist() for rows in runs(too_slow)), strict=True):
        if slides and first <= slides[-1][1]:
            continue
        window = slice(first, int(np.searchsorted(seconds, seconds[last] + RECOVERY_S, "right")))
        recovery = _recovery(seconds[window], speed[window], powered[window])
        if recovery is None:
            falls.append((first - 1, last))
            continue
        end = first + recovery
        slides.append((first, end))
        ends = [first - 1, end]
        bridged[first:end] = np.interp(seconds[first:end], seconds[ends], speed[ends])
    return slides, falls, bridged


def _recovery(seconds: Floats, speed: Floats, powered: Flags) -> int | None:
    """The row at which the speed has come back, by a rise that traction does not explain."""
    traction = np.where(powered[1:] | powered[:-1], FASTEST_CHANGE_MPHPS * np.diff(seconds), 0)
    unexplained = np.diff(speed) - traction
    gained = np.r_[0, np.cumsum(unexplained)]
    risen = np.flatnonzero(gained - np.minimum.accumulate(gained) > SPEED_STEP_MPH + 1e-6)
    if not len(risen):
        return None
    row = int(risen[0])
    while row < len(unexplained) and unexplained[row] > 0:
        row += 1
    return row
