"""Audit an event recorder log for block-entry acceleration, overspeed, late braking and wheel slide."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields

from analyses.input_files import time_zone
from analyses.printing import Output, Rows
from analyses.recorder_files import read_codes, read_log
from calculations.recorder.audit import audit
from calculations.recorder.results import CarMonth, Event, Fault, Rules
from tabular import add_file_options, file_options

REPORTS = {"events": Event, "faults": Fault, "rates": CarMonth}
SUMMARY = ("samples", "downgrades", "interrupted_downgrades", "verdict", "reason")
FAULTS_SHOWN = 20
EXAMPLE = "download.csv --codes codes.csv"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="The file to read.")
    parser.add_argument("--codes", required=True, help="code_ppm, authorized_mph and overspeed_mph")
    parser.add_argument("--report", choices=[*REPORTS, "summary"], default="events", help="What to list.")
    parser.add_argument("--time-zone", type=time_zone, help="of the times, such as America/New_York")
    parser.add_argument("--response-s", type=float, default=Rules.response_s, help="to brake (%(default)s)")
    parser.add_argument(
        "--max-gap-s", type=float, default=Rules.max_gap_s, help="between samples (%(default)s)"
    )
    parser.add_argument(
        "--min-downgrades", type=int, default=Rules.min_downgrades, help="to verify the order (%(default)s)"
    )
    add_file_options(parser)


def run(options: Namespace) -> Output:
    rules = Rules(options.response_s, options.max_gap_s, options.min_downgrades)
    codes, code_warnings = read_codes(options.codes)
    log, warnings = read_log(options.file, options.time_zone, file_options(vars(options)))
    result = audit(log, codes, rules)
    for warning in code_warnings + warnings + result.notes:
        options.warn(warning)
    for fault in result.faults[:FAULTS_SHOWN]:
        options.warn(f"Car {fault.car}: {fault.kind.replace('_', ' ')} from {fault.start} to {fault.end}.")
    if len(result.faults) > FAULTS_SHOWN:
        options.warn(f"--report faults lists all {len(result.faults):,} flaws in the record.")
    if options.report == "summary":
        counts = {"events": len(result.events), "faults": len(result.faults)}
        return {name: getattr(result, name) for name in SUMMARY} | counts
    options.warn(result.reason)
    columns = [field.name for field in fields(REPORTS[options.report]) if field.name != "row"]
    rows = getattr(result, options.report)
    return Rows(columns, [{name: getattr(row, name) for name in columns} for row in rows])
