"""Run time and minimum headway against the timetable, and what each scenario costs."""

from analyses.methods import Files, Json
from analyses.methods.braking_sheet import block_table
from analyses.methods.sheets import Sheet, Table, facts
from analyses.methods.vehicles import model_tables, model_warnings, using, vehicles, verdict
from calculations import schedule
from calculations.braking import Block, Model
from calculations.braking.scenarios import with_baseline
from drawing import BAD, Axis, Bar, Series, bar_chart, xy_chart

COLUMNS = ("run_time_s", "headway_s", "limiting_block", "verdict", "summary")
WORKING = (
    "Run time: from rest to rest on level track, at the service rates, with each dwell and no recovery "
    "margin. A limit holds until the tail of the train has left it.",
    "Headway: the time to run a block, the circuit beyond it and the train's length at the authorized "
    "speed, plus the time lost at stops in the block. A short block counts at the length that it needs. "
    "Where the circuit's length is not on record it counts as 0, and the headway is a lower bound.",
)


def _routes(inputs: Json) -> dict[str, schedule.Route]:
    """A route for each passenger vehicle type with a model, or one with no model."""
    times = inputs["timetable"]
    train = schedule.Train(times["acceleration_mphps"], times["braking_mphps"], times["train_length_ft"])
    sections = [schedule.Section(**section) for section in inputs["sections"]]
    passenger = [vehicle for vehicle in vehicles(inputs) if not vehicle.freight]
    named = {section.block for section in sections}
    blocks = [
        Block.from_dict(b["block"])
        for b in inputs["blocks"]
        if using(passenger, b) or b["block"]["name"] in named
    ]
    models: list[tuple[str, Model | None]] = [
        (vehicle.fleet, vehicle.measured) for vehicle in passenger if vehicle.model
    ]
    if not models:
        models.append(("", None))
    return {
        fleet: schedule.Route(train, sections, blocks, model, inputs["shunt_ft"]) for fleet, model in models
    }


def _offers(inputs: Json) -> Json:
    return {offer["name"]: offer["changes"] for offer in inputs.get("scenarios", [])}


def compute(inputs: Json, files: Files) -> Json:
    compared = {fleet: schedule.compare(route, _offers(inputs)) for fleet, route in _routes(inputs).items()}
    now = max((rows[0] for rows in compared.values()), key=lambda row: row["headway_s"] or float("inf"))
    words, doubts, contradictions, over_s = [], [], [], 0.0
    for name, label in (("run_time_s", "Run time"), ("headway_s", "Minimum headway")):
        allowed = inputs["timetable"][name]
        if now[name] is not None:
            words.append(f"{label} is {now[name]:g} s" + (f", against {allowed:g} s." if allowed else "."))
            over_s = max(over_s, now[name] - allowed) if allowed else over_s
        elif allowed:
            doubts.append(f"{label} cannot be worked out.")
    if inputs["timetable"]["headway_s"]:
        fleets = [vehicle for vehicle in vehicles(inputs) if not vehicle.freight]
        blocks = [(Block.from_dict(given["block"]), using(fleets, given)) for given in inputs["blocks"]]
        contradictions = [d for b, users in blocks for v in users for d in v.doubts(b, inputs["codes"])]
        doubts += dict.fromkeys(contradictions)
        if any(block.name not in inputs["shunt_ft"] for block, users in blocks if users):
            doubts.append(
                "The circuit beyond some blocks has no length on record, so the headway is a lower bound."
            )
    elif not inputs["timetable"]["run_time_s"]:
        doubts.append("The timetable gives no run time or headway to meet.")
    row = now | {"verdict": verdict(over_s > 0, doubts), "summary": " ".join(words + doubts)}
    row["size"] = round(over_s, 1) or None
    row["lacking"] = "contradicted_by" if contradictions else "covers" if doubts else None
    return {
        "rows": [row],
        "scenarios": [r | {"fleet": fleet} for fleet, rows in compared.items() for r in rows],
    }


def _speeds(run: schedule.Journey) -> list[tuple[float, float]]:
    points = []
    for (near, start), (far, end) in zip(run.corners, run.corners[1:], strict=False):
        for share in (step / 8 for step in range(9)):
            points.append(
                (near + (far - near) * share, max(start**2 + (end**2 - start**2) * share, 0) ** 0.5)
            )
    return points


def sheet(inputs: Json, results: Json) -> Sheet:
    route = next(iter(_routes(inputs).values()))
    runs = {
        name: route.changed(changes).journey() for name, changes in with_baseline(_offers(inputs)).items()
    }
    series = [Series(name, _speeds(run)) for name, run in runs.items() if run]
    bars = [
        Bar(
            row["scenario"],
            [row["headway_s"]] if row["headway_s"] else [],
            limit=inputs["timetable"]["headway_s"],
        )
        for row in results["scenarios"]
    ]
    charts = [
        bar_chart(
            "Minimum headway",
            "Under each scenario.",
            bars,
            Axis("Headway (s)"),
            limit_label="Timetable",
            over=BAD,
        )
    ]
    if series:
        charts.insert(
            0,
            xy_chart(
                "The run", results["rows"][0]["summary"], series, Axis("Distance (ft)"), Axis("Speed (mph)")
            ),
        )
    tables = [
        Table("Results of each scenario", results["scenarios"], (*schedule.COLUMNS, "fleet")),
        Table(
            "Headway by block",
            [{"block": b, "headway_s": schedule.up_to_tenth(s)} for b, s in route.headways_s().items()],
            ("block", "headway_s"),
        ),
        facts("Timetable", inputs["timetable"]),
        Table("Sections", inputs["sections"], ("name", "length_ft", "speed_mph", "dwell_s", "block"), True),
        block_table(inputs["blocks"]),
        Table(
            "Circuit beyond each block",
            [{"block": block, "length_ft": feet} for block, feet in inputs["shunt_ft"].items()],
            ("block", "length_ft"),
            inputs=True,
        ),
    ]
    warnings = model_warnings(inputs) if route.model else []
    return Sheet(WORKING, charts, tables + model_tables(inputs), warnings, [results["rows"][0]["summary"]])
