"""Every analysis, declared once. Its menu entries, command, finding rule and jobs all follow from here.

An analysis named `change-points` has its calculation in `methods/change_points.py`, and the reading of its
records in `gathering/change_points.py`. Both are imported on first use, so `verify` needs no database.
"""

from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

from django.db import models

from calculations.braking.model import FITTED_NOTE
from calculations.checks import BadInput
from records.evidence.terms import Severity, Terms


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
    terms: Terms | None = None
    severity: Severity = Severity.UNSAFE
    # The category of the hazards that take in its findings, and the unit of a result's `size`.
    category: str = ""
    size_unit: str = ""
    # By name, from `analyses.limits`.
    limits: tuple[str, ...] = ()
    # Raise it when the results may change: earlier evidence then goes stale.
    version: int = 1
    takes_files: bool = False
    has_what_ifs: bool = False
    # Printed whenever its command runs.
    caution: str = ""

    @property
    def module(self) -> str:
        return self.name.replace("-", "_")


_AGAINST_A_MODEL = (
    "A brake test below the model's rate, a measured stop that ran further, a fleet's or a car's timer that "
    "is set or measured longer, or a cab code that allows more speed."
)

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
            terms=Terms(
                covers="Every block, for each vehicle type that uses it, in each direction, with "
                "any change point's delay.",
                enough="An approved braking model for each of those vehicle types, under which the "
                "train stops in the block.",
                lasts="Until the block, its change point, a model, a timer, a cab code or the "
                "brake tests change.",
                contradicted_by=_AGAINST_A_MODEL,
            ),
            category="Insufficient braking distance",
            size_unit="ft short",
            version=2,
            has_what_ifs=True,
            caution=FITTED_NOTE,
        ),
        Analysis(
            "control-lines",
            "Control lines",
            help="Check each row of the control line chart against the circuits that it crosses.",
            rule="braking",
            finding="Insufficient braking distance",
            subject="analyses.ControlLine",
            size_unit="ft short",
            version=2,
            caution=FITTED_NOTE,
        ),
        Analysis(
            "brake-tests",
            "Brake rate tests",
            help="Check each design brake rate against the fleet's brake tests.",
            rule="brake_rate",
            finding="Design brake rate not supported by tests",
            subject="analyses.DesignRate",
            terms=Terms(
                covers="Wet rail, any condition that brakes worse, and the top speed that the "
                "fleet may run at.",
                enough="299 full stops of one campaign from near that speed, which bound 99% of "
                "stops at 95% confidence.",
                lasts="Until the oldest of those stops is too old to count, or the line's speeds change.",
                contradicted_by="Any stop below the rate, full or partial, in any file and of any age.",
            ),
            category="Low adhesion",
            size_unit="mph/s below the design rate",
            limits=("brake_test_speed_pct", "brake_test_assumed_mph", "brake_test_days"),
            version=2,
            takes_files=True,
        ),
        Analysis(
            "recorder",
            "Event recorder audit",
            help="Audit every event recorder download, car by car.",
            rule="block_entry_acceleration",
            finding="Block-entry acceleration",
            subject="assets.Asset",
            terms=Terms(
                covers="Every car of the fleet that is in service, and every car that a download names.",
                enough="Enough clean downgrades of each car, all recorded after that car's last "
                "bad download.",
                lasts="Until the oldest download that a car needs is too old to count.",
                contradicted_by="Block-entry acceleration, overspeed or a late brake in any download, until "
                "that car has run clean since.",
            ),
            category="Block-entry acceleration",
            size_unit="of its cars",
            limits=("recorder_downgrades", "recorder_download_days"),
            version=2,
            takes_files=True,
        ),
        Analysis(
            "curves",
            "Curves and cab codes",
            help="Check the code sent over each curve against the speed that it allows.",
            rule="curve_speed",
            finding="Code faster than its curve allows",
            subject="assets.Curve",
            terms=Terms(
                covers="Every curve, for passenger and freight trains, in each direction that has "
                "a code on record.",
                enough="The curve's degrees, elevation and cant deficiency, and the code sent over it.",
                lasts="Until the curve, its code, its class of track, a vehicle type or an approval changes.",
                contradicted_by="A code faster than the formula or the class of track allows, or more "
                "elevation than 49 CFR 213.57(a) permits.",
            ),
            category="Overspeed",
            size_unit="mph too fast",
            version=2,
        ),
        Analysis(
            "change-points",
            "Time code change points",
            help="Check each time code change point's timer against the longest safe delay.",
            rule="change_point",
            finding="Timer longer than the safe delay",
            subject="analyses.ChangePoint",
            terms=Terms(
                covers="Every change point, for each vehicle type that uses its block.",
                enough="A delay on record for its timer, and an approved braking model for each of "
                "those vehicle types.",
                lasts="Until the timer, the block, a model, a cab code or the brake tests change.",
                contradicted_by=f"{_AGAINST_A_MODEL} A measured delay outranks a shorter setting.",
            ),
            category="Timer extension",
            size_unit="ft short",
            version=2,
        ),
        Analysis(
            "schedule",
            "Schedule effect",
            help="Check run time and minimum headway against the timetable.",
            rule="schedule",
            finding="Timetable cannot be met",
            subject="analyses.Timetable",
            terms=Terms(
                covers="The run time and the closest headway that the timetable asks for.",
                enough="Speed sections for the run time. For the headway, a braking model and the "
                "length of the circuit beyond each block.",
                lasts="Until the timetable, a section, a block or a model changes.",
                contradicted_by=_AGAINST_A_MODEL,
            ),
            severity=Severity.RESTRICTIVE,
            size_unit="s too long",
            version=2,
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
