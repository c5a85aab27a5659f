"""Run time and minimum headway, and what each scenario costs in seconds."""

from argparse import ArgumentParser, Namespace

from analyses.input_files import (
    add_scenario_options,
    read_blocks,
    read_model,
    read_rows,
    scenarios_and_changes,
)
from analyses.printing import Output, Rows
from calculations.checks import BadInput
from calculations.schedule import COLUMNS, Route, Section, Train, compare
from tabular import Number, Options, Row, Text, add_file_options, file_options

_COLUMNS = [
    Text("section", required=True),
    Number("length_ft", unit="ft", required=True),
    Number("speed_mph", unit="mph", required=True),
    Number("dwell_s", unit="s"),
    Text("block"),
]
EXAMPLE = "sections.csv --acceleration 2 --braking 2 --train-length 170"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="A table of speed sections, in running order.")
    parser.add_argument(
        "--acceleration", type=float, required=True, metavar="MPHPS", help="Service acceleration."
    )
    parser.add_argument("--braking", type=float, required=True, metavar="MPHPS", help="Service braking rate.")
    parser.add_argument("--train-length", type=float, required=True, metavar="FT", help="In feet.")
    parser.add_argument("--blocks", metavar="BLOCKS.csv", help="With --model, also gives the headway.")
    parser.add_argument("--model", metavar="MODEL.toml", help="The vehicle's braking model.")
    add_scenario_options(parser)
    add_file_options(parser)


def _section(row: Row) -> Section:
    return Section(
        row["section"], row["length_ft"], row["speed_mph"], row.get("dwell_s"), row.get("block") or ""
    )


def run(options: Namespace) -> Output:
    if bool(options.blocks) != bool(options.model):
        raise BadInput("The headway needs both --blocks and --model.")
    sections = read_rows(options.file, _COLUMNS, _section, file_options(vars(options)), options.warn)
    blocks = read_blocks(options.blocks, Options(), options.warn) if options.blocks else []
    if blocks:
        options.warn("The headway leaves out the circuit beyond each block, so it is a lower bound.")
    train = Train(options.acceleration, options.braking, options.train_length)
    route = Route(train, sections, blocks, read_model(options.model) if options.model else None, {})
    return Rows(COLUMNS, compare(route, scenarios_and_changes(options)))
