"""Builds a scenario from its changes, and refuses one that the line's models could not take."""

from analyses.gathering.vehicles import models_in_service
from analyses.models import ModelApproval, Scenario
from analyses.runs import RUNNERS, refusing
from assets.models import Line
from calculations.braking.scenarios import Changes, changed_model, describe, without_blocks
from records.errors import Refused
from records.history.acts import Act


def build_scenario(act: Act, line: Line, name: str, changes: Changes) -> Scenario:
    return add_changes(act, Scenario(line=line, name=name), changes)


def add_changes(act: Act, scenario: Scenario, changes: Changes) -> Scenario:
    act.require(*RUNNERS)
    if not changes:
        raise Refused("Give at least one change.")
    together = {**scenario.parsed, **changes}
    for model in models_in_service(ModelApproval.objects.filter(line=scenario.line)).values():
        speed_keys = [key for key in changes if key.startswith("speed.")]
        listed = [f"{row.authorized_mph:g}" for row in model.parameters.speed]
        if any(key.removeprefix("speed.").rpartition(".")[0] not in listed for key in speed_keys):
            raise Refused(f"The {model} lists only {', '.join(listed)} mph.", field="speed")
        with refusing():
            changed_model(model.parameters, without_blocks(together, set()))
    scenario.changes = describe(together)
    scenario.full_clean()
    scenario.save()
    return scenario
