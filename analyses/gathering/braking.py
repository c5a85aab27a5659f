"""Gathers blocks, their change points, and braking models."""

from analyses.gathering import Gathered, Pins
from analyses.gathering.blocks import Trial, block_inputs, blocks_of, changed_codes
from analyses.gathering.change_points import delay_of
from analyses.gathering.vehicles import add_vehicles, require_model
from analyses.models import ChangePoint
from assets.models import Block, Line
from records.errors import Refused
from records.evidence.snapshots import all_of


def gather(line: Line, trial: Trial = None) -> Gathered:
    if not (blocks := blocks_of(line)):
        raise Refused(f"{line.code} has no blocks. Add them, or use `import blocks FILE --line {line.code}`.")
    found = Gathered({"blocks": []}, [], members=[all_of(Block, blocks, line=line)])
    points = {p.block_id: p for p in ChangePoint.objects.filter(block__line=line).select_related("timer")}
    changed = changed_codes(line, blocks)
    for block in blocks:
        given, point = block_inputs(block), points.get(block.pk)
        given["changed_codes"] = changed.get(block.pk, [])
        pins: Pins = [block, all_of(ChangePoint, [point] if point else [], block=block)]
        if point:
            seconds, _ = delay_of(point.timer, pins, found)
            if seconds is None:
                given["unset_timer"] = point.timer.code
            else:
                given["block"]["delay_s"] = seconds
        found.inputs["blocks"].append(given)
        found.subjects.append((block, pins))
    add_vehicles(line, found, trial)
    require_model(line, found)
    return found
