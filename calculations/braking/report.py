"""A block's result as a flat row, the same for `calc` and for a stored run."""

import math
from collections.abc import Sequence
from typing import Any

from calculations.braking import fixes
from calculations.braking.blocks import Block, Check, check_block
from calculations.braking.model import Model
from calculations.codes import Code, through_codes

PHASE_COLUMNS = ("recognition_ft", "response_ft", "build_up_ft", "braking_ft")
COLUMNS = (
    "block",
    "distance_ft",
    "margin_ft",
    "verdict",
    "max_entry_mph",
    "length_needed_ft",
    "best_code_ppm",
    "best_code_mph",
    "entry_mph",
    "direction",
    *PHASE_COLUMNS,
    "note",
)


def outcome(check: Check) -> dict[str, Any]:
    """Distance is rounded up and margin down, so that a block which is short never shows a margin of 0."""
    distance, margin = check.stop.distance_ft, check.margin_ft
    row = {
        "block": check.block.name,
        "distance_ft": None if distance is None else math.ceil(distance * 100) / 100,
        "margin_ft": None if margin is None else math.floor(margin * 100) / 100,
        "verdict": "pass" if check.passed else "fail",
    }
    phases = {name: round(check.stop.phase_ft(phase), 2) for phase, name in enumerate(PHASE_COLUMNS)}
    return row | phases | ({"braking_ft": None} if distance is None else {})


def code_for_all(models: Sequence[Model], block: Block, codes: Sequence[Code]) -> Code | None:
    """The fastest code under which every model passes, at the higher of the code's two speeds."""
    for code in reversed(through_codes(codes)):
        capped = [Code(code.code_ppm, max(code.speed(), code.speed(freight=True)))]
        if all(fixes.best_code(model, block, capped) for model in models):
            return code
    return None


def block_row(
    model: Model, block: Block, codes: Sequence[Code] = (), freight: bool = False
) -> dict[str, Any]:
    check = check_block(model, block)
    code = None if check.passed else fixes.best_code(model, block, codes, freight)
    notes = [check.entry.note]
    if check.stop.distance_ft is None:
        notes.append("The grade cancels the brake rate: the train cannot stop.")
    elif codes and not check.passed and not code:
        notes.append("No slower cab code is safe.")
    row = outcome(check) | {
        "max_entry_mph": fixes.max_entry_mph(model, block),
        "length_needed_ft": None if check.passed else fixes.length_needed_ft(model, block),
        "best_code_ppm": code and code.code_ppm,
        "best_code_mph": code and code.speed(freight),
        "entry_mph": check.entry.speed_mph,
        "direction": check.direction,
        "note": " ".join(filter(None, notes)),
    }
    return {name: row[name] for name in COLUMNS}
