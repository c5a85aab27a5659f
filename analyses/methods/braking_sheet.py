"""The calculation sheet of a safe braking run."""

import math
from collections import Counter
from collections.abc import Sequence

from analyses.methods import Json
from analyses.methods.inputs import BlockInputs
from analyses.methods.sheets import Sheet, Table, danger
from analyses.methods.vehicles import model_tables, model_warnings, vehicles
from analyses.methods.words import change_in_words, plain
from calculations.braking import PHASES, Block, check_block, measured, report
from calculations.braking.scenarios import BASELINE
from drawing import Axis, Bar, Event, Series, Svg, bar_chart, xy_chart
from drawing.palette import ACCENT, BAD, INK, MUTED, RULE, WARN

MOST_BARS = 30
WORKING = (
    "From its entry speed the train holds that speed through any change point's delay and code recognition, "
    "accelerates (or coasts, where block-entry acceleration is off) through response and mode change, coasts "
    "through dead time and build-up, and then brakes at the design rate, less the share of any cars that are "
    "cut out. After recognition, each 1% of downgrade adds 0.2193 mph/s.",
    "A timed phase covers (v₀ + v₁) / 2 × t, and braking covers (v₀² − v₁²) / 2b, at 1.4667 ft/s to the mph. "
    "The margin is the block's length less the four distances and the overhang. Distances are shown in whole "
    "feet, with the total rounded up and the margin down.",
)
# None is green or red, which would read as a verdict.
_PHASE_COLORS = (MUTED, WARN, INK, ACCENT)
_RESULTS = ("block", "verdict", "margin_ft", "distance_ft", "length_ft", "length_needed_ft", "max_entry_mph")
_BLOCKS = ("block", "authorized_mph", "target_mph", "length_ft", "grade_pct", "profile", "delay_s")


def sheet(inputs: Json, results: Json) -> Sheet:
    given = inputs["blocks"]
    order = sorted(range(len(given)), key=lambda index: danger(results["rows"][index]))
    rows = [results["rows"][index] | {"length_ft": given[index]["block"]["length_ft"]} for index in order]
    charts = list(filter(None, [stop_chart(inputs, order[0], rows[0])]))
    charts.append(_phase_chart("The tightest blocks", rows[:MOST_BARS], "block"))
    tables = [
        Table("Results and fixes", rows, (*_RESULTS, "best_code_ppm", "fleet", "note")),
        block_table([given[index] for index in order]),
        *model_tables(inputs),
        Table("Distance in each phase", rows, ("block", "direction", "entry_mph", *report.PHASE_COLUMNS)),
        Table("Measured stops", results["measured"], measured.COLUMNS),
    ]
    answers = _answers(rows)
    if compared := results.get("scenarios"):
        one = [
            row for row in compared if (row["block"], row["fleet"]) == (rows[0]["block"], rows[0]["fleet"])
        ]
        charts.insert(0, _phase_chart(f"{rows[0]['block']} under each scenario", one, "scenario"))
        tables = [*_side_by_side(inputs["scenarios"], compared, rows), *tables]
        answers = [_best_choice(choice, compared) for choice in results["smallest_set"]]
    return Sheet(WORKING, charts, tables, [*model_warnings(inputs), *_doubts(inputs)], answers)


def block_table(blocks: Sequence[BlockInputs]) -> Table:
    rows = [
        {
            **given["block"],
            "block": given["block"]["name"],
            "profile": [f"{length:g} at {grade:g}" for length, grade in given["block"]["profile"]],
            "both_directions": given["block"]["both_directions"] or None,
        }
        for given in blocks
    ]
    return Table("Blocks", rows, (*_BLOCKS, "both_directions"), inputs=True)


def _doubts(inputs: Json) -> list[str]:
    """What is assumed of, or on record against, each model at the line's speeds."""
    speeds = sorted({given["block"]["authorized_mph"] for given in inputs["blocks"]})
    found = []
    for vehicle in vehicles(inputs):
        for speed in (speed for speed in speeds if speed >= 1):
            found += vehicle.doubts(Block("", speed, 1), inputs["codes"])
            found.append(vehicle.model.entry(speed).note if vehicle.model else "")
    return [plain(words) for words in dict.fromkeys(found) if words]


def _answers(rows: Sequence[Json]) -> list[str]:
    short = [row for row in rows if "fail" in (row["verdict"], row.get("at_worst"))]
    unknown = sum(row["verdict"] == "unknown" for row in rows if row.get("at_worst") != "fail")
    answers = []
    if short:
        answers.append(f"Blocks too short: {len(short):,} of {len(rows):,}. The worst is {rows[0]['block']}.")
    if unknown:
        answers.append(f"Blocks that cannot be passed on what is on record: {unknown:,} of {len(rows):,}.")
    first = plain(rows[0]["summary"])
    if not answers:
        return [f"Every block is long enough. The tightest is {rows[0]['block']}. {first}"]
    return [f"{answers[0]} {first}", *answers[1:]]


def _best_choice(choice: Json, compared: Sequence[Json]) -> str:
    now = sum(
        (row["scenario"], row["fleet"], row["verdict"]) == (BASELINE, choice["fleet"], "fail")
        for row in compared
    )
    if not choice["changes"]:
        return f"No scenario clears a block for {choice['fleet']}. Blocks too short: {now:,}."
    names = " and ".join(f"“{name}”" for name in choice["changes"])
    left = f" Still short: {', '.join(choice['still_short'])}." if choice["still_short"] else ""
    return (
        f"The fewest changes that clear the most blocks for {choice['fleet']}: {names}. "
        f"Short blocks fall from {now:,} to {len(choice['still_short']):,}.{left}"
    )


def _side_by_side(
    offers: Sequence[Json], compared: Sequence[Json], worst_first: Sequence[Json]
) -> list[Table]:
    changes = {BASELINE: {}} | {offer["name"]: offer["changes"] for offer in offers}
    failing = {(row["scenario"], row["block"]) for row in compared if row["verdict"] == "fail"}
    short = Counter(scenario for scenario, _ in failing)
    scenarios = [
        {"scenario": name, "blocks_short": short[name]}
        | {"changes": [change_in_words(key, value) for key, value in changes[name].items()]}
        for name in sorted(changes, key=lambda name: short[name])
    ]
    margins: dict[tuple[str, str], Json] = {}
    for row in compared:
        entry = margins.setdefault(
            (row["block"], row["fleet"]), {"block": row["block"], "fleet": row["fleet"]}
        )
        entry[f"{row['scenario']}_ft"] = None if row["margin_ft"] is None else math.floor(row["margin_ft"])
    place = {row["block"]: index for index, row in enumerate(worst_first)}
    ranked = sorted(margins.values(), key=lambda row: place[row["block"]])
    return [
        Table("Results of each scenario", scenarios, ("scenario", "blocks_short", "changes")),
        Table("Margins side by side", ranked, ("block", "fleet", *(f"{name}_ft" for name in changes))),
    ]


def stop_chart(inputs: Json, index: int, row: Json) -> Svg | None:
    """Speed against distance in one block, for the vehicle type that governs it."""
    model = next((v.measured for v in vehicles(inputs) if v.fleet == row["fleet"]), None)
    if not model:
        return None
    block = Block.from_dict(inputs["blocks"][index]["block"])
    # The curve follows the leading axle, which must stop short by the overhang.
    end_ft = block.length_ft - model.overhang_ft
    within: list[list[tuple[float, float]]] = [[] for _ in PHASES]
    beyond = []
    for leg in check_block(model, block).stop.legs:
        points = [leg.at(leg.seconds * step / 24) for step in range(25)]
        if leg.start_ft <= end_ft < leg.end[0]:
            points = sorted([*points, (end_ft, leg.speed_at(end_ft))])
        within[leg.phase] += [point for point in points if point[0] <= end_ft]
        beyond += [point for point in points if point[0] >= end_ft]
    series = [
        Series(name, points, colour=color)
        for name, points, color in zip(PHASES, within, _PHASE_COLORS, strict=True)
        if points
    ]
    if len(beyond) > 1:
        series.append(Series("Overrun", beyond, colour=BAD))
    end = f"End, less {model.overhang_ft:g} ft overhang" if model.overhang_ft else f"End of {block.name}"
    return xy_chart(
        f"Stop in {block.name}",
        plain(row["summary"]),
        series,
        Axis("Distance from the code change (ft)", include=(0, block.length_ft)),
        Axis("Speed (mph)", include=(0,)),
        events=[Event(end_ft, end, BAD)],
    )


def _phase_chart(title: str, rows: Sequence[Json], label: str) -> Svg:
    bars = [_phase_bar(row, row[label]) for row in rows]
    overhangs = any(len(bar.values) > len(PHASES) for bar in bars)
    parts = (*PHASES, "Overhang") if overhangs else PHASES
    description = "The distance that each phase takes, against the block's length."
    return bar_chart(
        title,
        description,
        bars,
        Axis("Distance (ft)"),
        parts=parts,
        limit_label="Block length",
        colours=(*_PHASE_COLORS, RULE),
        over=BAD,
    )


def _phase_bar(row: Json, label: str) -> Bar:
    if row["distance_ft"] is None:
        return Bar(label, [], "no distance")
    lengths = [row[name] for name in report.PHASE_COLUMNS]
    # Each is rounded to a hundredth of a foot, so a smaller remainder is no overhang.
    if (overhang := row["distance_ft"] - sum(lengths)) > 0.05:
        lengths.append(overhang)
    limit = row["distance_ft"] + row["margin_ft"]
    # Rounded as the table is.
    note = f"{math.ceil(row['distance_ft']):,}" + (f" of {limit:,.0f}" if row["margin_ft"] > 0 else "")
    return Bar(label, lengths, note, limit=limit)
