"""Many blocks under many models at once."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations.braking.blocks import Block, check_block
from calculations.braking.model import Model
from calculations.units import FPS_PER_MPH, MPHPS_PER_GRADE_PCT

Floats = NDArray[np.float64]
# Small enough for the working arrays to stay in the processor's cache.
_CHUNK = 8192


class Batch:
    """Blocks laid out in columns, once, for any number of models. Those with a profile are solved singly."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        def column(name: str, kind: type = float) -> Any:
            return np.fromiter(map(attrgetter(name), blocks), kind, len(blocks))

        self.length_ft: Floats = column("length_ft")
        self._target = column("target_mph")
        # On an even grade, the worse direction is the one downhill.
        grade = column("grade_pct")
        self._gravity = np.where(column("both_directions", bool), abs(grade), -grade) * MPHPS_PER_GRADE_PCT
        self._speeds, self._speed_index = np.unique(column("authorized_mph"), return_inverse=True)
        self._delay = column("delay_s")
        self._profiled = [(index, block) for index, block in enumerate(blocks) if block.profile]

    def distances_ft(self, model: Model) -> Floats:
        """Each block's braking distance: infinite where the train cannot stop."""
        entries = [model.entry(speed) for speed in self._speeds.tolist()]
        speed = np.array([entry.speed_mph for entry in entries], float)
        held = speed * [entry.recognition_s for entry in entries]
        power = np.array([entry.acceleration_mphps * model.block_entry_acceleration for entry in entries])
        distances = np.empty_like(self.length_ft)
        for start in range(0, len(distances), _CHUNK):
            part = slice(start, start + _CHUNK)
            index, gravity = self._speed_index[part], self._gravity[part]
            responding, now = _run(
                speed[index], power[index] + gravity, model.response_s + model.mode_change_s
            )
            coasting, now = _run(now, gravity, model.dead_time_s + model.build_up_s)
            braking = _brake(now, self._target[part], model.rate_mphps - gravity)
            holding = held[index] + speed[index] * self._delay[part]
            distances[part] = (holding + responding + coasting + braking) * FPS_PER_MPH + model.overhang_ft
        for position, block in self._profiled:
            distance = check_block(model, block).stop.distance_ft
            distances[position] = np.inf if distance is None else distance
        return distances

    def margins_ft(self, model: Model) -> Floats:
        return self.length_ft - self.distances_ft(model)


def _run(speed: Floats, rate: Floats, seconds: float) -> tuple[Floats, Floats]:
    """The distance in mph-seconds, and the speed at the end."""
    end = speed + rate * seconds
    distance = (speed + end) * (seconds / 2)
    if (stalled := end < 0).any():
        distance[stalled] = speed[stalled] ** 2 / (-2 * rate[stalled])
        end[stalled] = 0
    return distance, end


def _brake(speed: Floats, target: Floats, rate: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        distance = np.maximum(speed * speed - target * target, 0) / (2 * rate)
    distance[rate <= 1e-9] = np.inf
    return distance
