"""What would make a block pass. Each fix is rounded to the safe side and checked before it is offered."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

from calculations.braking import grades
from calculations.braking.blocks import Block, check_block
from calculations.braking.model import TOP_SPEED_MPH, Entry, Model
from calculations.codes import Code


def highest(passes: Callable[[int], bool], low: int, high: int) -> int | None:
    """The highest whole number from `low` to `high` that passes, where higher ones are harder to pass."""
    if low > high or not passes(low):
        return None
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if passes(middle) else (low, middle - 1)
    return low


def lengthened(block: Block, length_ft: float) -> Block:
    """The block with its far end moved. Past the end of a profile, its last grade carries on."""
    profile = block.profile
    if profile and grades.surveyed_ft(profile) < length_ft:
        profile = grades.cut_to(profile, length_ft)
    return replace(block, length_ft=length_ft, profile=profile)


def length_needed_ft(model: Model, block: Block) -> int | None:
    """The length in whole feet at which a short block passes, or None where none does."""
    check = check_block(model, block)
    # Moving the far end changes the grades that a reverse move starts on, so the answer may move too.
    while check.stop.distance_ft is not None and check.stop.distance_ft <= grades.LONGEST_FT:
        length = math.ceil(check.stop.distance_ft)
        check = check_block(model, lengthened(block, length))
        if check.passed:
            return length
    return None


def entering_at(model: Model, block: Block, speed_mph: float) -> Entry:
    """An entry at another speed, under the block's present code.

    A slower train accelerates harder, so it gets the acceleration of the next lower listed speed.
    """
    own = model.entry(block.authorized_mph)
    if speed_mph == own.speed_mph:
        return own
    listed = [row.authorized_mph for row in model.speed if row.entry_mph <= speed_mph]
    return Entry(speed_mph, model.entry(max(listed, default=0)).acceleration_mphps, own.recognition_s)


def max_entry_mph(model: Model, block: Block) -> float | None:
    """The highest safe entry speed, to a tenth of a mph below. None where even a standing start fails."""

    def passes(tenths: int) -> bool:
        return check_block(model, block, entering_at(model, block, tenths / 10)).passed

    own = model.entry(block.authorized_mph).speed_mph
    passed = check_block(model, block).passed
    # Acceleration steps at each listed speed, so each band between two of them is searched on its own.
    steps = {0, *(math.ceil(row.entry_mph * 10) for row in model.speed)}
    top = (TOP_SPEED_MPH + 20) * 10 if passed else math.ceil(own * 10) - 1
    for low in sorted(steps, reverse=True):
        if (found := highest(passes, low, top)) is not None:
            return max(found / 10, own) if passed else found / 10
        top = min(top, low - 1)
    return own if passed else None


def best_code(model: Model, block: Block, codes: Iterable[Code], freight: bool = False) -> Code | None:
    """The fastest code, no faster than the present one, under which the block passes.

    Each is checked in full, because a slower code can have a longer timer and so need more room.
    """
    slower = [code for code in codes if 0 < code.speed(freight) <= block.authorized_mph]
    # Among equals, the code that gives the other kind of train least.
    for code in sorted(slower, key=lambda code: (-code.speed(freight), code.speed(not freight))):
        speed = code.speed(freight)
        if speed <= block.target_mph or check_block(model, replace(block, authorized_mph=speed)).passed:
            return code
    return None
