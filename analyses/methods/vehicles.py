"""The vehicle types in a run's inputs, and all that is on record against their models."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from analyses.methods import Json
from analyses.methods.inputs import BlockInputs, CodeInputs, FleetInputs, TimerReading, WorstStopInputs
from analyses.methods.sheets import Table, facts
from calculations.braking import Block, Check, Model, check_block
from calculations.braking.measured import MeasuredStop, compare_stop
from calculations.braking.model import fitted_note, same_speed
from calculations.braking.observed import bears_on_braking, timer_at, with_rate, with_timer
from calculations.codes import Code


@dataclass(frozen=True)
class Vehicle:
    """`model` is as approved. `measured` takes in worse measurements, and `worst` worse settings too."""

    fleet: str
    freight: bool
    label: str
    model: Model | None
    timers: dict[str, float]
    stops: list[Json]
    readings: Sequence[TimerReading] = field(default_factory=list)
    worst_stop: WorstStopInputs | None = None

    @cached_property
    def measured(self) -> Model | None:
        model = self.model
        if model and self.worst_stop:
            model = with_rate(model, self.worst_stop["rate_mphps"])
        return _with_timers(model, [reading for reading in self.readings if reading["measured"]])

    @cached_property
    def worst(self) -> Model | None:
        return _with_timers(self.measured, self.all_timers)

    @cached_property
    def all_timers(self) -> list[TimerReading]:
        own = [
            TimerReading(holder=self.fleet, name=name, seconds=seconds, measured=False)
            for name, seconds in self.timers.items()
        ]
        return [reading for reading in (*own, *self.readings) if bears_on_braking(reading["name"])]

    def doubts(self, block: Block, codes: list[CodeInputs]) -> list[str]:
        """Why a pass under the approved model would prove nothing."""
        if not self.model:
            return [f"{self.fleet} has no approved braking model."]
        speed = block.authorized_mph
        doubts = self._long_timers(self.model, speed)
        assumed = self.model.entry(speed).speed_mph
        if (allowed := self._overspeed_mph(speed, codes)) > assumed:
            doubts.append(
                f"The {speed:g} mph code allows {allowed:g} mph, but the model assumes {assumed:g}."
            )
        if self.worst_stop and self.worst_stop["rate_mphps"] < self.model.brake_rate_mphps:
            doubts.append(
                f"Brake tests of {self.fleet} measured {self.worst_stop['rate_mphps']:.3g} mph/s "
                f"({self.worst_stop['file']}), but its model assumes {self.model.brake_rate_mphps:g} mph/s."
            )
        for stop in self.stops:
            if stop["verdict"] == "fail":
                doubts.append(f"Measured stop {stop['stop']} ran further than the {self.fleet} model allows.")
        return doubts

    def speed_sent(self, given: BlockInputs, codes: list[CodeInputs]) -> float:
        """The fastest that the cab signal may let a train enter, whatever speed the block's record gives."""
        typed = given["block"]["authorized_mph"]
        speeds = {code["code_ppm"]: self._speed_of(code) for code in codes}
        candidates = [typed, *(speeds.get(code_ppm, 0) for code_ppm in given.get("changed_codes", []))]
        if not any(same_speed(speed, typed) for speed in speeds.values()):
            candidates.append(min((speed for speed in speeds.values() if speed > typed), default=typed))
        return typed if same_speed(max(candidates), typed) else max(candidates)

    def at_worst(self, block: Block, given: BlockInputs, codes: list[CodeInputs]) -> Check | None:
        """The stop when everything in doubt takes its worse reading."""
        if not self.worst:
            return None
        checks = []
        for speed in sorted({block.authorized_mph, self.speed_sent(given, codes)}):
            entry = self.worst.entry(speed)
            entry = replace(entry, speed_mph=max(entry.speed_mph, self._overspeed_mph(speed, codes)))
            checks.append(check_block(self.worst, replace(block, authorized_mph=speed), entry))
        return min(checks, key=lambda check: check.room_ft)

    def _speed_of(self, code: CodeInputs) -> float:
        return (code["freight_mph"] if self.freight else code["passenger_mph"]) or 0

    def _overspeed_mph(self, speed_mph: float, codes: list[CodeInputs]) -> float:
        """A code's overspeed value is that of its passenger speed."""
        giving = [code for code in codes if not self.freight and same_speed(self._speed_of(code), speed_mph)]
        return max((code["overspeed_mph"] or 0 for code in giving), default=0)

    @cached_property
    def _each_timer_applied(self) -> list[tuple[TimerReading, Model | None]]:
        return [(reading, _with_timers(self.model, [reading])) for reading in self.all_timers]

    def _long_timers(self, model: Model, speed_mph: float) -> list[str]:
        doubts = []
        for reading, changed in self._each_timer_applied:
            name, how = reading["name"], "measured at" if reading["measured"] else "set to"
            assumed = timer_at(model, name, speed_mph)
            if changed and timer_at(changed, name, speed_mph) > assumed:
                doubts.append(
                    f"{reading['holder']} has {name} {how} {reading['seconds']:g} s, "
                    f"but its model assumes {assumed:g} s."
                )
        return doubts


def _with_timers(model: Model | None, readings: Sequence[TimerReading]) -> Model | None:
    for reading in readings:
        model = model and with_timer(model, reading["name"], reading["seconds"])
    return model


def vehicles(inputs: Json) -> list[Vehicle]:
    return [_vehicle(fleet) for fleet in inputs["fleets"]]


def _vehicle(given: FleetInputs) -> Vehicle:
    model = Model.from_dict(given["model"]) if given["model"] else None
    stops = [compare_stop(model, MeasuredStop(**stop)) for stop in given["stops"]] if model else []
    return Vehicle(
        given["fleet"],
        given["freight"],
        given["label"],
        model,
        given["timers"],
        stops,
        given.get("readings", []),
        given.get("worst_stop"),
    )


def using(fleets: list[Vehicle], block: BlockInputs) -> list[Vehicle]:
    return [vehicle for vehicle in fleets if block["fleet"] in (None, vehicle.fleet)]


def codes_of(inputs: Json) -> list[Code]:
    return [Code(c["code_ppm"], c["passenger_mph"], c["freight_mph"], c["aspect"]) for c in inputs["codes"]]


def verdict(failed: bool, doubts: list[str]) -> str:
    """A failure stands whatever else is in doubt. A pass does not."""
    if failed:
        return "fail"
    if doubts:
        return "unknown"
    return "pass"


def lacking(fleets: Sequence[Vehicle], doubts: Sequence[str], covered: bool = True) -> str | None:
    """Which term of the check the doubts offend."""
    if not doubts:
        return None
    modeled = bool(fleets) and all(vehicle.model for vehicle in fleets)
    return "contradicted_by" if modeled and covered else "covers"


def model_warnings(inputs: Json) -> list[str]:
    return [fitted_note(vehicle.model for vehicle in vehicles(inputs) if vehicle.model)]


def model_tables(inputs: Json) -> list[Table]:
    """Each model as the stops were worked out: with any worse measurement in place of the approved value."""
    tables = []
    for vehicle in vehicles(inputs):
        if not (model := vehicle.measured):
            continue
        measured = "" if model == vehicle.model else ", with measured values put in"
        speeds = [vars(row) | {"recognition_s": model.recognition_at(row)} for row in model.speed]
        timers = [
            {"holder": each["holder"], "timer": each["name"], "value_s": each["seconds"]}
            | {"source": "measured" if each["measured"] else "setting"}
            for each in vehicle.all_timers
        ]
        tables += [
            facts(vehicle.label + measured, model.as_dict()),
            Table(f"{vehicle.fleet} by speed", speeds, list(speeds[0]), inputs=True),
            Table(f"{vehicle.fleet} timers", timers, ("holder", "timer", "value_s", "source"), inputs=True),
        ]
    return tables
