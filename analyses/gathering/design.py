"""Gathers the analyses of a line's design: braking, change points, curves and the schedule."""

from analyses.gathering import Gathered, Pins
from analyses.gathering.vehicles import (
    Json,
    add_codes,
    add_vehicles,
    fleets_of,
    is_freight,
    read_settings,
    require_model,
    values_of,
)
from analyses.models import BrakingModel, CantApproval, ChangePoint, CurveCode, Section, Timetable
from assets.models import Asset, Block, Curve, Kind, Line
from calculations.braking import Model, parse_profile
from calculations.curves import STANDARD_DEFICIENCY_IN
from records.errors import Refused
from records.evidence import all_of

Trial = BrakingModel | Model | None


def _block(block: Block) -> Json:
    values = values_of(block, "authorized_mph", "length_ft", "grade_pct", "target_mph", "both_directions")
    return {
        "block": {"name": block.code, "profile": parse_profile(block.grade_profile), **values},
        "fleet": block.fleet.code if block.fleet else None,
    }


def _blocks_of(line: Line) -> list[Block]:
    return list(Block.objects.filter(line=line).select_related("fleet"))


def braking(line: Line, trial: Trial = None) -> Gathered:
    if not (blocks := _blocks_of(line)):
        raise Refused(f"{line.code} has no blocks. Add them, or use `import blocks FILE --line {line.code}`.")
    found = Gathered({"blocks": [_block(block) for block in blocks]}, [(block, [block]) for block in blocks])
    found.members.append(all_of(Block, blocks, line=line))
    add_vehicles(line, found, trial)
    require_model(line, found)
    return found


def change_points(line: Line, trial: Trial = None) -> Gathered:
    points = ChangePoint.objects.filter(block__line=line, block__retired=False)
    found = Gathered({"points": []}, [], members=[all_of(ChangePoint, points)])
    for point in points.select_related("block__fleet", "timer"):
        pins: Pins = [point, point.block]
        delay = read_settings(point.timer, pins, found).get("delay_s")
        found.inputs["points"].append(
            _block(point.block) | {"name": str(point), "delay_s": delay and delay.number}
        )
        found.subjects.append((point, pins))
    if not found.subjects:
        raise Refused(f"{line.code} has no time code change points. Add one on its block's page.")
    add_vehicles(line, found, trial)
    require_model(line, found)
    return found


def curves(line: Line) -> Gathered:
    if not (rows := list(Curve.objects.filter(line=line))):
        raise Refused(f"{line.code} has no curves. Add them, or use `import curves FILE --line {line.code}`.")
    found = Gathered({"curves": [], "fleets": []}, [], members=[all_of(Curve, rows, line=line)])
    uses = list(CurveCode.objects.filter(curve__line=line).select_related("cab_code"))
    for curve in rows:
        own = [use for use in uses if use.curve_id == curve.pk]
        sent = [
            {"direction": u.direction, "code_ppm": None if u.cab_code.retired else u.cab_code.code_ppm}
            for u in own
        ]
        geometry = values_of(curve, "degrees", "elevation_in", "cant_deficiency_in")
        found.inputs["curves"].append({"name": curve.code, "sent": sent, **geometry})
        found.subjects.append((curve, [curve, all_of(CurveCode, own, curve=curve)]))
    for fleet in fleets_of(line, found):
        approvals = list(CantApproval.objects.filter(fleet=fleet))
        found.shared.append(all_of(CantApproval, approvals, fleet=fleet))
        inches = max((a.cant_deficiency_in for a in approvals if a.confirmed), default=STANDARD_DEFICIENCY_IN)
        freight = is_freight(read_settings(fleet, found.shared, found))
        found.inputs["fleets"].append({"fleet": fleet.code, "freight": freight, "approved_in": inches})
    add_codes(line, found)
    return found


def schedule(line: Line, trial: Trial = None) -> Gathered:
    if not (timetable := Timetable.objects.filter(line=line).first()):
        raise Refused(f"{line.code} has no timetable. Add one, with its service rates and train length.")
    blocks, sections = _blocks_of(line), list(Section.objects.filter(line=line).select_related("block"))
    circuits = {
        circuit.code: circuit
        for circuit in Asset.objects.filter(line=line, kind=Kind.CIRCUIT, code__in=[b.shunt for b in blocks])
    }
    inputs = {
        "timetable": values_of(
            timetable, "acceleration_mphps", "braking_mphps", "train_length_ft", "run_time_s", "headway_s"
        ),
        "blocks": [_block(block) for block in blocks],
        "sections": [
            values_of(s, "length_ft", "speed_mph", "dwell_s")
            | {"name": s.code, "block": s.block.code if s.block else ""}
            for s in sections
        ],
        "shunt_ft": {
            b.code: circuits[b.shunt].length_ft
            for b in blocks
            if b.shunt in circuits and circuits[b.shunt].length_ft
        },
    }
    pins: Pins = [
        timetable,
        all_of(Block, blocks, line=line),
        all_of(Section, sections, line=line),
        *circuits.values(),
    ]
    found = Gathered(inputs, [(timetable, pins)])
    add_vehicles(line, found, trial)
    return found
