"""Every analysis, declared once. Its menu entries, command, finding rule and jobs all follow from here.

An analysis named `change-points` has its calculation in `methods/change_points.py`, and the reading of its
records in `gathering/change_points.py`. Both are imported on first use, so `verify` needs no database.
"""

from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

from django.db import models

from calculations.braking.model import FITTED_NOTE
from calculations.checks import BadInput


@dataclass(frozen=True)
class Analysis:
    name: str
    label: str
    _: KW_ONLY
    help: str
    # The finding that a failure raises: its rule, its title, and the model of its subject.
    rule: str
    finding: str
    subject: str
    # Raise it when the results may change: earlier evidence then goes stale.
    version: int = 1
    takes_files: bool = False
    has_what_ifs: bool = False
    # Printed whenever its command runs.
    caution: str = ""

    @property
    def module(self) -> str:
        return self.name.replace("-", "_")


ANALYSES = {
    analysis.name: analysis
    for analysis in (
        Analysis(
            "braking",
            "Safe braking",
            help="Check each block against its fleets' approved braking models.",
            rule="braking",
            finding="Insufficient braking distance",
            subject="assets.Block",
            has_what_ifs=True,
            caution=FITTED_NOTE,
        ),
        Analysis(
            "brake-tests",
            "Brake rate tests",
            help="Check each design brake rate against the fleet's brake tests.",
            rule="brake_rate",
            finding="Design brake rate not supported by tests",
            subject="analyses.DesignRate",
            takes_files=True,
        ),
        Analysis(
            "recorder",
            "Event recorder audit",
            help="Audit each fleet's latest event recorder download.",
            rule="block_entry_acceleration",
            finding="Block-entry acceleration",
            subject="assets.Asset",
            takes_files=True,
        ),
        Analysis(
            "curves",
            "Curves and cab codes",
            help="Check the code sent over each curve against the speed that it allows.",
            rule="curve_speed",
            finding="Code faster than its curve allows",
            subject="assets.Curve",
        ),
        Analysis(
            "change-points",
            "Time code change points",
            help="Check each time code change point's timer against the longest safe delay.",
            rule="change_point",
            finding="Timer longer than the safe delay",
            subject="analyses.ChangePoint",
        ),
        Analysis(
            "schedule",
            "Schedule effect",
            help="Check run time and minimum headway against the timetable.",
            rule="schedule",
            finding="Timetable cannot be met",
            subject="analyses.Timetable",
            has_what_ifs=True,
        ),
    )
}


def analysis_named(name: str) -> Analysis:
    if name not in ANALYSES:
        raise BadInput(f"There is no analysis named {name!r}.")
    return ANALYSES[name]


def choices() -> list[tuple[str, str]]:
    """Fields name this function rather than its result, so that a new analysis needs no migration."""
    return [(each.name, each.label) for each in ANALYSES.values()]


# The same as an enumeration: `AnalysisKind.BRAKE_TESTS`. Type checkers cannot follow one that is built.
if TYPE_CHECKING:
    AnalysisKind: Any
else:
    AnalysisKind = models.TextChoices(
        "AnalysisKind", {each.module.upper(): (each.name, each.label) for each in ANALYSES.values()}
    )
