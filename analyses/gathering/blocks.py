"""Blocks, as the analyses of a line's design take them."""

from analyses.gathering.vehicles import (
    Json,
    values_of,
)
from analyses.models import BrakingModel
from assets.models import Block, Line
from calculations.braking import Model, parse_profile

Trial = BrakingModel | Model | None


def block_inputs(block: Block) -> Json:
    values = values_of(block, "authorized_mph", "length_ft", "grade_pct", "target_mph", "both_directions")
    return {
        "block": {"name": block.code, "profile": parse_profile(block.grade_profile), **values},
        "fleet": block.fleet.code if block.fleet else None,
    }


def blocks_of(line: Line) -> list[Block]:
    return list(Block.objects.filter(line=line).select_related("fleet"))
