"""Gathers blocks and braking models."""

from analyses.gathering import Gathered
from analyses.gathering.blocks import Trial, block_inputs, blocks_of
from analyses.gathering.vehicles import (
    add_vehicles,
    require_model,
)
from assets.models import Block, Line
from records.errors import Refused
from records.evidence.snapshots import all_of


def gather(line: Line, trial: Trial = None) -> Gathered:
    if not (blocks := blocks_of(line)):
        raise Refused(f"{line.code} has no blocks. Add them, or use `import blocks FILE --line {line.code}`.")
    found = Gathered(
        {"blocks": [block_inputs(block) for block in blocks]}, [(block, [block]) for block in blocks]
    )
    found.members.append(all_of(Block, blocks, line=line))
    add_vehicles(line, found, trial)
    require_model(line, found)
    return found
