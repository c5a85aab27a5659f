"""Gathers time code change points and their timers."""

from analyses.gathering import Gathered, Pins
from analyses.gathering.blocks import Trial, block_inputs
from analyses.gathering.vehicles import (
    add_vehicles,
    read_settings,
    require_model,
)
from analyses.models import ChangePoint
from assets.models import Line
from records.errors import Refused
from records.evidence.snapshots import all_of


def gather(line: Line, trial: Trial = None) -> Gathered:
    points = ChangePoint.objects.filter(block__line=line, block__retired=False)
    found = Gathered({"points": []}, [], members=[all_of(ChangePoint, points)])
    for point in points.select_related("block__fleet", "timer"):
        pins: Pins = [point, point.block]
        delay = read_settings(point.timer, pins, found).get("delay_s")
        found.inputs["points"].append(
            block_inputs(point.block) | {"name": str(point), "delay_s": delay and delay.number}
        )
        found.subjects.append((point, pins))
    if not found.subjects:
        raise Refused(f"{line.code} has no time code change points. Add one on its block's page.")
    add_vehicles(line, found, trial)
    require_model(line, found)
    return found
