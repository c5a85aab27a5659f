"""Reads the two files that go with a log: the network, and trains' own position reports."""

from contextlib import suppress
from datetime import UTC, tzinfo
from pathlib import Path

from assets.tables import circuits, washington
from calculations.occupancy.network import Circuit, Network
from calculations.occupancy.positions import Position
from occupancy.logs import vocabulary
from occupancy.logs.formats import CIRCUIT_ALIASES
from occupancy.logs.reading import listed
from occupancy.logs.sources import LIMITS
from occupancy.logs.times import to_micros
from tabular import Options, Table, TableError, Text, Time, read_table

POSITIONS = [
    Time("time", required=True, aliases=["timestamp", "date time"]),
    Text("train", required=True, aliases=["train id"]),
    Text("circuit", required=True, aliases=CIRCUIT_ALIASES),
]


def read_network(path: str | Path) -> tuple[Network, list[str]]:
    """A `circuits` table, or one of Washington Metro's own lists. Returns the warnings too."""
    table = _circuits_table(path)
    table.refuse_repeats("circuit")
    if not any(row.get("left") or row.get("right") for row in table):
        table.refuse(None, None, "It links no circuits. List each one's neighbors in left and right.")
    table.check()
    network = Network(
        Circuit(
            row["circuit"],
            row.get("left", ()),
            row.get("right", ()),
            row.get("length_ft"),
            row.get("external_id", ""),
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
    return read_table(path, circuits.COLUMNS)


def read_positions(
    path: str | Path,
    network: Network,
    zone: tzinfo | None,
    offsets: bool,
    date_order: str = "",
    file: str = "",
) -> tuple[list[Position], list[str]]:
    """`offsets` says whether the log's times have them; with no zone, these must do likewise."""
    table = read_table(path, POSITIONS, Options(date_order=date_order, limits=LIMITS), name=file)
    if not zone and (odd := next((row for row in table if bool(row["time"].tzinfo) != offsets), None)):
        table.refuse(
            odd, "time", "It must have a UTC offset only if the log's times do. Or give --time-zone."
        )
    table.place("time", zone or UTC)
    table.check()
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
