"""Networks that are given as a list of joints, or as routes, turned into the `circuits` table."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from exchange.formats import Format
from tabular import List, Number, Row, Table, Text

SIDES = ("left", "right")


class _Joints:
    """Which side of each circuit each neighbor is on, and the row that first named the circuit."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.sides: dict[str, dict[str, int]] = defaultdict(dict)
        self.rows: dict[str, Row] = {}

    def add_route(self, row: Row, column: str, route: Sequence[str]) -> None:
        """A train enters each circuit on one side and leaves on the other, whichever way it runs."""
        known = (self.sides[one][other] for one, other in pairwise(route) if other in self.sides[one])
        forward = next(known, 1)
        for at, circuit in enumerate(route):
            self.rows.setdefault(circuit, row)
            sides, behind, ahead = self.sides[circuit], route[:at][-1:], route[at + 1 : at + 2]
            stated = {1 - sides[each] for each in behind if each in sides}
            stated |= {sides[each] for each in ahead if each in sides}
            if len(stated) > 1 or circuit in ahead or (behind and behind == ahead):
                self.table.refuse(row, column, f"It enters and leaves {circuit} on the same side.")
                return
            onward = stated.pop() if stated else forward
            sides.update(dict.fromkeys(behind, 1 - onward) | dict.fromkeys(ahead, onward))

    def as_table(self, column: str, lengths: dict[str, float]) -> Table:
        rows = []
        for circuit, row in self.rows.items():
            beside = self.sides[circuit]
            values = {name: tuple(n for n in beside if beside[n] == side) for side, name in enumerate(SIDES)}
            rows.append(Row(row.number, {"circuit": circuit, "length_ft": lengths.get(circuit), **values}))
        headers = dict.fromkeys(("circuit", *SIDES), self.table.headers[column])
        if lengths:
            headers["length_ft"] = self.table.headers["length_ft"]
        return replace(self.table, headers=headers, rows=rows)


def _from_joints(table: Table) -> Table:
    """`from` is on the left. Joints that are listed both ways give no sides, and suit only plain track."""
    joints, pairs = _Joints(table), {(row["from"], row["to"]): row for row in table}
    for (one, other), row in pairs.items():
        joints.add_route(row, "to", [one, other])
    for circuit in {one for one, other in pairs if (other, one) in pairs}:
        beside = joints.sides[circuit]
        if len(beside) > 2:
            cause = f"{circuit} is at a switch, and its joints are listed both ways. List them left to right."
            table.refuse(joints.rows[circuit], "from", cause)
        elif len(beside) == 2:
            first, second = beside
            beside[second] = 1 - beside[first]
    return joints.as_table("from", {})


def _from_routes(table: Table) -> Table:
    joints = _Joints(table)
    for row in table:
        joints.add_route(row, "circuits", list(row["circuits"]))
    return joints.as_table("circuits", {})


def _from_steps(table: Table) -> Table:
    joints, routes = _Joints(table), defaultdict(list)
    for row in table:
        routes[row["route"]].append(row)
    for steps in routes.values():
        if table.has("sequence"):
            steps.sort(key=lambda row: row["sequence"] or 0)
        joints.add_route(steps[0], "circuit", [row["circuit"] for row in steps])
    return joints.as_table("circuit", _lengths(table))


def _lengths(rows: Iterable[Row]) -> dict[str, float]:
    return {row["circuit"]: row["length_ft"] for row in rows if row.get("length_ft")}


_ROUTE = Text("route", required=True, aliases=["route id", "route name"])
FORMATS = [
    Format(
        "a list of joints",
        [
            Text("from", required=True, aliases=["from circuit", "source"]),
            Text("to", required=True, aliases=["to circuit", "target"]),
        ],
        _from_joints,
    ),
    Format(
        "routes, a circuit to a row",
        [
            _ROUTE,
            Text("circuit", required=True, aliases=["track circuit", "circuit id"]),
            Number("sequence", aliases=["seq", "seq num", "order", "position"]),
            Number("length_ft", unit="ft", above=0),
        ],
        _from_steps,
    ),
    Format(
        "routes, one to a row",
        [_ROUTE, List("circuits", required=True, aliases=["track circuits", "tracks"])],
        _from_routes,
    ),
]
