"""Gathers every event recorder download of a line, and the cars that they must cover."""

from analyses import limits
from analyses.gathering import Gathered
from analyses.gathering.field_data import files_of
from analyses.gathering.vehicles import add_codes, fleets_of
from analyses.kinds import AnalysisKind
from analyses.methods.inputs import CarInputs
from analyses.models import VehicleRoster
from analyses.rosters import roster_of
from assets.models import Asset, Kind, Line, Setting
from assets.models.periods import holds
from assets.models.settings import IN_SERVICE
from records import clock
from records.errors import Refused


def gather(line: Line) -> Gathered:
    found = Gathered({"downloads": [], "time_zone": line.time_zone}, [])
    if not (fleets := fleets_of(line, found)):
        raise Refused(f"{line.code} has no fleet whose recorders could be audited.")
    for fleet in fleets:
        kept, pins = files_of(fleet, AnalysisKind.RECORDER)
        found.inputs["downloads"] += [{"fleet": fleet.code, "name": f.name, "sha256": f.sha256} for f in kept]
        found.files |= {file.name: file.sha256 for file in kept}
        found.measured += kept
        # A download may hold the cars of another fleet, so every fleet reads them all.
        found.shared += pins
        found.subjects.append((fleet, []))
    found.inputs |= {
        "fleets": [fleet.code for fleet in fleets],
        "cars": _cars(line, found),
        "now": clock.now(line.zone),
        "downgrades_needed": round(limits.DOWNGRADES.on(line)),
        "download_lasts_days": limits.DOWNLOAD_DAYS.on(line),
    }
    add_codes(line, found)
    return found


def _cars(line: Line, found: Gathered) -> list[CarInputs]:
    found.shared.append(roster_of(line, VehicleRoster.Topic.CARS))
    outages = list(
        Setting.objects.filter(asset__line=line, asset__kind=Kind.CAR, name=IN_SERVICE, value="no")
    )
    found.expire_at(*(moment for outage in outages for moment in (outage.start, outage.end)))
    out = {outage.asset_id for outage in outages if holds(outage.start, outage.end, clock.now())}
    return [
        CarInputs(
            car=car.code,
            other_name=car.external_id,
            fleet=car.fleet.code if car.fleet else None,
            in_service=car.pk not in out,
            retired=car.retired,
        )
        for car in Asset.everything.filter(line=line, kind=Kind.CAR).select_related("fleet")
    ]
