"""Safe braking for each block, under the worst vehicle type that uses it."""

import math

from analyses.methods import Files, Json
from analyses.methods.braking_sheet import WORKING, sheet, stop_chart
from analyses.methods.inputs import BlockInputs, CodeInputs
from analyses.methods.vehicles import Vehicle, codes_of, lacking, using, vehicles, verdict
from calculations.braking import Block, Check, Model, report, scenarios
from calculations.checks import BadInput
from calculations.codes import Code

__all__ = ["COLUMNS", "WORKING", "compute", "sheet", "stop_chart"]
COLUMNS = (*report.COLUMNS[:8], "fleet", "note")


def compute(inputs: Json, files: Files) -> Json:
    fleets, codes = vehicles(inputs), codes_of(inputs)
    results: Json = {
        "rows": [_row(block, using(fleets, block), codes, inputs["codes"]) for block in inputs["blocks"]],
        "measured": [stop for vehicle in fleets for stop in vehicle.stops],
    }
    return results | (_what_if(inputs, fleets) if inputs.get("scenarios") else {})


def _row(given: BlockInputs, fleets: list[Vehicle], codes: list[Code], code_facts: list[CodeInputs]) -> Json:
    row: Json = dict.fromkeys(report.COLUMNS) | {"block": given["block"]["name"], "fleet": None}
    try:
        block = Block.from_dict(given["block"])
    except BadInput as error:
        return row | {"verdict": "unknown", "summary": str(error), "note": str(error), "lacking": "covers"}
    doubts = [doubt for vehicle in fleets for doubt in vehicle.doubts(block, code_facts)]
    if not fleets:
        doubts.append("No vehicle type in use is assigned to it.")
    if timer := given.get("unset_timer"):
        doubts.append(f"The timer of its change point, {timer}, has no delay on record.")
    rows = [
        report.block_row(v.measured, block, codes, v.freight) | {"fleet": v.fleet}
        for v in fleets
        if v.measured
    ]
    words = []
    if worst := worst_check(fleets, block, given, code_facts):
        models = [vehicle.measured for vehicle in fleets if vehicle.measured]
        row = min(rows, key=_margin) | _fixes_for_all(rows, models, block, codes)
        row |= {"worst_margin_ft": report.outcome(worst)["margin_ft"]} | shortfall(worst)
        words.append(_in_words(row, block))
        doubts += worse_reading(block, worst, _margin(row))
    return row | {
        "verdict": verdict(row["verdict"] == "fail", doubts),
        "summary": " ".join([*words, *doubts]),
        "note": " ".join(filter(None, [row["note"], *doubts])),
        "lacking": lacking(fleets, doubts, covered=not timer),
    }


def worst_check(
    fleets: list[Vehicle], block: Block, given: BlockInputs, codes: list[CodeInputs]
) -> Check | None:
    checks = filter(None, (vehicle.at_worst(block, given, codes) for vehicle in fleets))
    return min(checks, key=lambda check: check.room_ft, default=None)


def worse_reading(block: Block, worst: Check, margin_ft: float) -> list[str]:
    """What follows where the typed values disagree, and the block is short by the worse of them."""
    if worst.passed or worst.room_ft >= margin_ft:
        return []
    words = []
    if (sent := worst.block.authorized_mph) != block.authorized_mph:
        words.append(
            f"Its record says {block.authorized_mph:g} mph, but the cab code may allow {sent:g} mph."
        )
    if worst.margin_ft is None:
        return [*words, "By the worse reading the train cannot stop."]
    return [*words, f"By the worse reading it is {math.ceil(-worst.margin_ft):,} ft short."]


def shortfall(worst: Check) -> Json:
    if worst.passed:
        return {"at_worst": "pass"}
    return {"at_worst": "fail", "size": None if worst.margin_ft is None else math.ceil(-worst.margin_ft)}


def _fixes_for_all(rows: list[Json], models: list[Model], block: Block, codes: list[Code]) -> Json:
    """With several vehicle types, a fix must suit them all."""
    if len(rows) == 1:
        return {}
    speeds = [row["max_entry_mph"] for row in rows]
    code = (
        report.code_for_all(models, block, codes) if any(row["verdict"] == "fail" for row in rows) else None
    )
    return {
        "max_entry_mph": None if None in speeds else min(speeds),
        "best_code_ppm": code and code.code_ppm,
        "best_code_mph": code and code.speed(),
    }


def _margin(row: Json) -> float:
    return -math.inf if row["margin_ft"] is None else row["margin_ft"]


def _in_words(row: Json, block: Block) -> str:
    if row["distance_ft"] is None:
        return f"The grade cancels the brake rate: {row['fleet']} cannot stop."
    outcome = "short" if row["margin_ft"] < 0 else "to spare"
    needs = f"{row['fleet']} needs {math.ceil(row['distance_ft']):,} ft by the fitted model"
    delay = f", with the change point's delay of {block.delay_s:g} s" if block.delay_s else ""
    return f"{needs}{delay}: {abs(math.floor(row['margin_ft'])):,} ft {outcome}."


def _what_if(inputs: Json, fleets: list[Vehicle]) -> Json:
    offers = {offer["name"]: offer["changes"] for offer in inputs["scenarios"]}
    blocks = [Block.from_dict(given["block"]) for given in inputs["blocks"]]
    compared, choices = [], []
    for vehicle in fleets:
        own = [
            block for block, given in zip(blocks, inputs["blocks"], strict=True) if using([vehicle], given)
        ]
        if vehicle.measured and own:
            others = {block.name for block in blocks} - {block.name for block in own}
            mine = {name: scenarios.without_blocks(changes, others) for name, changes in offers.items()}
            compared += [
                row | {"fleet": vehicle.fleet} for row in scenarios.compare(vehicle.measured, own, mine)
            ]
            choice = scenarios.smallest_set(vehicle.measured, own, mine)
            choices.append(
                {"fleet": vehicle.fleet, "changes": choice.offers, "still_short": choice.still_short}
            )
    return {"scenarios": compared, "smallest_set": choices}
