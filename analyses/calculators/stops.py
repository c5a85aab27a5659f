"""Measured stops against the distances that a braking model predicts."""

from argparse import ArgumentParser, Namespace

from analyses.input_files import read_model, read_rows
from analyses.printing import Output, Rows
from calculations.braking.measured import COLUMNS, MeasuredStop, compare_stop
from calculations.braking.model import fitted_note
from calculations.braking.scenarios import changed_model, parse_changes
from tabular import Number, Text, add_file_options, file_options

_COLUMNS = [
    Text("stop", required=True),
    Number("authorized_mph", unit="mph", required=True),
    Number("distance_ft", unit="ft", required=True),
    Number("grade_pct", unit="%", required=True),
    Number("entry_mph", unit="mph"),
]
EXAMPLE = "stops.csv --model model.toml"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="A table of stops, each measured from the code change.")
    parser.add_argument("--model", required=True, metavar="MODEL.toml", help="The vehicle's braking model.")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="Change the model.")
    add_file_options(parser)


def run(options: Namespace) -> Output:
    model = changed_model(read_model(options.model), parse_changes(options.set))
    stops = read_rows(
        options.file,
        _COLUMNS,
        lambda row: MeasuredStop(*(row[column.name] for column in _COLUMNS if column.name in row)),
        file_options(vars(options)),
        options.warn,
    )
    options.warn(fitted_note([model]))
    return Rows(COLUMNS, [compare_stop(model, stop) for stop in stops])
