"""Each time code change point's timer against the longest safe delay."""

from analyses.methods import Files, Json
from analyses.methods.sheets import Sheet, Table
from analyses.methods.vehicles import model_tables, using, vehicles, verdict
from calculations.braking import Block
from calculations.braking.model import FITTED_NOTE
from calculations.change_points import longest_delay_s, safe_with_delay
from calculations.checks import BadInput
from drawing import Axis, Bar, bar_chart

COLUMNS = ("change_point", "delay_s", "longest_safe_s", "fleet", "verdict", "summary")
WORKING = (
    "The longest safe delay is the block's spare distance over the entry speed, for the worst vehicle type "
    "that uses it. On a grade profile the delayed stop is worked out again, as it falls on other grades.",
    FITTED_NOTE,
)


def compute(inputs: Json, files: Files) -> Json:
    return {"rows": [_row(point, inputs) for point in inputs["points"]]}


def _row(point: Json, inputs: Json) -> Json:
    delay = point["delay_s"]
    row = dict.fromkeys(COLUMNS) | {"change_point": point["name"], "delay_s": delay}
    try:
        block = Block.from_dict(point["block"])
    except BadInput as error:
        return row | {"verdict": "unknown", "summary": str(error)}
    fleets = using(vehicles(inputs), point)
    doubts = [doubt for vehicle in fleets for doubt in vehicle.doubts(block, inputs["codes"])]
    doubts += ["Its timer has no delay_s setting in force."] if delay is None else []
    models = {vehicle.fleet: vehicle.model for vehicle in fleets if vehicle.model}
    if not models:
        return row | {"verdict": "unknown", "summary": " ".join(doubts) or "No vehicle type uses the block."}
    longest = {fleet: longest_delay_s(model, block) for fleet, model in models.items()}
    worst = min(longest, key=lambda fleet: -1.0 if (seconds := longest[fleet]) is None else seconds)
    failed = not all(safe_with_delay(model, block, delay or 0) for model in models.values())
    words = f"The block is short for {worst} with no delay at all."
    if longest[worst] is not None:
        words = f"Up to {longest[worst]:g} s is safe for {worst}." + (
            "" if delay is None else f" It is set to {delay:g} s."
        )
    outcome = {"verdict": verdict(failed, doubts), "summary": " ".join([words, *doubts])}
    return row | {"longest_safe_s": longest[worst], "fleet": worst} | outcome


def sheet(inputs: Json, results: Json) -> Sheet:
    rows = results["rows"]
    bars = [
        Bar(r["change_point"], [] if r["delay_s"] is None else [r["delay_s"]], limit=r["longest_safe_s"])
        for r in rows
    ]
    chart = bar_chart(
        "Delays", "Each timer against its limit.", bars, Axis("Delay (s)"), limit_label="Longest safe"
    )
    blocks = Table(
        "Blocks",
        [point["block"] for point in inputs["points"]],
        ("name", "authorized_mph", "target_mph", "length_ft", "grade_pct"),
    )
    return Sheet(WORKING, [chart], [Table("Results", rows, COLUMNS), blocks, *model_tables(inputs)])
