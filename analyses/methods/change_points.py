"""Each time code change point's timer against the longest safe delay."""

from dataclasses import replace

from analyses.methods import Files, Json
from analyses.methods.braking import shortfall, worse_reading, worst_check
from analyses.methods.braking_sheet import WORKING as BRAKING_WORKING
from analyses.methods.braking_sheet import block_table
from analyses.methods.inputs import CodeInputs, PointInputs
from analyses.methods.sheets import Sheet, Table, danger, worst_in_words
from analyses.methods.vehicles import Vehicle, lacking, model_tables, model_warnings, using, vehicles, verdict
from calculations.braking import Block, check_block
from calculations.change_points import longest_delay_s
from calculations.checks import BadInput
from drawing import BAD, Axis, Bar, bar_chart

COLUMNS = ("change_point", "delay_s", "longest_safe_s", "fleet", "verdict", "summary")
WORKING = (
    "The longest safe delay is the block's spare distance over the entry speed, for the worst vehicle type "
    "that uses it. On a grade profile the delayed stop is worked out again, as it falls on other grades.",
)


def compute(inputs: Json, files: Files) -> Json:
    fleets = vehicles(inputs)
    return {"rows": [_row(point, using(fleets, point), inputs["codes"]) for point in inputs["points"]]}


def _row(point: PointInputs, fleets: list[Vehicle], codes: list[CodeInputs]) -> Json:
    delay = point["delay_s"]
    row: Json = dict.fromkeys(COLUMNS) | {"change_point": point["name"], "delay_s": delay}
    try:
        block = Block.from_dict(point["block"])
        delayed = replace(block, delay_s=delay or 0)
    except BadInput as error:
        return row | {"verdict": "unknown", "summary": str(error), "lacking": "covers"}
    doubts = [doubt for vehicle in fleets for doubt in vehicle.doubts(block, codes)]
    if delay is None:
        doubts.append("Its timer has no delay on record.")
    if not (at_worst := worst_check(fleets, delayed, point, codes)):
        words = " ".join(doubts) or "No vehicle type uses the block."
        return row | {"verdict": "unknown", "summary": words, "lacking": "covers"}
    models = {vehicle.fleet: vehicle.measured for vehicle in fleets if vehicle.measured}
    longest = {fleet: longest_delay_s(model, block) for fleet, model in models.items()}
    fleet = min(longest, key=lambda fleet: -1.0 if (seconds := longest[fleet]) is None else seconds)
    room_ft = min(check_block(model, delayed).room_ft for model in models.values())
    doubts += worse_reading(delayed, at_worst, room_ft)
    return row | {
        "longest_safe_s": longest[fleet],
        "fleet": fleet,
        "verdict": verdict(room_ft < 0, doubts),
        "summary": " ".join([_in_words(point, fleet, longest[fleet]), *doubts]),
        "lacking": lacking(fleets, doubts, covered=delay is not None),
        **shortfall(at_worst),
    }


def _in_words(point: PointInputs, fleet: str, longest_s: float | None) -> str:
    if longest_s is None:
        return f"The block is short for {fleet} with no delay at all."
    safe = f"Up to {longest_s:g} s is safe for {fleet}."
    if point["delay_s"] is None:
        return safe
    return f"{safe} It {'was measured at' if point.get('measured') else 'is set to'} {point['delay_s']:g} s."


def sheet(inputs: Json, results: Json) -> Sheet:
    rows = sorted(results["rows"], key=danger)
    bars = [
        Bar(r["change_point"], [] if r["delay_s"] is None else [r["delay_s"]], limit=r["longest_safe_s"])
        for r in rows
    ]
    chart = bar_chart(
        "Delays",
        "Each timer against its limit.",
        bars,
        Axis("Delay (s)"),
        limit_label="Longest safe",
        over=BAD,
    )
    tables = [Table("Results", rows, COLUMNS), block_table(inputs["points"]), *model_tables(inputs)]
    return Sheet(
        [*WORKING, *BRAKING_WORKING],
        [chart],
        tables,
        model_warnings(inputs),
        worst_in_words(rows, "change_point", "change points"),
    )
