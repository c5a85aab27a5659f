"""Check a control line chart against its circuits, or propose the fastest safe one."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from analyses.control_lines import files, grids
from analyses.input_files import read_codes, read_model
from analyses.printing import Rows
from calculations.braking import scenarios
from calculations.braking.model import fitted_note
from calculations.checks import BadInput, within
from calculations.control_lines import (
    Chart,
    Fleet,
    Network,
    Review,
    Territory,
    best_codes,
    check,
    lost_trains,
    propose,
    report,
    service,
)
from calculations.control_lines.checking import NO_ROUTE
from tabular import Table, add_file_options, file_options

EXAMPLE = "control-lines chart.csv --network circuits.csv --model model.toml --codes codes.csv"
REPORTS = ("rows", "not-checked", "grid", "lost-trains", "differences", "cost")
MOST_GAPS_WARNED = 40


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", help="The chart, as a list or a grid. --propose needs none.")
    parser.add_argument("--network", required=True, metavar="CIRCUITS.csv")
    parser.add_argument(
        "--model", required=True, action="append", metavar="MODEL.toml", help="Repeat it for each fleet."
    )
    parser.add_argument("--freight-model", action="append", default=[], metavar="MODEL.toml")
    parser.add_argument("--codes", required=True, metavar="CODES.csv")
    parser.add_argument("--limits", metavar="LIMITS.csv", help="Speed limits: circuit, limit_mph, direction.")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="Change the models.")
    parser.add_argument("--propose", action="store_true", help="Report on the fastest safe chart instead.")
    parser.add_argument(
        "--report", choices=REPORTS, default="rows", help="The last two compare the proposal with the chart."
    )
    parser.add_argument("--train-length", type=float, default=0, metavar="FT", help="For the headway.")
    add_file_options(parser)


def run(options: Namespace) -> Rows:
    if not (options.file or options.propose):
        raise BadInput("Give a chart to check, or ask for one with --propose.")
    territory = read_territory(options)
    table = _read_chart(options, territory) if options.file else None
    given = files.chart_of(table) if table else {}
    review = check(territory, given) if table else Review()
    if table:
        _refuse_rows_with_no_route(table, review)
    if options.report in ("differences", "cost"):
        return _compared(options, territory, given)
    if not options.propose:
        return _reported(options, territory, given, review, table)
    proposed = propose(territory, given)
    return _reported(options, territory, proposed, check(territory, proposed), None)


def read_territory(options: Namespace) -> Territory:
    circuits, limits = files.read_circuits(options.network, options.warn)
    if options.limits:
        limits += files.read_limits(options.limits, {circuit.name for circuit in circuits}, options.warn)
    codes = read_codes(options.codes, options.warn)
    territory = Territory(
        Network(circuits, limits), codes, _fleets(options), files.read_overspeeds(options.codes)
    )
    fitted = fitted_note(fleet.model for fleet in territory.fleets)
    assumed = [stop.entry.note for aspect in territory.fastest_first for _, stop in aspect.stops]
    for note in filter(None, dict.fromkeys([fitted, *assumed, *report.edge_notes(territory)])):
        options.warn(note)
    if any(code.freight_mph for code in codes) and not options.freight_model:
        options.warn("The codes' freight speeds are not checked. Give --freight-model.")
    return territory


def _fleets(options: Namespace) -> list[Fleet]:
    changes = scenarios.parse_changes(options.set)
    if of_blocks := [key for key in changes if key.startswith(("block.", "section."))]:
        raise BadInput(f"--set {of_blocks[0]} is not a key of the model. Change the circuits' file instead.")
    return [
        Fleet(Path(path).stem, scenarios.changed_model(read_model(path), changes), freight)
        for freight, paths in ((False, options.model), (True, options.freight_model))
        for path in paths
    ]


def _read_chart(options: Namespace, territory: Territory) -> Table:
    circuits, codes = territory.network.circuits, territory.aspects
    table = files.read_chart_table(options.file, circuits, codes, file_options(vars(options)))
    for warning in table.warnings:
        options.warn(warning)
    return table


def _refuse_rows_with_no_route(table: Table, review: Review) -> None:
    stranded = {(row.shunt, row.train) for row in review.rows if row.doubt == NO_ROUTE}
    for row in table if stranded else ():
        if (row["shunt"], row["train"]) in stranded:
            table.refuse(
                row, "train", f"No route leads from it to {row['shunt']}. Check the circuits' links."
            )
    table.check()


def _compared(options: Namespace, territory: Territory, given: Chart) -> Rows:
    proposed = propose(territory, given)
    if options.report == "differences":
        return Rows(service.Difference._fields, [d._asdict() for d in service.differences(given, proposed)])
    options.warn(service.COST_NOTE)
    train_ft = within("--train-length", options.train_length, 0, 20_000, "ft")
    return Rows(list(service.Cost.__annotations__), service.costs(territory, given, proposed, train_ft))


def _reported(
    options: Namespace, territory: Territory, chart: Chart, review: Review, table: Table | None
) -> Rows:
    gaps = report.not_checked(territory, review.gaps)
    if options.report == "not-checked":
        return Rows(report.GAP_COLUMNS, gaps)
    for gap in gaps[:MOST_GAPS_WARNED]:
        options.warn(f"Not checked: {gap['note']}")
    if gaps[MOST_GAPS_WARNED:]:
        options.warn(f"Not checked: {len(gaps) - MOST_GAPS_WARNED:,} more. See --report not-checked.")
    if options.report == "grid":
        return Rows(*grids.as_grid(chart, list(territory.network.circuits)))
    if options.report == "lost-trains":
        options.warn(lost_trains.LOST_TRAIN_NOTE)
        return Rows(lost_trains.COLUMNS, lost_trains.rank_circuits(territory, review))
    best = best_codes(territory, chart) if table else chart
    rows = {(r.shunt, r.train): report.flat_row(r, best[r.shunt].get(r.train)) for r in review.rows}
    order = [(row["shunt"], row["train"]) for row in table] if table else rows
    return Rows(report.COLUMNS, [rows[key] for key in order])
