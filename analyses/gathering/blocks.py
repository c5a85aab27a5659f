"""Blocks, as the analyses of a line's design take them."""

from collections.abc import Sequence

from django.db.models import Max

from analyses.methods.inputs import BlockInputs, BlockValues
from analyses.models import BrakingModel
from assets.models import Block, CabCode, Line
from calculations.braking import Model, parse_profile
from calculations.braking.model import same_speed
from records.models import Change

Trial = BrakingModel | Model | None


def block_inputs(block: Block) -> BlockInputs:
    values = BlockValues(
        name=block.code,
        authorized_mph=block.authorized_mph,
        length_ft=block.length_ft,
        grade_pct=block.grade_pct,
        target_mph=block.target_mph,
        profile=parse_profile(block.grade_profile),
        both_directions=block.both_directions,
    )
    return BlockInputs(block=values, fleet=block.fleet.code if block.fleet else None)


def blocks_of(line: Line) -> list[Block]:
    return list(Block.objects.filter(line=line).select_related("fleet"))


def changed_codes(line: Line, blocks: Sequence[Block]) -> dict[int, list[float]]:
    """By block id, the codes that gave its speed until they were changed, after the block was last revised.

    A block's record gives a speed and names no code, so only the history can tell which code it meant.
    """
    rates = dict(CabCode.objects.filter(line=line).values_list("pk", "code_ppm"))
    edits = Change.objects.filter(table_name=CabCode._meta.db_table, row_id__in=rates, action="update")
    earlier = [
        (edit.pk, rates[edit.row_id], speed)
        for edit in edits
        for name in ("passenger_mph", "freight_mph")
        if (speed := (edit.before or {}).get(name))
    ]
    if not earlier:
        return {}
    revisions = Change.objects.filter(table_name=Block._meta.db_table, row_id__in=[b.pk for b in blocks])
    revised = dict(revisions.values_list("row_id").annotate(Max("id")))
    found: dict[int, list[float]] = {}
    for block in blocks:
        for position, code_ppm, speed in earlier:
            if position > revised.get(block.pk, 0) and same_speed(speed, block.authorized_mph):
                found.setdefault(block.pk, []).append(code_ppm)
    return found
