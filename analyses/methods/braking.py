"""Safe braking for each block, under the worst vehicle type that uses it."""

import math

from analyses.methods import Files, Json
from analyses.methods.sheets import Sheet, Table
from analyses.methods.vehicles import Vehicle, codes_of, model_tables, using, vehicles, verdict
from calculations.braking import PHASES, Block, Model, check_block, measured, report, scenarios
from calculations.braking.model import FITTED_NOTE
from calculations.checks import BadInput
from calculations.codes import Code
from drawing import BAD, Axis, Bar, Event, Series, Svg, bar_chart, xy_chart

COLUMNS = (*report.COLUMNS[:8], "fleet", "note")
MOST_BARS = 30
WORKING = (
    "From its entry speed the train holds that speed through code recognition, accelerates (or coasts, "
    "where block-entry acceleration is off) through response and mode change, coasts through dead time and "
    "build-up, and then brakes at the design rate. After recognition, each 1% of downgrade adds 0.2193 "
    "mph/s.",
    "A timed phase covers (v₀ + v₁) / 2 × t, and braking covers (v₀² − v₁²) / 2b, at 1.4667 ft/s to the mph. "
    "The margin is the block's length less the four distances and the overhang.",
    FITTED_NOTE,
)


def compute(inputs: Json, files: Files) -> Json:
    fleets, codes = vehicles(inputs), codes_of(inputs)
    results: Json = {
        "rows": [_row(block, using(fleets, block), codes, inputs["codes"]) for block in inputs["blocks"]],
        "measured": [stop for vehicle in fleets for stop in vehicle.stops],
    }
    return results | (_what_if(inputs, fleets) if inputs.get("scenarios") else {})


def _row(given: Json, fleets: list[Vehicle], codes: list[Code], code_facts: list[Json]) -> Json:
    row = dict.fromkeys(report.COLUMNS) | {"block": given["block"]["name"], "fleet": None}
    try:
        block = Block.from_dict(given["block"])
    except BadInput as error:
        return row | {"verdict": "unknown", "summary": str(error), "note": str(error)}
    doubts = [doubt for vehicle in fleets for doubt in vehicle.doubts(block, code_facts)]
    doubts += [] if fleets else ["No vehicle type in use is assigned to it."]
    rows = [
        report.block_row(v.model, block, codes, v.freight) | {"fleet": v.fleet} for v in fleets if v.model
    ]
    if rows:
        row = min(rows, key=_margin) | _fixes_for_all(
            rows, [v.model for v in fleets if v.model], block, codes
        )
    summary = " ".join([_in_words(row) if rows else "", *doubts]).strip()
    note = " ".join(filter(None, [row["note"], *doubts]))
    return row | {"verdict": verdict(row["verdict"] == "fail", doubts), "summary": summary, "note": note}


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


def _in_words(row: Json) -> str:
    if row["distance_ft"] is None:
        return f"The grade cancels the brake rate: {row['fleet']} cannot stop."
    outcome = "short" if row["margin_ft"] < 0 else "to spare"
    needs = f"{row['fleet']} needs {row['distance_ft']:,.1f} ft by the fitted model"
    return f"{needs}: {abs(row['margin_ft']):,.1f} ft {outcome}."


def _what_if(inputs: Json, fleets: list[Vehicle]) -> Json:
    offers = {offer["name"]: offer["changes"] for offer in inputs["scenarios"]}
    blocks = [Block.from_dict(given["block"]) for given in inputs["blocks"]]
    compared, choices = [], []
    for vehicle in fleets:
        own = [
            block for block, given in zip(blocks, inputs["blocks"], strict=True) if using([vehicle], given)
        ]
        if vehicle.model and own:
            others = {block.name for block in blocks} - {block.name for block in own}
            mine = {name: scenarios.without_blocks(changes, others) for name, changes in offers.items()}
            compared += [
                row | {"fleet": vehicle.fleet} for row in scenarios.compare(vehicle.model, own, mine)
            ]
            choice = scenarios.smallest_set(vehicle.model, own, mine)
            choices.append(
                {"fleet": vehicle.fleet, "changes": choice.offers, "still_short": choice.still_short}
            )
    return {"scenarios": compared, "smallest_set": choices}


def stop_chart(inputs: Json, index: int, row: Json) -> Svg | None:
    """Speed against distance in one block, for the vehicle type that governs it."""
    model = next((v.model for v in vehicles(inputs) if v.fleet == row["fleet"]), None)
    if not model:
        return None
    block = Block.from_dict(inputs["blocks"][index]["block"])
    legs = check_block(model, block).stop.legs
    series = [
        Series(
            name,
            [leg.at(leg.seconds * step / 24) for leg in legs if leg.phase == phase for step in range(25)],
        )
        for phase, name in enumerate(PHASES)
    ]
    # The curve follows the leading axle, which must stop short by the overhang.
    end = f"End, less {model.overhang_ft:g} ft overhang" if model.overhang_ft else f"End of {block.name}"
    return xy_chart(
        f"Stop in {block.name}",
        row["summary"],
        series,
        Axis("Distance from the code change (ft)", include=(0, block.length_ft)),
        Axis("Speed (mph)", include=(0,)),
        events=[Event(block.length_ft - model.overhang_ft, end, BAD)],
    )


def _phase_chart(title: str, rows: list[Json], label: str) -> Svg:
    bars = [_phase_bar(row, row[label]) for row in rows]
    overhangs = any(len(bar.values) > len(PHASES) for bar in bars)
    parts = (*PHASES, "Overhang") if overhangs else PHASES
    description = "The distance that each phase takes, against the block's length."
    return bar_chart(title, description, bars, Axis("Distance (ft)"), parts=parts, limit_label="Block length")


def _phase_bar(row: Json, label: str) -> Bar:
    if row["distance_ft"] is None:
        return Bar(label, [], "no distance")
    lengths = [row[name] for name in report.PHASE_COLUMNS]
    # Each is rounded to a hundredth of a foot, so a smaller remainder is no overhang.
    if (overhang := row["distance_ft"] - sum(lengths)) > 0.05:
        lengths.append(overhang)
    return Bar(label, lengths, limit=row["distance_ft"] + row["margin_ft"])


def _side_by_side(results: Json, worst: Json) -> tuple[list[Svg], list[Table]]:
    compared = results["scenarios"]
    names = list(dict.fromkeys(row["scenario"] for row in compared))
    margins: dict[tuple[str, str], Json] = {}
    for row in compared:
        entry = margins.setdefault(
            (row["block"], row["fleet"]), {"block": row["block"], "fleet": row["fleet"]}
        )
        entry[f"{row['scenario']}_ft"] = row["margin_ft"]
    short = [
        {
            "scenario": name,
            "blocks_short": len(
                {r["block"] for r in compared if r["scenario"] == name and r["verdict"] == "fail"}
            ),
        }
        for name in names
    ]
    one = [row for row in compared if (row["block"], row["fleet"]) == (worst["block"], worst["fleet"])]
    return [_phase_chart(f"{worst['block']} under each scenario", one, "scenario")], [
        Table("Scenarios", short, ("scenario", "blocks_short")),
        Table(
            "The fewest changes that clear the most blocks",
            results["smallest_set"],
            ("fleet", "changes", "still_short"),
        ),
        Table(
            "Margins side by side",
            list(margins.values()),
            ("block", "fleet", *(f"{name}_ft" for name in names)),
        ),
    ]


def sheet(inputs: Json, results: Json) -> Sheet:
    rows = results["rows"]
    order = sorted(range(len(rows)), key=lambda index: _margin(rows[index]))
    worst = rows[order[0]]
    charts, tables = _side_by_side(results, worst) if results.get("scenarios") else ([], [])
    charts += filter(None, [stop_chart(inputs, order[0], worst)])
    charts.append(_phase_chart("The tightest blocks", [rows[index] for index in order[:MOST_BARS]], "block"))
    blocks = [
        given["block"] | {"profile": [f"{ft:g}:{pct:g}" for ft, pct in given["block"]["profile"]]}
        for given in inputs["blocks"]
    ]
    offers = [
        offer | {"changes": scenarios.describe(offer["changes"])} for offer in inputs.get("scenarios", [])
    ]
    tables += [
        Table("Results and fixes", rows, COLUMNS),
        Table(
            "Distance in each phase",
            rows,
            ("block", "direction", "entry_mph", *report.PHASE_COLUMNS, "distance_ft"),
        ),
        Table("Measured stops", results["measured"], measured.COLUMNS),
        Table(
            "Blocks",
            blocks,
            ("name", "authorized_mph", "target_mph", "length_ft", "grade_pct", "profile", "both_directions"),
        ),
        Table("Changes on offer", offers, ("name", "changes")),
    ]
    return Sheet(WORKING, charts, tables + model_tables(inputs))
