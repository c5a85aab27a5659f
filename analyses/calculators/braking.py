"""Safe braking distance for each block, and what would fix the short ones."""

from argparse import ArgumentParser, Namespace

from analyses.input_files import add_scenario_options, read_blocks, read_codes, read_model, scenarios_in
from analyses.printing import Output, Rows
from calculations.braking import report, scenarios
from calculations.braking.model import fitted_note
from tabular import add_file_options, file_options

EXAMPLE = "blocks.csv --model model.toml --set brake_rate_mphps=2.0"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="A table of blocks.")
    parser.add_argument("--model", required=True, metavar="MODEL.toml", help="The vehicle's braking model.")
    parser.add_argument("--codes", metavar="CODES.csv", help="Offer the best cab code for each short block.")
    add_scenario_options(parser)
    add_file_options(parser)


def run(options: Namespace) -> Output:
    changes, given = scenarios.parse_changes(options.set), read_model(options.model)
    model = scenarios.changed_model(given, changes)
    blocks = scenarios.changed_blocks(
        read_blocks(options.file, file_options(vars(options)), options.warn), changes
    )
    codes = read_codes(options.codes, options.warn)
    for note in (fitted_note([model]), *scenarios.unreached(given, changes)):
        options.warn(note)
    for note in filter(None, dict.fromkeys(model.entry(block.authorized_mph).note for block in blocks)):
        options.warn(note)
    if not (offers := scenarios_in(options)):
        return Rows(report.COLUMNS, [report.block_row(model, block, codes) for block in blocks])
    rows = scenarios.compare(model, blocks, offers)
    best = scenarios.smallest_set(model, blocks, offers)
    options.warn(
        f"The fewest changes that clear the most blocks: {', '.join(best.offers) or 'none'}. "
        f"Still short: {', '.join(best.still_short) or 'none'}."
    )
    return Rows(scenarios.COLUMNS, rows)
