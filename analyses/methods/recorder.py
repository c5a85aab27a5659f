"""Each fleet's latest recorder download against the order that forbids block-entry acceleration."""

from dataclasses import asdict, fields
from datetime import datetime
from zoneinfo import ZoneInfo

from analyses.methods import Files, Json
from analyses.methods.sheets import Sheet, Table
from analyses.recorder_charts import event_rates, event_trace
from analyses.recorder_files import read_log
from calculations.recorder.audit import Reading, audit, traces
from calculations.recorder.log import Code
from calculations.recorder.results import CarMonth, Event, Rules

COLUMNS = ("fleet", "file", "downgrades", "events", "verdict", "summary")
MOST_TRACES = 40
MOST_LISTED = 500
WORKING = (
    "Block-entry acceleration is power and rising speed after a code downgrade. The order against it is "
    "verified by a clean audit of at least 59 downgrades. Gaps and clock jumps are reported, and no event "
    "is read across them.",
    f"A download's first {MOST_TRACES} events are drawn, and its first {MOST_LISTED} are listed.",
)
_VERDICTS = {"verified": "pass", "violated": "fail", "inconclusive": "unknown"}


def compute(inputs: Json, files: Files) -> Json:
    # A code without an overspeed value is left out, so that a log which holds it verifies nothing.
    known = [code for code in inputs["codes"] if None not in (code["passenger_mph"], code["overspeed_mph"])]
    codes = [Code(code["code_ppm"], code["passenger_mph"], code["overspeed_mph"]) for code in known]
    rows, audits = [], []
    for download in inputs["downloads"]:
        row = dict.fromkeys(COLUMNS) | {"fleet": download["fleet"], "file": download["name"]}
        if not (download["sha256"] and codes):
            lacking = "no recorder download" if codes else "no cab code with an overspeed value"
            rows.append(row | {"verdict": "unknown", "summary": f"There is {lacking} on record."})
            continue
        log, _ = read_log(files[download["sha256"]], ZoneInfo(inputs["time_zone"]), name=download["name"])
        found = audit(log, codes, Rules())
        counts = {"downgrades": found.downgrades, "events": len(found.events)}
        rows.append(row | counts | {"verdict": _VERDICTS[found.verdict], "summary": found.reason})
        drawn = traces(log, codes, Rules(), found.events[:MOST_TRACES])
        audits.append(asdict(found) | {"traces": [[asdict(reading) for reading in trace] for trace in drawn]})
    return {"rows": rows, "audits": audits}


def sheet(inputs: Json, results: Json) -> Sheet:
    charts, tables, notes = [], [Table("Results", results["rows"], COLUMNS)], []
    for found in results["audits"]:
        charts.append(event_rates([CarMonth(**rate) for rate in found["rates"]]))
        for event, trace in zip(found["events"], found["traces"], strict=False):
            times = {name: datetime.fromisoformat(event[name]) for name in ("start", "end")}
            charts.append(event_trace(Event(**event | times), [Reading(**reading) for reading in trace]))
        notes += found["notes"]
        tables += [
            Table("By car and month", found["rates"], [field.name for field in fields(CarMonth)]),
            Table(
                "Events",
                found["events"][:MOST_LISTED],
                ("kind", "car", "start", "duration_s", "start_mph", "peak_mph"),
            ),
            Table("Faults in the record", found["faults"][:MOST_LISTED], ("kind", "car", "start", "end")),
        ]
    return Sheet([*WORKING, *notes], charts, tables)
