"""The findings that analyses raise."""

from analyses.methods import VERSIONS
from analyses.models import FleetRoster, Service
from assets.models import Asset, Kind
from hazards.findings import Rule, declare
from records.acts import Act, Changed, follower
from records.editing import touch

RULES = {
    service: declare(Rule(name, label, VERSIONS[service]))
    for service, name, label in (
        (Service.BRAKING.value, "braking", "Insufficient braking distance"),
        (Service.BRAKE_TESTS.value, "brake_rate", "Design brake rate not supported by tests"),
        (Service.RECORDER.value, "block_entry_acceleration", "Block-entry acceleration"),
        (Service.CURVES.value, "curve_speed", "Code faster than its curve allows"),
        (Service.CHANGE_POINTS.value, "change_point", "Timer longer than the safe delay"),
        (Service.SCHEDULE.value, "schedule", "Timetable cannot be met"),
    )
}


@follower
def note_fleet_changes(act: Act, changed: Changed) -> None:
    """A new vehicle type was in no earlier run, so those runs no longer speak for the line."""
    if Asset in changed:
        fleets = Asset.everything.filter(pk__in=changed.ids(Asset), kind=Kind.FLEET)
        for roster in FleetRoster.objects.filter(line__in=fleets.values("line")):
            touch(roster)
