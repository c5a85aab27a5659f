"""A checked chart as flat rows, with each result in words."""

import math
from typing import TypedDict

from calculations.control_lines.checking import Braking, Gap, RowCheck
from calculations.control_lines.territory import Territory

COLUMNS = (
    "shunt", "train", "code_ppm", "length_ft", "grade_pct", "distance_ft", "margin_ft", "verdict",
    "best_code_ppm", "direction", "slow_to_mph", "slow_length_ft", "slow_distance_ft", "slow_margin_ft",
    "note",
)  # fmt: skip
GAP_COLUMNS = ("shunt", "direction", "trains", "note")


class Row(TypedDict):
    shunt: str
    train: str
    code_ppm: float
    length_ft: float | None
    grade_pct: float | None
    distance_ft: float | None
    margin_ft: float | None
    verdict: str
    best_code_ppm: float | None
    direction: str
    slow_to_mph: float | None
    slow_length_ft: float | None
    slow_distance_ft: float | None
    slow_margin_ft: float | None
    note: str


class GapRow(TypedDict):
    shunt: str
    direction: str
    trains: list[str]
    note: str


def row_name(train: str, shunt: str) -> str:
    """As the Norristown report names its blocks, unless a hyphen would be lost among the circuits' own."""
    return f"{train}/{shunt}" if "-" in train + shunt else f"{train}-{shunt}"


def flat_row(row: RowCheck, best_code_ppm: float | None) -> Row:
    """The length, grade and distance are the stop's. A step down has the columns that start with slow."""
    stop, step = row.stop, row.step
    route = stop.route if stop else min(row.routes, key=lambda each: each.length_ft, default=None)
    measured = route if route and not route.lacks else None
    stands_still = measured and not stop and not row.doubt
    distance, margin = (0.0, round(measured.length_ft, 2)) if measured and stands_still else _figures(stop)
    slow_distance, slow_margin = _figures(step)
    return Row(
        shunt=row.shunt,
        train=row.train,
        code_ppm=row.code_ppm,
        length_ft=round(measured.length_ft, 2) if measured else None,
        grade_pct=round(measured.grade_pct, 4) + 0.0 if measured else None,
        distance_ft=distance,
        margin_ft=margin,
        verdict=row.verdict,
        best_code_ppm=best_code_ppm,
        direction=route.place.direction if route else "",
        slow_to_mph=step.target_mph if step else None,
        slow_length_ft=round(step.stretch.length_ft, 2) if step else None,
        slow_distance_ft=slow_distance,
        slow_margin_ft=slow_margin,
        note=" ".join(_notes(row)),
    )


def _figures(braking: Braking | None) -> tuple[float | None, float | None]:
    """The margin is rounded down, so that a row which fails never shows 0."""
    if braking is None or braking.distance_ft == math.inf:
        return None, None
    return round(braking.distance_ft, 2), math.floor(braking.margin_ft * 100) / 100


def _notes(row: RowCheck) -> list[str]:
    notes = [f"Not checked: {row.doubt}."] if row.doubt else []
    if row.broken_limit_mph is not None:
        notes.append(f"The code breaks a {row.broken_limit_mph:g} mph limit.")
    if row.stop and row.stop.margin_ft < 0:
        notes += _why_short(row.stop)
    if row.step and row.step.margin_ft < 0:
        notes.append(f"It cannot slow to {row.step.target_mph:g} mph in time.")
    if row.uncharted and not row.doubt:
        notes.append(f"{row.uncharted} has no row, so no step down to it is checked.")
    if row.stop and len(row.routes) > 1:
        via = ", ".join(place.name for place in row.stop.route.places()) or "no other circuit"
        notes.append(f"The tightest of {len(row.routes)} routes is by {via}.")
    return notes


def _why_short(stop: Braking) -> list[str]:
    if stop.distance_ft == math.inf:
        return ["A grade cancels the brake rate."]
    if not stop.stretch.count:
        return ["No circuit lies between the train and the shunt."]
    if stop.stopping.on_own_grades(stop.stretch):
        return ["The distance is on each circuit's own grade, which is worse than their average."]
    return []


def in_words(row: RowCheck) -> str:
    """What fails comes first."""
    brakings = sorted(filter(None, (row.stop, row.step)), key=lambda braking: braking.margin_ft >= 0)
    sentences = [_braking_in_words(braking) for braking in brakings]
    if row.broken_limit_mph is not None:
        sentences.insert(0, f"The code breaks a {row.broken_limit_mph:g} mph limit.")
    if row.doubt:
        sentences.append(f"Not checked: {row.doubt}.")
    elif row.uncharted:
        sentences.append(f"{row.uncharted} has no row, so no step down to it is checked.")
    return " ".join(sentences) or "The code is a stop."


def _braking_in_words(braking: Braking) -> str:
    fleet = braking.stopping.fleet
    task = f"slow to {braking.target_mph:g} mph" if braking.target_mph else "stop"
    if braking.distance_ft == math.inf:
        return f"A grade cancels the brake rate: {fleet} cannot {task}."
    outcome = "short" if braking.margin_ft < 0 else "to spare"
    needs_ft, margin_ft = math.ceil(braking.distance_ft), math.floor(braking.margin_ft)
    return f"{fleet} needs {needs_ft:,} ft to {task}: {abs(margin_ft):,} ft {outcome}."


def shortfall_ft(row: RowCheck) -> float | None:
    short = [-b.margin_ft for b in (row.stop, row.step) if b and -math.inf < b.margin_ft < 0]
    return round(max(short), 2) if short else None


def not_checked(territory: Territory, gaps: list[Gap]) -> list[GapRow]:
    """What keeps the chart as a whole from passing, though it is no row's fault."""
    rows = [GapRow(shunt="", direction="", trains=[], note=note) for note in territory.network.breaks()]
    for shunt, direction, trains in gaps:
        lack = f"no row for {', '.join(trains)}" if trains else "no control line"
        note = f"{shunt} has {lack}, for trains running {direction}."
        rows.append(GapRow(shunt=shunt, direction=direction, trains=list(trains), note=note))
    return rows


def edge_notes(territory: Territory) -> list[str]:
    """What the records cannot show, even where every row passes."""
    network = territory.network
    notes = []
    if lacking := [circuit.lacks for circuit in network.circuits.values() if circuit.lacks]:
        notes.append(f"Rows that cross these circuits are not checked: {_first_few(lacking)}.")
    if ends := [f"{side} of {circuit.name}" for circuit, side in network.open_ends()]:
        notes.append(f"Track beyond the edge of the territory is not checked: {_first_few(ends)}.")
    if buffers := [f"{c.buffer_stop} of {c.name}" for c in network.circuits.values() if c.buffer_stop]:
        notes.append(f"The approach to a buffer stop is not checked: {_first_few(buffers)}.")
    unsignaled: dict[str, list[str]] = {}
    for place in network.places.values():
        if not place.limit_mph[0]:
            unsignaled.setdefault(place.direction, []).append(place.name)
    for direction, names in unsignaled.items():
        where = "the whole line" if len(names) == len(network.circuits) else _first_few(names)
        notes.append(f"A limit of 0 says that no move is signaled running {direction}, on: {where}.")
    return notes


def _first_few(items: list[str], most: int = 12) -> str:
    more = f"; and {len(items) - most:,} more" if len(items) > most else ""
    return "; ".join(items[:most]) + more
