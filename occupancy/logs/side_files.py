"""Reads the files that go with a log: the network, declared work, and trains' own position reports."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, tzinfo
from itertools import product
from pathlib import Path

from assets.tables import circuit_columns, link_lists, washington
from calculations.occupancy.blind import Period
from calculations.occupancy.network import Circuit, Network
from calculations.occupancy.positions import Position
from occupancy.logs import vocabulary
from occupancy.logs.formats import CIRCUIT_ALIASES
from occupancy.logs.reading import listed
from occupancy.logs.sources import LIMITS
from occupancy.logs.times import to_micros
from tabular import Options, Table, TableError, Text, Time, read_table
from tabular.codes import Spellings

POSITIONS = [
    Time("time", required=True, aliases=["timestamp", "date time"]),
    Text("train", required=True, aliases=["train id"]),
    Text("circuit", required=True, aliases=CIRCUIT_ALIASES),
]
WORK = [
    Text("circuit", required=True, aliases=CIRCUIT_ALIASES),
    Time("start", required=True, aliases=["from"]),
    Time("end", required=True, aliases=["to"]),
    Text("purpose", longest=200),
]


def read_network(path: str | Path) -> tuple[Network, list[str]]:
    """A `circuits` table, a list of joints, routes, or one of Washington Metro's lists. With warnings."""
    table = _circuits_table(path)
    table.refuse_repeats("circuit")
    if not any(row.get("left") or row.get("right") for row in table):
        table.refuse(None, None, "It links no circuits. List each one's neighbors in left and right.")
    codes = Spellings(row["circuit"] for row in table)
    for row, side in product(table, ("left", "right")):
        try:
            row[side] = codes.listed(row.get(side) or ())
        except ValueError as error:
            table.refuse(row, side, str(error))
    table.check()
    network = Network(
        Circuit(
            row["circuit"],
            row.get("left", ()),
            row.get("right", ()),
            row.get("length_ft"),
            row.get("external_id", ""),
            row.get("buffer_stop") or "",
            row.get("location") or "",
        )
        for row in table
    )
    named = [name for each in network.circuits for name in (*each.left, *each.right)]
    if absent := [name for name in named if name not in network.numbers]:
        table.warn(None, f"Neighbors with no row, taken as the edge of the territory: {listed(absent)}.")
    return network, table.warnings


def _circuits_table(path: str | Path) -> Table:
    for form in washington.FORMATS:
        with suppress(TableError):
            return form.convert(read_table(path, form.columns))
    with suppress(TableError):
        table = read_table(path, circuit_columns.COLUMNS)
        if table.has("left") or table.has("right"):
            return table
    for form in link_lists.FORMATS:
        with suppress(TableError):
            return form.convert(read_table(path, form.columns))
    return read_table(path, circuit_columns.COLUMNS)


def read_work(
    path: str | Path, network: Network, zone: tzinfo | None, offsets: bool, date_order: str = ""
) -> list[Period]:
    table = read_table(path, WORK, Options(date_order=date_order))
    _place(table, ("start", "end"), zone, offsets)
    names = vocabulary.match_names({row["circuit"] for row in table}, network)
    for row in table:
        if names.circuits.get(row["circuit"]) not in network.numbers:
            table.refuse(row, "circuit", "The network has no such circuit.")
        if row["end"] <= row["start"]:
            table.refuse(row, "end", "It must end after it starts.")
    table.check()
    return [
        Period(
            network.numbers[names.circuits[row["circuit"]]], to_micros(row["start"]), to_micros(row["end"])
        )
        for row in table
    ]


def _place(table: Table, columns: Sequence[str], zone: tzinfo | None, offsets: bool) -> None:
    """`offsets` says whether the log's times have them; with no zone, these must do likewise."""
    for column in columns:
        if not zone and (odd := next((row for row in table if bool(row[column].tzinfo) != offsets), None)):
            cause = "It must have a UTC offset only if the log's times do. Or give --time-zone."
            table.refuse(odd, column, cause)
        table.place(column, zone or UTC)
    table.check()


def read_positions(
    path: str | Path,
    network: Network,
    zone: tzinfo | None,
    offsets: bool,
    date_order: str = "",
    file: str = "",
) -> tuple[list[Position], list[str]]:
    table = read_table(path, POSITIONS, Options(date_order=date_order, limits=LIMITS), name=file)
    _place(table, ["time"], zone, offsets)
    names = vocabulary.match_names({row["circuit"] for row in table}, network)
    if names.unknown:
        table.warn(None, f"Unknown circuits, whose reports were left out: {listed(names.unknown)}.")
    numbers = {
        name: network.numbers[code] for name, code in names.circuits.items() if code in network.numbers
    }
    return [
        Position(to_micros(row["time"]), row["train"], numbers[row["circuit"]])
        for row in table
        if row["circuit"] in numbers
    ], table.warnings
