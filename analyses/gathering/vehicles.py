"""A line's vehicle types, with their models and timers, and its cab codes."""

from collections.abc import Iterable

from analyses.gathering import Gathered, Pins
from analyses.gathering.field_data import brake_tests_in, files_of
from analyses.gathering.timers import longest_timers
from analyses.kinds import AnalysisKind
from analyses.methods import Json
from analyses.methods.inputs import WorstStopInputs
from analyses.methods.vehicles import Vehicle, vehicles
from analyses.models import BrakingModel, FleetRoster, MeasuredStop, ModelApproval, VehicleRoster
from analyses.rosters import roster_of
from assets.models import Asset, CabCode, Kind, Line, Setting
from assets.models.periods import holds
from calculations.brake_tests.support import worst_stop
from calculations.braking import Model
from records import clock
from records.errors import Refused
from records.evidence.snapshots import all_of
from records.models import Record


def values_of(record: Record, *names: str) -> Json:
    return {name: getattr(record, name) for name in names}


def fleets_of(line: Line, found: Gathered) -> list[Asset]:
    roster, _ = FleetRoster.objects.get_or_create(line=line)
    found.shared.append(roster)
    return list(Asset.objects.filter(line=line, kind=Kind.FLEET).order_by("code"))


def in_force(settings: Iterable[Setting]) -> dict[str, Setting]:
    return {setting.name: setting for setting in settings if holds(setting.start, setting.end, clock.now())}


def read_settings(asset: Asset, pins: Pins, found: Gathered) -> dict[str, Setting]:
    """The settings in force."""
    settings = list(Setting.objects.filter(asset=asset))
    pins += [asset, all_of(Setting, settings, asset=asset)]
    found.expire_at(*(moment for setting in settings for moment in (setting.start, setting.end)))
    return in_force(settings)


def is_freight(settings: dict[str, Setting]) -> bool:
    return "service" in settings and settings["service"].value.lower() == "freight"


def models_in_service(approvals: Iterable[ModelApproval]) -> dict[int, BrakingModel]:
    """By fleet id. The latest approval replaces the earlier ones."""
    return {approval.model.fleet_id: approval.model for approval in approvals}


def add_codes(line: Line, found: Gathered) -> None:
    codes = list(CabCode.objects.filter(line=line))
    names = ("code_ppm", "aspect", "passenger_mph", "freight_mph", "overspeed_mph")
    found.inputs["codes"] = [values_of(code, *names) for code in codes]
    found.shared.append(all_of(CabCode, codes, line=line))


def worst_cases(line: Line, found: Gathered) -> list[Vehicle]:
    """Each vehicle type's model, with all that contradicts it. `found` gains the inputs and their pins."""
    add_vehicles(line, found)
    require_model(line, found)
    return vehicles(found.inputs)


def add_vehicles(line: Line, found: Gathered, trial: BrakingModel | Model | None = None) -> None:
    """`trial` stands in for its fleet's model, or for every fleet's, in a what-if run."""
    approvals = list(ModelApproval.objects.filter(line=line).select_related("model__fleet"))
    models = models_in_service(approvals) | (
        {trial.fleet_id: trial} if isinstance(trial, BrakingModel) else {}
    )
    found.shared += [all_of(ModelApproval, approvals, line=line), roster_of(line, VehicleRoster.Topic.BRAKES)]
    fleets = [_vehicle(fleet, models.get(fleet.pk), found) for fleet in fleets_of(line, found)]
    if isinstance(trial, Model):
        bare = {"fleet": "Any vehicle", "freight": False, "timers": {}, "stops": []}
        fleets = [
            fleet | {"model": trial.as_dict(), "label": "Model from a file"} for fleet in fleets or [bare]
        ]
    found.inputs["fleets"] = fleets
    add_codes(line, found)


def _vehicle(fleet: Asset, model: BrakingModel | None, found: Gathered) -> Json:
    settings = read_settings(fleet, found.shared, found)
    stops = list(MeasuredStop.objects.filter(fleet=fleet))
    found.shared += [all_of(MeasuredStop, stops, fleet=fleet), *([model] if model else [])]
    return {
        "fleet": fleet.code,
        "freight": is_freight(settings),
        "label": f"{model}: {model.get_standing_display().lower()}" if model else "",
        "model": model.parameters.as_dict() if model else None,
        "timers": {name: setting.number for name, setting in settings.items() if name.endswith("_s")},
        "readings": longest_timers(fleet, found),
        "worst_stop": _worst_tested_stop(fleet, found),
        "stops": [
            values_of(s, "name", "authorized_mph", "entry_mph", "grade_pct", "distance_ft") for s in stops
        ],
    }


def _worst_tested_stop(fleet: Asset, found: Gathered) -> WorstStopInputs | None:
    kept, _ = files_of(fleet, AnalysisKind.BRAKE_TESTS)
    found.shared += kept
    candidates = []
    for file in kept:
        tests = brake_tests_in(file)
        if worst := worst_stop(tests.stops, tests.summaries):
            candidates.append(WorstStopInputs(file=file.name, name=worst.name, rate_mphps=worst.rate_mphps))
    return min(candidates, key=lambda each: each["rate_mphps"], default=None)


def require_model(line: Line, found: Gathered) -> None:
    if not any(fleet["model"] for fleet in found.inputs["fleets"]):
        raise Refused(
            f"{line.code} has no approved braking model. An engineer adds one for a fleet, under Braking "
            "models or with `import braking-models`, and a safety officer approves it on its page. Until "
            f"then, `analyze braking --line {line.code} --model FILE` runs a what-if, which closes nothing."
        )
