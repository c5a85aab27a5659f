"""The speed that each curve allows and, given cab codes, the best safe code and the way to the next."""

from argparse import ArgumentParser, Namespace

from analyses.input_files import read_codes, read_rows
from analyses.printing import Output, Rows
from calculations.curves import CODE_COLUMNS, COLUMNS, Curve, code_row, curve_row
from tabular import Integer, Number, Text, add_file_options, file_options

_COLUMNS = [
    Text("curve", required=True),
    Number("degrees", required=True),
    Number("elevation_in", unit="in", required=True),
    Number("cant_deficiency_in", unit="in", required=True),
    Integer("track_class"),
]
EXAMPLE = "curves.csv --codes codes.csv"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="A table of curves.")
    parser.add_argument("--codes", metavar="CODES.csv", help="Offer the best of these cab codes.")
    add_file_options(parser)


def run(options: Namespace) -> Output:
    curves = read_rows(
        options.file,
        _COLUMNS,
        lambda row: Curve(*(row[column.name] for column in _COLUMNS if column.name in row)),
        file_options(vars(options)),
        options.warn,
    )
    for curve in curves:
        if words := " ".join(filter(None, [curve.elevation_fault, *curve.cautions()])):
            options.warn(f"{curve.name}: {words}")
    if not options.codes:
        return Rows(COLUMNS, [curve_row(curve) for curve in curves])
    codes = read_codes(options.codes, options.warn)
    rows = [curve_row(curve) | code_row(curve, codes, curve.cant_deficiency_in) for curve in curves]
    return Rows((*COLUMNS, *CODE_COLUMNS), rows)
