"""The indicators: what each counts, and in what unit."""

from dataclasses import dataclass

from compliance.indicators import doubts, of_duties, of_hazards, of_the_track
from compliance.indicators.counting import Doubt, Measure
from compliance.models.targets import PERCENTAGES, Measured


@dataclass(frozen=True)
class Indicator:
    """With `per`, its value is so many times a ratio; without, a count. `working` words that ratio."""

    name: Measured
    measure: Measure
    definition: str
    no_data: str
    unit: str = ""
    per: int = 0
    working: str = ""
    # It adds up through a period, so its target is by the month.
    accrues: bool = False
    doubt: Doubt | None = None

    @property
    def label(self) -> str:
        return str(self.name.label)

    @property
    def higher_is_better(self) -> bool:
        return self.name in PERCENTAGES

    def number(self, value: float) -> str:
        """Rounding never makes a figure look perfect."""
        if self.higher_is_better and 99.9 < value < 100:
            value = 99.9
        if not self.higher_is_better and 0 < value < 0.1:
            value = 0.1
        return f"{value:,.1f}".removesuffix(".0") + "%" * self.higher_is_better

    def in_words(self, value: float | None) -> str:
        if value is None:
            return "No data"
        unit = "day" if self.unit == "days" and self.number(value) == "1" else self.unit
        return f"{self.number(value)} {unit}".strip()


_ALL = (
    Indicator(
        Measured.OPEN_RISK,
        of_hazards.open_risk,
        "Hazards that were neither closed nor accepted at the end of the period, and are in the two worst "
        "levels of their risk matrix or not yet rated. A rating that was edited later counts as edited.",
        "No hazard had been reported.",
    ),
    Indicator(
        Measured.UNSAFE_FINDINGS,
        of_hazards.unsafe_findings,
        "Findings open at the end of the period that could let trains collide or overspeed.",
        "No test, log or analysis had been entered by then.",
    ),
    Indicator(
        Measured.TIME_TO_REPAIR,
        of_hazards.time_to_repair,
        "The mean time from an unsafe failure until the pass that closed its finding was recorded. "
        "Findings that are still open, or closed without confirmation, are not in it.",
        "No unsafe finding was repaired.",
        unit="days",
        per=1,
        working="Repairs: {out_of:,.0f}",
        doubt=doubts.still_unrepaired,
    ),
    Indicator(
        Measured.LOST_TRAINS,
        of_the_track.lost_trains,
        "Losses of shunt and non-reporting blocks for each 100,000 passages of a train over a circuit. "
        "Events that wait for review are not in it. Read it with log coverage.",
        "No log shows a passage.",
        unit="per 100,000 passages",
        per=100_000,
        working="{amount:,.0f} in {out_of:,.0f} passages",
        doubt=doubts.thinly_logged,
    ),
    Indicator(
        Measured.LOG_COVERAGE,
        of_the_track.log_coverage,
        "The share of circuit-days on which the circuit has a row in an analyzed occupancy log.",
        "No log had been analyzed.",
        per=100,
        working="{amount:,.0f} of {out_of:,.0f} circuit-days",
    ),
    Indicator(
        Measured.TESTS_ON_TIME,
        of_the_track.tests_on_time,
        "The share of the period's test due dates that were met. Its rows are the ones that were missed.",
        "No test fell due.",
        per=100,
        working="{amount:,.0f} of {out_of:,.0f} due dates",
    ),
    Indicator(
        Measured.OCCURRENCES,
        of_duties.occurrences,
        "Accidents, signal failures and other occurrences, by when they happened.",
        "Records had not begun.",
        accrues=True,
    ),
    Indicator(
        Measured.OVERDUE_ACTIONS,
        of_duties.overdue_actions,
        "Controls, corrective actions and actions after occurrences that were past their date, and not "
        "verified or done, at the end of the period.",
        "No action had a due date.",
    ),
    Indicator(
        Measured.REPORTS_ON_TIME,
        of_duties.reports_on_time,
        "The share of the reports on occurrences, due in the period, that were sent in time. "
        "One that is past its time and still undecided counts as late.",
        "No report fell due.",
        per=100,
        working="{amount:,.0f} of {out_of:,.0f} owed",
    ),
    Indicator(
        Measured.REQUIREMENTS_MET,
        of_duties.requirements_met,
        "The share of applicable requirements that evidence showed to be met at the end of the period, "
        "in each catalog that a system has begun to answer.",
        "No requirement had been answered.",
        per=100,
        working="{amount:,.0f} of {out_of:,.0f} that apply",
    ),
)
INDICATORS = {each.name.value: each for each in _ALL}
