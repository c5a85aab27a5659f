"""Reads a chart, its circuits and its speed limits from files."""

from collections.abc import Callable, Collection

from analyses.control_lines import grids
from analyses.input_files import read_rows
from calculations.checks import BadInput, within
from calculations.control_lines import Chart, Circuit, SpeedLimit
from tabular import Choice, List, Number, Options, Raw, Row, Table, Text, read_table
from tabular.loading import Source, load_sheet
from tabular.reading import parse_sheet

Warn = Callable[[str], object]
DIRECTION = Choice("direction", choices=["both", "left", "right"], help="The way that trains run.")
_CIRCUIT_COLUMNS = [
    Text("circuit", required=True, aliases=["track circuit", "circuit name", "code"]),
    Number("length_ft", unit="ft", required=True, blank=True, above=0),
    Number("grade_pct", unit="%", required=True, blank=True),
    List("left"),
    List("right"),
    Text("track"),
    Choice("buffer_stop", choices=["left", "right"]),
    Number("limit_mph", unit="mph", aliases=["speed_limit_mph", "civil_speed_mph", "curve_speed_mph"]),
    *map(Raw, ("line", "location", "marker", "carrier_hz", "name", "external_id", "note", "source")),
]
_LIMIT_COLUMNS = [
    Text("circuit", required=True, blank=True),
    Number("limit_mph", unit="mph", required=True, least=0, most=250),
    DIRECTION,
    *map(Raw, ("line", "curve", "source")),
]


def read_circuits(path: str, warn: Warn) -> tuple[list[Circuit], list[SpeedLimit]]:
    """With the speed limits of any that have one."""
    limits = []

    def build(row: Row) -> Circuit:
        if row.get("limit_mph") is not None:
            limits.append(SpeedLimit(row["circuit"], row["limit_mph"]))
        sides = row.get("left", ()), row.get("right", ())
        return Circuit(
            row["circuit"],
            row["length_ft"],
            row["grade_pct"],
            *sides,
            row.get("track", ""),
            row.get("buffer_stop") or "",
        )

    circuits = read_rows(path, _CIRCUIT_COLUMNS, build, Options(), warn)
    if not any(circuit.left or circuit.right for circuit in circuits):
        raise BadInput(f"{path}: no circuit names a neighbor. Fill in the columns left and right.", "left")
    return circuits, limits


def read_limits(path: str, circuits: Collection[str], warn: Warn) -> list[SpeedLimit]:
    table = read_table(path, _LIMIT_COLUMNS)
    for row in table:
        if row["circuit"] and row["circuit"] not in circuits:
            table.refuse(row, "circuit", "There is no such circuit.")
    table.check()
    for warning in table.warnings:
        warn(warning)
    return [SpeedLimit(row["circuit"], row["limit_mph"], row.get("direction") or "both") for row in table]


def read_overspeeds(path: str) -> dict[float, float]:
    """By code, the speed at which the cab signal applies the brakes."""
    table = read_table(path, [Number("code_ppm", required=True), Number("overspeed_mph", unit="mph")])
    return {
        row["code_ppm"]: within(f"{path}, row {row.number}: overspeed_mph", speed, 0, 270, "mph")
        for row in table
        if (speed := row.get("overspeed_mph")) is not None
    }


def read_chart_table(
    source: Source, circuits: Collection[str], codes: Collection[float], options: Options, name: str = ""
) -> Table:
    """A list or a grid."""
    columns = [*grids.COLUMNS, Raw("line"), Raw("source")]
    sheet = load_sheet(source, columns, options, name)
    table = parse_sheet(sheet if options.mapping else grids.as_list(sheet), columns, options)
    if not (table.rows or table.problems):
        table.refuse(None, None, "It has no rows, so there is nothing to check.")
    table.refuse_repeats("shunt", "train")
    for row in table:
        if row["shunt"] not in circuits:
            table.refuse(row, "shunt", "There is no such circuit.")
        elif row["train"] not in circuits:
            table.refuse(row, "train", "There is no such circuit.")
        elif row["train"] == row["shunt"]:
            table.refuse(row, "train", "It is the shunt itself. Give a circuit behind it.")
        elif row["code_ppm"] not in codes:
            table.refuse(row, "code_ppm", no_such_code(codes))
    table.check()
    return table


def no_such_code(codes: Collection[float]) -> str:
    rates = ", ".join(f"{rate:g}" for rate in sorted(codes))
    return f"There is no such cab code. Give a code's rate, not its speed: {rates} ppm."


def chart_of(table: Table) -> Chart:
    chart: Chart = {}
    for row in table:
        chart.setdefault(row["shunt"], {})[row["train"]] = row["code_ppm"]
    return chart
