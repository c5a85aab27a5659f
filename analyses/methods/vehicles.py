"""The vehicle types in a run's inputs, and the reasons not to trust their models."""

from dataclasses import dataclass

from analyses.methods import Json
from analyses.methods.sheets import Table, facts
from calculations.braking import Block, Model
from calculations.braking.measured import MeasuredStop, compare_stop
from calculations.braking.model import TIMERS
from calculations.codes import Code


@dataclass(frozen=True)
class Vehicle:
    fleet: str
    freight: bool
    label: str
    model: Model | None
    timers: dict[str, float]
    stops: list[Json]

    def doubts(self, block: Block, codes: list[Json]) -> list[str]:
        """Why a pass under this model would prove nothing."""
        if not self.model:
            return [f"{self.fleet} has no approved braking model."]
        entry, speed = self.model.entry(block.authorized_mph), block.authorized_mph
        assumed = {name: getattr(self.model, name) for name in TIMERS if name != "recognition_s"}
        own = f"recognition_{speed:g}_s"
        assumed[own if own in self.timers else "recognition_s"] = entry.recognition_s
        timers = [
            f"{self.fleet} has {name} set to {self.timers[name]:g} s, but its model assumes {seconds:g} s."
            for name, seconds in assumed.items()
            if self.timers.get(name, 0) > seconds
        ]
        overspeeds = [
            f"The {speed:g} mph code allows {code['overspeed_mph']:g} mph, "
            f"but the model assumes {entry.speed_mph:g}."
            for code in codes
            if not self.freight
            and code["passenger_mph"] == speed
            and (code["overspeed_mph"] or 0) > entry.speed_mph
        ]
        overruns = [
            f"Measured stop {stop['stop']} ran further than the {self.fleet} model allows."
            for stop in self.stops
            if stop["verdict"] == "fail"
        ]
        return timers + overspeeds + overruns


def vehicles(inputs: Json) -> list[Vehicle]:
    found = []
    for fleet in inputs["fleets"]:
        model = Model.from_dict(fleet["model"]) if fleet["model"] else None
        stops = [compare_stop(model, MeasuredStop(**stop)) for stop in fleet["stops"]] if model else []
        found.append(Vehicle(fleet["fleet"], fleet["freight"], fleet["label"], model, fleet["timers"], stops))
    return found


def using(fleets: list[Vehicle], block: Json) -> list[Vehicle]:
    return [vehicle for vehicle in fleets if block["fleet"] in (None, vehicle.fleet)]


def codes_of(inputs: Json) -> list[Code]:
    return [Code(c["code_ppm"], c["passenger_mph"], c["freight_mph"], c["aspect"]) for c in inputs["codes"]]


def verdict(failed: bool, doubts: list[str]) -> str:
    """A failure stands whatever else is in doubt. A pass does not."""
    return "fail" if failed else "unknown" if doubts else "pass"


def model_tables(inputs: Json) -> list[Table]:
    tables = []
    for fleet in inputs["fleets"]:
        if model := fleet["model"]:
            speeds = ("authorized_mph", "entry_mph", "acceleration_mphps", "recognition_s")
            tables += [
                facts(fleet["label"], model),
                Table(f"{fleet['fleet']} by speed", model["speed"], speeds),
                facts(f"{fleet['fleet']} timers as set", fleet["timers"]),
            ]
    return tables
