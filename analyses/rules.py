"""The findings that analyses raise."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.apps import apps

from analyses.kinds import ANALYSES, Analysis
from analyses.models import ChangePoint, FleetRoster
from assets.models import Asset, Kind
from hazards.findings import Outcome, Rule, declare
from records.evidence.snapshots import Result
from records.framework.editing import touch
from records.history.acts import Act, Changed, before_commit


def _out_of_use(model: Any, ids: set[int]) -> Iterator[Outcome]:
    """Retiring a subject closes nothing. Its finding gets current evidence, so that it can be dismissed."""
    words = "It is no longer in use, so it is not checked. A safety officer may dismiss the finding."
    subjects = model.everything.filter(pk__in=ids)
    for subject in subjects.filter(retired=True):
        yield Outcome(subject, Result(None, words, [subject]))
    if model is ChangePoint:
        for point in subjects.filter(retired=False, block__retired=True):
            yield Outcome(point, Result(None, words, [point, point.block]))


def _declare(analysis: Analysis) -> Rule:
    model = apps.get_model(analysis.subject, require_ready=False)
    return declare(
        Rule(analysis.rule, analysis.finding, analysis.version, partial(_out_of_use, model), {model: "id"})
    )


RULES = {name: _declare(analysis) for name, analysis in ANALYSES.items()}


@before_commit
def note_fleet_changes(act: Act, changed: Changed) -> None:
    """A new vehicle type was in no earlier run, so those runs no longer speak for the line."""
    if Asset in changed:
        fleets = Asset.everything.filter(pk__in=changed.ids(Asset), kind=Kind.FLEET)
        for roster in FleetRoster.objects.filter(line__in=fleets.values("line")):
            touch(roster)
