"""Starts hazards from failure modes, and tells which modes a line's log has considered."""

from collections import defaultdict

from django.db.models import QuerySet

from assets.models import Line
from hazards.log.reporting import log_hazard
from hazards.models import Hazard
from knowledge.exposure.screening import screen
from knowledge.library.modes import in_force
from knowledge.models import FailureMode, ModeLink, lines_of
from records.django_internals.subqueries import given_id, prepared_list
from records.errors import Refused
from records.history.acts import Act
from records.roles import Role

TITLE_LENGTH = 300


def start_hazard(act: Act, mode: FailureMode, line: Line) -> Hazard:
    """It is left unrated, and its controls are proposals: both are for the agency to judge."""
    act.require(Role.SAFETY)
    if not in_force().filter(pk=mode.pk).exists():
        raise Refused("Only the revision in force can start a hazard.")
    if earlier := ModeLink.objects.filter(mode=mode.code, hazard__line=line, hazard__retired=False).first():
        raise Refused(f"{earlier.hazard} already addresses this failure mode on {line}.", field="line")
    hazard = log_hazard(
        line,
        title=mode.title,
        category=mode.category,
        source=f"Started from the failure mode “{mode}”, revision {mode.revision}.",
    )
    fill(hazard, mode)
    hazard.assets.set({lead.asset for lead in screen(mode, line) if lead.exposed and lead.asset})
    return hazard


def fill(hazard: Hazard, mode: FailureMode) -> None:
    """Give a new hazard the mode's description, causes and controls."""
    hazard.description = hazard.description or mode.mechanism
    hazard.causes = "\n".join(dict.fromkeys([*lines_of(hazard.causes), *lines_of(mode.causes)]))
    hazard.save()
    for precedence, title in mode.ranked_controls:
        hazard.controls.create(title=title[:TITLE_LENGTH], precedence=precedence)
    ModeLink.objects.create(hazard=hazard, mode=mode.code)


def link_hazard(act: Act, mode: FailureMode, hazard: Hazard) -> None:
    act.require(Role.SAFETY)
    ModeLink.objects.get_or_create(hazard=hazard, mode=mode.code)


def unlink_hazard(act: Act, mode: FailureMode, hazard: Hazard) -> None:
    act.require(Role.SAFETY)
    if not ModeLink.objects.filter(hazard=hazard, mode=mode.code).update(retired=True):
        raise Refused(f"{hazard} is not linked to this failure mode.", field="hazard")


def hazards_by_mode(line: Line) -> dict[str, list[Hazard]]:
    """By the mode's code. Only a link counts: one category can hold several modes."""
    found = defaultdict(list)
    for link in ModeLink.objects.filter(hazard__line=line, hazard__retired=False).select_related("hazard"):
        found[link.mode].append(link.hazard)
    return dict(found)


def modes_of(hazard: Hazard) -> list[FailureMode]:
    return prepared_list(_modes_of_hazard, [hazard.pk])


def _modes_of_hazard() -> QuerySet[FailureMode]:
    return in_force().filter(code__in=ModeLink.objects.filter(hazard=given_id()).values("mode"))
