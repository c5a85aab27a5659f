"""Fills the published hazards from the library, and adds an invented lesson."""

from assets.models import Line
from hazards.log.reporting import log_hazard
from hazards.models import Hazard
from knowledge.library import considering, modes
from knowledge.models import FailureMode, lines_of
from records.history.acts import acting
from records.models import User
from records.roles import Role

FROM_LIBRARY = "Its causes and controls are the library's, and not the agency's own plan."
# The failure mode that each hazard of a published line is filled from.
FILLED = {
    ("NHSL", "H-001"): "insufficient-braking-distance",
    ("NHSL", "H-002"): "timer-extension",
    ("NHSL", "H-003"): "block-entry-acceleration",
    ("NHSL", "H-004"): "slide-resets-timer",
    ("NHSL", "H-005"): "documentation-out-of-date",
    ("WMATA", "H-001"): "loss-of-shunt",
    ("WMATA", "H-002"): "parasitic-oscillation",
}
ADDED = (("WMATA", "corrugated-rail"), ("BART", "low-adhesion"))
LINKED = {"H-001": "loss-of-shunt", "H-002": "mixed-equipment", "H-003": "insufficient-braking-distance"}


def load(people: dict[Role, User]) -> None:
    library = {mode.code: mode for mode in modes.in_force()}
    with acting(None, "From the library of failure modes") as act:
        for (line, code), name in FILLED.items():
            _fill(Hazard.objects.get(line__code=line, code=code), library[name])
        for line, name in ADDED:
            mode = library[name]
            _fill(log_hazard(Line.objects.get(code=line), title=mode.title, category=mode.category), mode)
        for code, name in LINKED.items():
            considering.link_hazard(act, library[name], Hazard.objects.get(line__code="DEMO", code=code))
    with acting(people[Role.ENGINEER], "Invented: a lesson from last spring"):
        lesson = FailureMode.objects.create(
            code="flooded-trough",
            title="Water in a cable trough (invented)",
            category="ARB",
            mechanism="A blocked drain floods the trough. Splices leak, and circuits drop after rain.",
            causes="A blocked drain\nA splice that is not sealed",
            controls="2 Raise the splices above the trough\n5 Clear the drains each fall",
            screen="always-reporting-block",
        )
    with acting(people[Role.SAFETY], "Agreed at the hazard review", signed=True) as act:
        modes.approve(act, lesson)


def _fill(hazard: Hazard, mode: FailureMode) -> None:
    hazard.source = "\n".join(filter(None, [hazard.source, FROM_LIBRARY, *lines_of(mode.precedents)]))
    considering.fill(hazard, mode)
