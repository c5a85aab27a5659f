"""A chart's inputs as a run or a revision keeps them, and the territory that they describe."""

from collections.abc import Iterable
from typing import TypedDict

from analyses.methods import Json
from analyses.methods.vehicles import codes_of, vehicles
from calculations.control_lines import Chart, Circuit, Fleet, Network, SpeedLimit, Territory


class CircuitInputs(TypedDict):
    name: str
    track: str
    length_ft: float | None
    grade_pct: float | None
    left: list[str]
    right: list[str]
    buffer_stop: str


class LimitInputs(TypedDict):
    circuit: str
    direction: str
    limit_mph: float
    freight_mph: float
    curve: str


class DelayInputs(TypedDict):
    """`delay_s` is None where the timer has no setting."""

    shunt: str
    train: str
    timer: str
    delay_s: float | None


def chart_of(inputs: Json) -> Chart:
    """In the circuits' order, since the database keeps no order of keys, and a run must repeat exactly."""
    places = {circuit["name"]: place for place, circuit in enumerate(inputs["circuits"])}

    def in_order(names: Iterable[str]) -> list[str]:
        return sorted(names, key=lambda name: (places.get(name, -1), name))

    given: Chart = inputs["chart"]
    return {
        shunt: {train: given[shunt][train] for train in in_order(given[shunt])} for shunt in in_order(given)
    }


def territory_of(inputs: Json) -> Territory:
    """Each vehicle type has its worst model: the approved one, with every worse timer and brake test."""
    limits = [
        SpeedLimit(each["circuit"], each["limit_mph"], each["direction"], each["freight_mph"])
        for each in inputs["limits"]
    ]
    network = Network((Circuit(**circuit) for circuit in inputs["circuits"]), limits)
    fleets = [Fleet(each.fleet, each.worst, each.freight) for each in vehicles(inputs) if each.worst]
    overspeeds = {code["code_ppm"]: code["overspeed_mph"] or 0 for code in inputs["codes"]}
    delays: dict[str, dict[str, float]] = {}
    for point in inputs["delays"]:
        of_shunt = delays.setdefault(point["shunt"], {})
        of_shunt[point["train"]] = max(point["delay_s"] or 0, of_shunt.get(point["train"], 0))
    return Territory(network, codes_of(inputs), fleets, overspeeds, delays)
