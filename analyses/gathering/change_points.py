"""Gathers time code change points and their timers."""

from analyses.gathering import Gathered, Pins
from analyses.gathering.blocks import Trial, block_inputs, changed_codes
from analyses.gathering.vehicles import (
    add_vehicles,
    read_settings,
    require_model,
)
from analyses.models import ChangePoint
from assets.models import Asset, Line
from assets.timers import timings_of
from records.errors import Refused
from records.evidence.snapshots import all_of


def gather(line: Line, trial: Trial = None) -> Gathered:
    points = ChangePoint.objects.filter(block__line=line, block__retired=False)
    found = Gathered({"points": []}, [], members=[all_of(ChangePoint, points)])
    in_use = list(points.select_related("block__fleet", "timer"))
    changed = changed_codes(line, [point.block for point in in_use])
    for point in in_use:
        pins: Pins = [point, point.block]
        seconds, measured = delay_of(point.timer, pins, found)
        given = {**block_inputs(point.block), "changed_codes": changed.get(point.block_id, [])}
        found.inputs["points"].append(given | {"name": str(point), "delay_s": seconds, "measured": measured})
        found.subjects.append((point, pins))
    if not found.subjects:
        raise Refused(f"{line.code} has no time code change points. Add one on its block's page.")
    add_vehicles(line, found, trial)
    require_model(line, found)
    return found


def delay_of(timer: Asset, pins: Pins, found: Gathered) -> tuple[float | None, bool]:
    """The timer's delay in seconds, and whether that is a measurement."""
    setting = read_settings(timer, pins, found).get("delay_s")
    typed = setting.number if setting else None
    timings = timings_of([timer])[timer.pk]
    pins += timings.inputs
    if not (timing := timings.by_name.get("delay_s")):
        return typed, False
    if timing.firsthand:
        found.measured.append(timing.test)
    # A setting that is longer than the measurement may have been made after it.
    if typed is not None and typed > timing.seconds:
        return typed, False
    return timing.seconds, True
