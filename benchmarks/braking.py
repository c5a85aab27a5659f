"""Brakes 100,000 blocks under 10 scenarios, against plain Python loops."""

import argparse
import math
import random
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from calculations.braking import Block, Model, check_block
from calculations.braking.batch import Batch
from calculations.units import FPS_PER_MPH, MPHPS_PER_GRADE_PCT

MODEL = Path(__file__).parents[1] / "fixtures/cases/nhsl/model.toml"


def tight_loop(model: Model, blocks: Sequence[Block]) -> list[float]:
    """The same arithmetic with no objects and no calls. It is right where no train coasts to rest."""
    entries = {mph: model.entry(mph) for mph in {block.authorized_mph for block in blocks}}
    responding, coasting = model.response_s + model.mode_change_s, model.dead_time_s + model.build_up_s
    brake, margins = model.rate_mphps, []
    for block in blocks:
        entry, gravity = entries[block.authorized_mph], -block.grade_pct * MPHPS_PER_GRADE_PCT
        first = entry.speed_mph
        second = first + (entry.acceleration_mphps * model.block_entry_acceleration + gravity) * responding
        third = second + gravity * coasting
        run = (
            first * entry.recognition_s + (first + second) / 2 * responding + (second + third) / 2 * coasting
        )
        run += (
            max(third**2 - block.target_mph**2, 0) / (2 * (brake - gravity)) if brake > gravity else math.inf
        )
        margins.append(block.length_ft - run * FPS_PER_MPH - model.overhang_ft)
    return margins


def timed(work: Callable[[], Any], repeats: int = 3) -> tuple[float, Any]:
    best = math.inf
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        best = min(best, time.process_time() - start)
    return best, result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    chance, base = random.Random(1), Model.from_toml(MODEL.read_text())
    blocks = [
        Block(str(n), chance.choice((15, 30, 45, 55, 70)), chance.uniform(300, 5000), chance.uniform(-3, 3))
        for n in range(int(100_000 * parser.parse_args().scale))
    ]
    models = [
        replace(base, brake_rate_mphps=1.5 + n / 10, block_entry_acceleration=n % 2 == 0) for n in range(10)
    ]

    def batched() -> Any:
        batch = Batch(blocks)
        return [batch.margins_ft(model) for model in models]

    batch = Batch(blocks)
    layout_s, _ = timed(lambda: Batch(blocks))
    compute_s, _ = timed(lambda: [batch.margins_ft(model) for model in models])
    whole_s, fast = timed(batched)
    tight_s, tight = timed(lambda: [tight_loop(model, blocks) for model in models])
    loop_s, slow = timed(lambda: [[check_block(m, block).margin_ft for block in blocks] for m in models], 1)
    np.testing.assert_allclose(fast, slow, atol=1e-6)
    np.testing.assert_allclose(fast, tight, atol=1e-6)
    print(f"{len(blocks):,} blocks by {len(models)} scenarios, in CPU seconds")
    print(f"batch: {whole_s:.3f} ({layout_s:.3f} to lay out the columns, {compute_s:.3f} to compute)")
    for name, seconds in (("loop over check_block", loop_s), ("hand-inlined loop", tight_s)):
        ratios = f"{seconds / whole_s:.0f}x the batch, {seconds / compute_s:.0f}x its computing"
        print(f"{name}: {seconds:.2f}, {ratios}")


if __name__ == "__main__":
    main()
