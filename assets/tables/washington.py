"""Washington Metro's two lists of track circuits, turned into the `circuits` table."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from exchange.formats import Format
from tabular import Number, Raw, Row, Table, Text, YesNo

SIDES = {"left": ("Left1", "Left2"), "right": ("Right1", "Right2")}
FACTS = ("CircuitName", "Track", "CircuitLength", *SIDES["left"], *SIDES["right"])


def _from_spreadsheet(table: Table) -> Table:
    rows = _merge_repeats(table)
    names = {key: row["CircuitName"] for key, row in rows.items()}
    absent = {
        row.get(name) for row in rows.values() for side in SIDES.values() for name in side
    } - names.keys()
    _warn(table, "Neighbour ids that have no row, and were not linked", [key for key in absent if key])
    no_length = [names[key] for key, row in rows.items() if not row.get("CircuitLength")]
    _warn(table, "Lengths that are blank or zero, and were kept as unknown", no_length)
    disabled = [names[key] for key, row in rows.items() if row.get("IsDisabled")]
    _warn(table, "Circuits marked as disabled, whose in_service setting was not changed", disabled)
    converted = []
    for key, row in rows.items():
        room, dash, _ = names[key].partition("-")
        values = {"circuit": names[key], "external_id": key, "location": room if dash else ""}
        values |= {"track": row.get("Track", ""), "length_ft": row.get("CircuitLength") or None}
        for side, columns in SIDES.items():
            values[side] = tuple(names[row[name]] for name in columns if row.get(name) in names)
        converted.append(Row(row.number, values))
    headers = {"circuit": "CircuitName", "location": "CircuitName", "external_id": "CircuitId"}
    headers |= {"track": "Track", "length_ft": "CircuitLength", "left": "Left1", "right": "Right1"}
    return replace(
        table, headers={name: own for name, own in headers.items() if table.has(own)}, rows=converted
    )


def _merge_repeats(table: Table) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    repeated = []
    for row in table:
        first = rows.setdefault(row["CircuitId"], row)
        if first is row:
            continue
        repeated.append(row["CircuitId"])
        _merge(table, first, row, {name: name for name in FACTS})
    _warn(table, "Ids that appear twice, whose rows were merged", repeated)
    return rows


def _merge(table: Table, first: Row, second: Row, headers: Mapping[str, str]) -> None:
    """A second row for an id may fill blanks, but never blank out or contradict the first."""
    for name in filter(second.get, headers):
        if first[name] and first[name] != second[name]:
            table.refuse(
                second, headers[name], f"Row {first.number} gives another value for the same CircuitId."
            )
        first[name] = first[name] or second[name]


def _from_api(table: Table) -> Table:
    """These circuits have no names, so each is called by its id."""
    converted: dict[str, Row] = {}
    repeated = []
    for row in table:
        sides = _sides(row["Neighbors"] or [])
        if sides is None:
            table.refuse(
                row,
                "Neighbors",
                "Each entry needs a NeighborType of Left or Right, and a list of CircuitIds.",
            )
            continue
        values = {"circuit": row["CircuitId"], "external_id": row["CircuitId"], "track": row["Track"]}
        own = Row(row.number, values | sides)
        if (first := converted.setdefault(row["CircuitId"], own)) is not own:
            repeated.append(row["CircuitId"])
            _merge(table, first, own, dict.fromkeys(SIDES, "Neighbors") | {"track": "Track"})
    _warn(table, "Ids that appear twice, whose rows were merged", repeated)
    headers = {"circuit": "CircuitId", "external_id": "CircuitId", "track": "Track"}
    return replace(table, headers=headers | dict.fromkeys(SIDES, "Neighbors"), rows=list(converted.values()))


def _sides(entries: Any) -> dict[str, tuple[str, ...]] | None:
    sides: dict[str, tuple[str, ...]] = dict.fromkeys(SIDES, ())
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        return None
    for entry in entries:
        side, ids = str(entry.get("NeighborType")).lower(), entry.get("CircuitIds")
        if (
            side not in sides
            or not isinstance(ids, list)
            or not all(type(each) in (int, str) for each in ids)
        ):
            return None
        sides[side] += tuple(map(str, ids))
    return sides


def _warn(table: Table, flaw: str, names: Collection[str]) -> None:
    if names:
        listed = ", ".join(sorted(names, key=lambda name: (len(name), name)))
        table.warn(None, f"{flaw} ({len(names):,}): {listed}.")


FORMATS = [
    Format(
        "Washington Metro circuit list",
        [
            Text("CircuitId", required=True),
            Text("CircuitName", required=True, longest=100),
            Text("Track"),
            *(Text(name, required=True, blank=True) for side in SIDES.values() for name in side),
            Number("CircuitLength", least=0),
            YesNo("IsDisabled"),
            # Known, and of no use here: Position is not the chain marker.
            *map(Raw, ("StationCode", "Line", "Position")),
        ],
        _from_spreadsheet,
    ),
    Format(
        "Washington Metro API reply",
        [
            Text("CircuitId", required=True),
            Text("Track", required=True, blank=True),
            Raw("Neighbors", required=True, blank=True),
        ],
        _from_api,
    ),
]
