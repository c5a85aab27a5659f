"""Gathers the chart in service, with its circuits, speed limits, change points and braking models."""

import math
from functools import partial

from analyses.control_lines import findings, stored
from analyses.control_lines.inputs import DelayInputs, LimitInputs
from analyses.gathering import Gathered, curves
from analyses.gathering.blocks import block_inputs, blocks_of
from analyses.gathering.change_points import delay_of
from analyses.gathering.vehicles import worst_cases
from analyses.methods import Json, compute
from analyses.models import ChangePoint
from analyses.models.control_lines import CircuitSpeed, ControlLine
from assets.models import Asset, Block, Curve, Line
from calculations.braking.model import TOP_SPEED_MPH
from records.errors import Refused
from records.evidence.snapshots import all_of


def gather(line: Line) -> Gathered:
    if not (chart := stored.chart_in_service(line)):
        raise Refused(
            f"{line.code} has no control lines. Use `import control-lines FILE --line {line.code}`, or "
            "propose a chart."
        )
    found = surroundings(line)
    withdrawn: dict[str, list[str]] = {}
    for shunt, train, *_ in stored.keyed_rows(line, retired=True):
        withdrawn.setdefault(shunt, []).append(train)
    found.inputs |= {"chart": chart, "withdrawn": withdrawn, "blocks": []}
    ends = _block_ends(found)
    for block in blocks_of(line):
        shunt, train = ends.of(block)
        if train in chart.get(shunt, ()) and not block.target_mph:
            found.inputs["blocks"].append({**block_inputs(block), "shunt": shunt, "train": train})
    found.members += [all_of(model, line=line) for model in (ControlLine, Asset, Block)]
    found.pair = partial(findings.pair, line)
    return found


def surroundings(line: Line) -> Gathered:
    """All that any chart of this line is judged against."""
    found = Gathered({"circuits": stored.circuit_inputs(line)}, [], [stored.layout_of(line)])
    if not found.inputs["circuits"]:
        raise Refused(f"{line.code} has no track circuits. Import them, with their lengths and grades.")
    worst_cases(line, found)
    if not any(code["passenger_mph"] or code["freight_mph"] for code in found.inputs["codes"]):
        raise Refused(f"{line.code} has no cab code with a speed. Add its codes under Cab codes.")
    _add_limits(line, found)
    _add_delays(line, found)
    return found


def _add_limits(line: Line, found: Gathered) -> None:
    speeds = list(CircuitSpeed.objects.filter(line=line).select_related("circuit", "curve"))
    found.shared += [all_of(CircuitSpeed, speeds, line=line), all_of(Curve, line=line)]
    of_curves = _curve_speeds(line, found)
    limits, placed, speedless = [], set(), set()
    for speed in speeds:
        curve = speed.curve.code if speed.curve and not speed.curve.retired else ""
        typed = math.inf if speed.limit_mph is None else speed.limit_mph
        passenger, freight = (min(typed, mph) for mph in of_curves.get(curve) or (math.inf, math.inf))
        if speed.circuit and speed.circuit.retired:
            continue
        if passenger == math.inf:
            speedless.add(curve)
            continue
        placed.add(curve)
        limits.append(
            LimitInputs(
                circuit=speed.circuit.code if speed.circuit else "",
                direction=speed.direction,
                limit_mph=min(passenger, TOP_SPEED_MPH),
                freight_mph=min(freight, TOP_SPEED_MPH),
                curve=curve,
            )
        )
    found.inputs["limits"] = limits
    found.inputs["unplaced"] = [
        f"Curve {curve} is in no circuit. Place it under Speed limits."
        if of_curves[curve]
        else f"Curve {curve} has no known speed. Give its geometry or a limit, and its circuits."
        for curve in of_curves
        if curve not in placed or curve in speedless
    ]


def _curve_speeds(line: Line, found: Gathered) -> dict[str, tuple[float, float] | None]:
    """For passenger and freight trains, as the analysis of curves finds them."""
    if not Curve.objects.filter(line=line).exists():
        return {}
    of_curves = curves.gather(line)
    found.shared += [pin for pin in of_curves.shared if pin not in found.shared]
    found.expire_at(of_curves.expires_at)
    return {row["curve"]: _speeds_of(row) for row in compute("curves", of_curves.inputs)["rows"]}


def _speeds_of(curve: Json) -> tuple[float, float] | None:
    if curve["vmax_mph"] is None:
        return None
    passenger = min(curve["vmax_mph"], curve.get("allowed_mph") or math.inf)
    return passenger, min(passenger, curve.get("freight_vmax_mph") or math.inf)


def _add_delays(line: Line, found: Gathered) -> None:
    """A change point in a typed block delays the row with the same train and shunt."""
    points = list(
        ChangePoint.objects.filter(block__line=line, block__retired=False).select_related("block", "timer")
    )
    found.shared += [all_of(ChangePoint, points), *(point.block for point in points)]
    found.inputs["delays"], ends = [], _block_ends(found)
    for point in points:
        shunt, train = ends.of(point.block)
        delay_s, _ = delay_of(point.timer, found.shared, found)
        found.inputs["delays"].append(
            DelayInputs(shunt=shunt, train=train, timer=point.timer.code, delay_s=delay_s)
        )


def _block_ends(found: Gathered) -> stored.BlockEnds:
    return stored.BlockEnds([circuit["name"] for circuit in found.inputs["circuits"]])
