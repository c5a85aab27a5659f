"""Time code change points, which hold a downgrade back while a train uses up its block's spare length."""

from dataclasses import replace

from calculations.braking import Block, Model, check_block
from calculations.braking.fixes import highest
from calculations.units import FPS_PER_MPH


def safe_with_delay(model: Model, block: Block, delay_s: float) -> bool:
    entry = model.entry(block.authorized_mph)
    delayed = replace(entry, recognition_s=entry.recognition_s + delay_s)
    return check_block(model, block).passed and check_block(model, block, delayed).passed


def longest_delay_s(model: Model, block: Block) -> float | None:
    """The longest safe delay, to a hundredth of a second below. None where the block is short already.

    On an even grade it is the spare distance over the entry speed. On a profile the delay also moves the
    stop onto other grades, so the delayed stop itself is checked.
    """
    crossing_s = block.length_ft / (model.entry(block.authorized_mph).speed_mph * FPS_PER_MPH)
    found = highest(lambda delay: safe_with_delay(model, block, delay / 100), 0, int(crossing_s * 100))
    return None if found is None else found / 100
