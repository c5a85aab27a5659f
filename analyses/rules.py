"""The findings that analyses raise."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from analyses.methods import VERSIONS
from analyses.models import ChangePoint, DesignRate, FleetRoster, Service, Timetable
from assets.models import Asset, Block, Curve, Kind
from hazards.findings import Outcome, Rule, declare
from records.acts import Act, Changed, follower
from records.editing import touch
from records.evidence import Result


def _out_of_use(model: Any, ids: set[int]) -> Iterator[Outcome]:
    """Retiring a subject closes nothing. Its finding gets current evidence, so that it can be dismissed."""
    words = "It is no longer in use, so it is not checked. A safety officer may dismiss the finding."
    subjects = model.everything.filter(pk__in=ids)
    for subject in subjects.filter(retired=True):
        yield Outcome(subject, Result(None, words, [subject]))
    if model is ChangePoint:
        for point in subjects.filter(retired=False, block__retired=True):
            yield Outcome(point, Result(None, words, [point, point.block]))


RULES = {
    service.value: declare(Rule(name, label, VERSIONS[service], partial(_out_of_use, model), {model: "id"}))
    for service, name, label, model in (
        (Service.BRAKING, "braking", "Insufficient braking distance", Block),
        (Service.BRAKE_TESTS, "brake_rate", "Design brake rate not supported by tests", DesignRate),
        (Service.RECORDER, "block_entry_acceleration", "Block-entry acceleration", Asset),
        (Service.CURVES, "curve_speed", "Code faster than its curve allows", Curve),
        (Service.CHANGE_POINTS, "change_point", "Timer longer than the safe delay", ChangePoint),
        (Service.SCHEDULE, "schedule", "Timetable cannot be met", Timetable),
    )
}


@follower
def note_fleet_changes(act: Act, changed: Changed) -> None:
    """A new vehicle type was in no earlier run, so those runs no longer speak for the line."""
    if Asset in changed:
        fleets = Asset.everything.filter(pk__in=changed.ids(Asset), kind=Kind.FLEET)
        for roster in FleetRoster.objects.filter(line__in=fleets.values("line")):
            touch(roster)
