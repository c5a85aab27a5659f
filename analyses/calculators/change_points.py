"""The longest that a time code change point may delay the downgrade in each block."""

from argparse import ArgumentParser, Namespace

from analyses.input_files import read_blocks, read_model
from analyses.printing import Output, Rows
from calculations.braking.model import fitted_note
from calculations.change_points import longest_delay_s
from tabular import add_file_options, file_options

EXAMPLE = "blocks.csv --model model.toml"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="A table of blocks.")
    parser.add_argument(
        "--model", action="append", required=True, metavar="MODEL.toml", help="One for each vehicle type."
    )
    add_file_options(parser)


def run(options: Namespace) -> Output:
    models = {path: read_model(path) for path in options.model}
    rows = []
    for block in read_blocks(options.file, file_options(vars(options)), options.warn):
        delays = {path: longest_delay_s(model, block) for path, model in models.items()}
        worst, seconds = min(delays.items(), key=lambda item: -1 if item[1] is None else item[1])
        rows.append({"block": block.name, "longest_safe_s": seconds, "model": worst})
    options.warn(fitted_note(models.values()))
    return Rows(("block", "longest_safe_s", "model"), rows)
