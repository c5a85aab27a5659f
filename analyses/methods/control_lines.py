"""A line's control line chart against its circuits, under the worst vehicle type."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial

from analyses.control_lines import diagrams
from analyses.control_lines.inputs import chart_of, territory_of
from analyses.methods import Files, Json
from analyses.methods.sheets import DrawnOnDemand, Sheet, Table, danger
from analyses.methods.vehicles import model_tables, model_warnings, using, vehicles
from calculations.braking import Block, check_block
from calculations.checks import BadInput
from calculations.control_lines import Review, RowCheck, Territory, best_codes, check, lost_trains, report
from calculations.control_lines.checking import check_shunt
from calculations.control_lines.network import Place

COLUMNS = report.COLUMNS
MOST_SHEETS = 24
MOST_ROWS = 2000
STOP_COLUMNS = COLUMNS[:9]
STEP_COLUMNS = (
    "shunt",
    "train",
    "code_ppm",
    "slow_to_mph",
    "slow_length_ft",
    "slow_distance_ft",
    "slow_margin_ft",
)
WORKING = (
    "A train leaves its circuit at the code sent there. It must stop within the circuits that lie strictly "
    "between it and the shunt, on every route, for every vehicle type. The length is the sum of those "
    "circuits, and the grade is their average weighted by length, in the direction of travel.",
    "The train holds its entry speed through code recognition, accelerates (or coasts, where block-entry "
    "acceleration is off) through response and mode change, coasts through dead time and build-up, and then "
    "brakes. After recognition, each 1% of downgrade adds 0.2193 mph/s. A timed phase covers (v₀ + v₁) / 2 × "
    "t, and braking covers (v₀² − v₁²) / 2b, at 1.4667 ft/s to the mph. The stop is also run on each "
    "circuit's own grade. Where that overruns, and is the longer, it is the distance shown.",
    "Where the next circuit has a lower code but not a stop, the train must also slow to that speed by the "
    "end of the circuits that carry it. A code may not exceed the speed limit of its circuit or of the next. "
    "A train that is braking to a stop must be down to each further circuit's limit before it enters it. "
    "The best code is the fastest that passes once the rows ahead of it have their best codes.",
    lost_trains.LOST_TRAIN_NOTE,
)


def compute(inputs: Json, files: Files) -> Json:
    """The rows of the chart come first. Each thing that is not checked then has a row with no code."""
    territory, chart = territory_of(inputs), chart_of(inputs)
    review = check(territory, chart, inputs["withdrawn"])
    best = best_codes(territory, chart)
    rows = judged_rows(inputs, review)
    short_blocks = _short_blocks(inputs)
    for row, checked in zip(rows, review.rows, strict=True):
        row["best_code_ppm"] = best.get(row["shunt"], {}).get(row["train"])
        if block := short_blocks.get((row["shunt"], row["train"])):
            row |= {"block": block, "circuits": checked.circuits}
    lost = lost_trains.rank_circuits(territory, review)
    return {"rows": rows + unchecked_rows(inputs, territory, review), "lost_trains": lost}


def judged_rows(inputs: Json, review: Review) -> list[Json]:
    return [_judged(row, doubts) for row, doubts in _with_doubts(inputs, review)]


def _with_doubts(inputs: Json, review: Review) -> Iterator[tuple[RowCheck, list[str]]]:
    against = _against_the_models(inputs)
    untimed = {(p["shunt"], p["train"]): p["timer"] for p in inputs["delays"] if p["delay_s"] is None}
    for row in review.rows:
        doubts = against.get(row.code_ppm, [])
        if row.stop and (timer := untimed.get((row.shunt, row.train))):
            doubts = [*doubts, f"The delay of change point {timer} is not on record."]
        yield row, doubts


def _judged(row: RowCheck, doubts: list[str]) -> Json:
    """A failure stands whatever is in doubt. A pass does not."""
    flat: Json = dict(report.flat_row(row, None))
    flat["summary"] = " ".join([report.in_words(row), *doubts])
    flat["note"] = " ".join(filter(None, [flat["note"], *doubts]))
    if row.verdict == "unknown":
        flat["lacking"] = "covers"
    elif row.verdict == "pass" and doubts:
        flat |= {"verdict": "unknown", "lacking": "contradicted_by"}
    elif row.verdict == "fail":
        flat["size"] = report.shortfall_ft(row)
        flat["on_own_grades"] = bool(row.stop and row.stop.stopping.on_own_grades(row.stop.stretch))
    return flat


def _against_the_models(inputs: Json) -> dict[float, list[str]]:
    """By code, what is on record against a vehicle type's approved model at that code's speed."""
    fleets, against = vehicles(inputs), {}
    for code in inputs["codes"]:
        speeds = [(each, code["freight_mph"] if each.freight else code["passenger_mph"]) for each in fleets]
        against[code["code_ppm"]] = [
            doubt for each, mph in speeds if mph for doubt in each.doubts(Block("", mph, 1), inputs["codes"])
        ]
    return against


def _short_blocks(inputs: Json) -> dict[tuple[str, str], str]:
    """By shunt and train, a typed block that is short by its own figures, and so has a finding of its own."""
    fleets, short = vehicles(inputs), {}
    for given in inputs["blocks"]:
        try:
            block = Block.from_dict(given["block"])
        except BadInput:
            continue
        if any(each.worst and not check_block(each.worst, block).passed for each in using(fleets, given)):
            short[given["shunt"], given["train"]] = block.name
    return short


def unchecked_rows(inputs: Json, territory: Territory, review: Review) -> list[Json]:
    gaps = [
        (gap["shunt"], gap["direction"], gap["note"]) for gap in report.not_checked(territory, review.gaps)
    ]
    blank = dict.fromkeys(COLUMNS) | {"train": "", "verdict": "unknown", "lacking": "covers"}
    return [
        blank | {"shunt": shunt, "direction": direction, "note": note, "summary": f"Not checked: {note}"}
        for shunt, direction, note in (*(("", "", note) for note in inputs["unplaced"]), *gaps)
    ]


def answer(rows: list[Json]) -> str:
    charted = Counter(row["verdict"] for row in rows if row["train"])
    sentences = [f"{charted['fail']:,} of {charted.total():,} rows fail."]
    if charted["unknown"]:
        sentences.append(f"Rows that cannot be judged: {charted['unknown']:,}.")
    if gaps := len(rows) - charted.total():
        sentences.append(f"Control lines that are missing or incomplete, and so not checked: {gaps:,}.")
    return " ".join(sentences)


def tightest(row: Json) -> tuple[int, float]:
    """Sorts rows worst first, by their stop or their step down."""
    rank, margin = danger(row)
    if row["distance_ft"] == 0:
        return rank, math.inf
    return rank, margin if row["slow_margin_ft"] is None else min(margin, row["slow_margin_ft"])


def rows_to_draw(inputs: Json, territory: Territory, shunts: Iterable[str]) -> diagrams.Rows:
    """These shunts' rows with their routes, which results leave out."""
    review, withdrawn = Review(), inputs.get("withdrawn", {})
    for shunt in shunts:
        codes = inputs["chart"].get(shunt, {})
        review.rows += check_shunt(territory, shunt, codes, withdrawn.get(shunt, ())).rows
    for row, doubts in _with_doubts(inputs, review):
        if doubts and row.verdict == "pass":
            row.doubt = "The records contradict the braking model, or lack part of it"
    return {(row.shunt, row.train): row for row in review.rows}


def sheet(inputs: Json, results: Json) -> Sheet:
    territory = territory_of(inputs)
    checked = rows_to_draw(inputs, territory, inputs["chart"])
    rows = sorted((row for row in results["rows"] if row["train"]), key=tightest)
    left_off = len(rows[MOST_ROWS:])
    del rows[MOST_ROWS:]
    stops = (diagrams.row_picture(territory, checked[row["shunt"], row["train"]], checked) for row in rows)
    worst = next(filter(None, stops), None)
    charts = [partial(diagrams.chart_sheet, places, checked) for places in _sheets(territory, checked)]
    pictures = DrawnOnDemand([lambda: worst, *charts] if worst else charts)
    tables = [
        Table("Results", rows, STOP_COLUMNS),
        Table("Results of steps down", [row for row in rows if row["slow_to_mph"]], STEP_COLUMNS),
        Table(
            "Results: not checked",
            [row for row in results["rows"] if row["verdict"] == "unknown"][:MOST_ROWS],
            ("shunt", "train", "note"),
        ),
        Table("Notes on rows", [row for row in rows if row["note"]], ("shunt", "train", "note")),
        Table("If a circuit loses a train", results["lost_trains"], lost_trains.COLUMNS),
        *input_tables(inputs),
    ]
    answers = [answer(results["rows"]), *report.edge_notes(territory)]
    if left_off:
        answers.append(f"The worst {MOST_ROWS:,} rows are printed. The run's CSV file has {left_off:,} more.")
    return Sheet(WORKING, pictures, tables, model_warnings(inputs), answers)


def _sheets(territory: Territory, checked: diagrams.Rows) -> list[list[Place]]:
    """Those with rows, and those with the most failures first."""
    counts: Counter[tuple[Place, str]] = Counter()
    for row in checked.values():
        counts.update((route.place, row.verdict) for route in row.routes)
    charted = {place for place, _ in counts}
    drawn = [places for places in diagrams.sheets(territory) if charted.intersection(places)]
    return sorted(drawn, key=lambda places: -sum(counts[place, "fail"] for place in places))[:MOST_SHEETS]


def input_tables(inputs: Json) -> list[Table]:
    circuits = [circuit | {"circuit": circuit["name"]} for circuit in inputs["circuits"]]
    of_circuits = ("circuit", "track", "length_ft", "grade_pct", "left", "right", "buffer_stop")
    of_codes = ("code_ppm", "aspect", "passenger_mph", "freight_mph", "overspeed_mph")
    of_limits = ("circuit", "direction", "limit_mph", "freight_mph", "curve")
    entries = [
        {"code_ppm": aspect.code_ppm, "fleet": stopping.fleet, "entry_mph": stopping.entry.speed_mph}
        | {
            "acceleration_mphps": stopping.entry.acceleration_mphps,
            "recognition_s": stopping.entry.recognition_s,
        }
        | {
            "response_s": model.response_s + model.mode_change_s,
            "build_up_s": model.dead_time_s + model.build_up_s,
        }
        | {"brake_rate_mphps": model.rate_mphps}
        for aspect in territory_of(inputs).fastest_first
        for _, stopping in aspect.stops
        if (model := stopping.model)
    ]
    return [
        Table("Circuits, with grades uphill to the right", circuits, of_circuits, inputs=True),
        Table("Cab codes", inputs["codes"], of_codes, inputs=True),
        Table("Speed limits", inputs["limits"], of_limits, inputs=True),
        Table("Change points", inputs["delays"], ("shunt", "train", "timer", "delay_s"), inputs=True),
        Table("Each code's stop, with the phases' whole times", entries, list(entries[0]), inputs=True),
        *model_tables(inputs),
    ]
