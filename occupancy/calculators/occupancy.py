"""Find lost trains and failed circuits (LOS, NRB and ARB) in a log of track circuit states."""

from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from dataclasses import fields
from pathlib import Path

import numpy as np

from analyses.input_files import time_zone
from analyses.printing import Output, Rows
from calculations.occupancy.blind import Known
from calculations.occupancy.network import Network
from calculations.occupancy.results import Event, Note, Thresholds, Unjudged
from occupancy import reports
from occupancy.logs.engine import engine
from occupancy.logs.formats import add_log_options, log_format
from occupancy.logs.judges import judges
from occupancy.logs.judging import Logs
from occupancy.logs.reading import Log, read_log
from occupancy.logs.side_files import read_network, read_positions, read_work

# A smaller log is judged sooner than more processes would pay for themselves.
LONG_LOG_BYTES = 2_000_000


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, gzip, Parquet or a workbook")
    parser.add_argument("--network", required=True, metavar="CIRCUITS.csv", help="circuit, left and right")
    parser.add_argument("--report", choices=["events", "notes", "circuits", "unjudged"], default="events")
    parser.add_argument("--work", metavar="WINDOWS.csv", help="declared work: circuit, start, end")
    parser.add_argument("--time-zone", type=time_zone, help="of the times, such as America/New_York")
    add_log_options(parser)
    group = parser.add_argument_group("thresholds")
    for each in fields(Thresholds):
        meaning = f"{each.metadata['meaning']} (%(default)s)"
        flag = f"--{each.name.replace('_', '-')}"
        group.add_argument(flag, type=float, default=each.default, metavar="N", help=meaning)


def run(options: Namespace) -> Output:
    thresholds = Thresholds(**{each.name: getattr(options, each.name) for each in fields(Thresholds)})
    network, warnings = read_network(options.network)
    network = Network.in_order(network.circuits)
    events: list[Event] = []
    notes: list[Note] = []
    unjudged: set[Unjudged] = set()
    clean, unwitnessed = np.zeros((2, len(network)), int)
    path = Path(options.file)
    is_long = path.is_file() and path.stat().st_size > LONG_LOG_BYTES
    with judges(network) if is_long else nullcontext() as pool, engine() as work:
        log = read_log(work, path, network, log_format(options), options.time_zone, numbered=True)
        logs = Logs(
            work, [log.path], network, thresholds, unreadable=log.clock.unreadable, pool=pool, numbered=True
        )
        clock = (options.time_zone, bool(log.clock.offsets), options.date_order or "")
        if options.positions:
            logs.positions, more = read_positions(options.positions, network, *clock)
            warnings += more
        if options.work:
            logs.known = Known(read_work(options.work, network, *clock))
        for result in logs.judge(midnights=log.clock.midnights(log.start, log.end)):
            events += result.events
            notes += result.notes
            unjudged.update(result.unjudged)
            clean += np.bincount(result.passed, minlength=len(network))
            unwitnessed += np.bincount(result.unwitnessed, minlength=len(network))
    gaps = _gaps(log, network, sorted(unjudged | {*log.clock.unreadable}, key=lambda each: each.start))
    for warning in warnings + log.warnings:
        options.warn(warning)
    if options.report == "notes":
        return Rows(
            reports.NOTE_COLUMNS, [reports.note_row(each, network, log.clock.shown) for each in notes]
        )
    if options.report == "unjudged":
        return Rows(reports.UNJUDGED_COLUMNS, gaps)
    for text in reports.gap_warnings(gaps):
        options.warn(text)
    if notes:
        options.warn(reports.notes_warning([each.kind for each in notes], "--report notes"))
    options.warn(reports.summary(log.rows, int(clean.sum()), [each.high for each in events]))
    if options.report == "circuits":
        ranked = reports.ranking(network, events, (clean + unwitnessed).tolist(), clean.tolist())
        return Rows(reports.RANKING_COLUMNS, ranked)
    return Rows(reports.EVENT_COLUMNS, [reports.event_row(each, network, log.clock.shown) for each in events])


def _gaps(log: Log, network: Network, unjudged: list[Unjudged]) -> list[reports.Row]:
    whole = reports.blind_spots(network, {network.numbers[code] for code in log.heard}, log.start, log.end)
    return [reports.unjudged_row(each, network, log.clock.shown) for each in whole + unjudged]
