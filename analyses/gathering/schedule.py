"""Gathers the timetable, its sections and their blocks."""

from analyses.gathering import Gathered, Pins
from analyses.gathering.blocks import Trial, block_inputs, blocks_of
from analyses.gathering.vehicles import (
    add_vehicles,
    values_of,
)
from analyses.models import Section, Timetable
from assets.models import Asset, Block, Kind, Line
from records.errors import Refused
from records.evidence.snapshots import all_of


def gather(line: Line, trial: Trial = None) -> Gathered:
    if not (timetable := Timetable.objects.filter(line=line).first()):
        raise Refused(f"{line.code} has no timetable. Add one, with its service rates and train length.")
    blocks, sections = blocks_of(line), list(Section.objects.filter(line=line).select_related("block"))
    circuits = {
        circuit.code: circuit
        for circuit in Asset.objects.filter(line=line, kind=Kind.CIRCUIT, code__in=[b.shunt for b in blocks])
    }
    inputs = {
        "timetable": values_of(
            timetable, "acceleration_mphps", "braking_mphps", "train_length_ft", "run_time_s", "headway_s"
        ),
        "blocks": [block_inputs(block) for block in blocks],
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
