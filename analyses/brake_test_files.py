"""Reads brake tests, given as stops, speed traces or summary rows."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from analyses.row_records import records_of
from calculations.brake_tests.statistics import KINDS, Summary
from calculations.brake_tests.stops import Stop, trace_distance_ft
from calculations.brake_tests.study import Study, described_by, study_stops, study_summaries
from calculations.brake_tests.support import Criteria, grouped
from calculations.checks import BadInput
from tabular import Choice, Column, Integer, Number, Options, Row, Table, Text
from tabular.columns import Keyword
from tabular.headers import Vocabulary
from tabular.layouts import Layout
from tabular.loading import load_sheet
from tabular.reading import parse_sheet

CIRCUMSTANCES = [
    Keyword("condition"),
    Integer("cars"),
    Integer("cut_out_cars"),
    Number("grade_pct", unit="%"),
    Text("consist"),
    Text("day", aliases=["date"]),
    Text("track"),
]
STOPS = [
    Text("stop", required=True),
    Number("initial_mph", unit="mph", required=True),
    Number("final_mph", unit="mph", required=True),
    Number("distance_ft", unit="ft", required=True),
    *CIRCUMSTANCES,
]
TRACES = [
    Text("stop", required=True),
    Number("time_s", unit="s", required=True),
    Number("speed_mph", unit="mph", required=True),
    *CIRCUMSTANCES,
]
SUMMARIES = [
    Text("grouping"),
    Text("group", required=True),
    Integer("n", required=True),
    Number("mean_mphps", unit="mph/s", required=True),
    Number("sd_mphps", unit="mph/s"),
    Number("min_mphps", unit="mph/s"),
    Keyword("condition"),
    Choice("kind", choices=KINDS),
]


@dataclass
class BrakeTests:
    """Either stops or summaries."""

    stops: list[Stop] = field(default_factory=list)
    summaries: list[Summary] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def study(self, criteria: Criteria) -> Study:
        return (
            study_summaries(self.summaries, criteria) if self.summaries else study_stops(self.stops, criteria)
        )


def read_brake_tests(
    source: Path | str | bytes, options: Options | None = None, name: str = ""
) -> BrakeTests:
    options = options or Options()
    sheet = load_sheet(source, [*STOPS, *TRACES, *SUMMARIES], options, name)

    def missing(columns: list[Column]) -> float:
        """The share of its required columns that the file lacks."""
        layout = Layout(sheet, Vocabulary.of(columns, options), options)
        required = [column for column in columns[1:] if column.required]
        return len(layout.missing()) / len(required)

    columns = min((STOPS, TRACES, SUMMARIES), key=missing)
    table = parse_sheet(sheet, columns, options)
    table.check()
    if columns is TRACES:
        return BrakeTests(stops=_traced_stops(table), warnings=table.warnings)
    if columns is SUMMARIES:
        table.refuse_repeats("group", "grouping", "condition", "kind")
        return BrakeTests(summaries=records_of(table, _summary), warnings=table.warnings)
    table.refuse_repeats("stop")
    return BrakeTests(stops=records_of(table, Stop), warnings=table.warnings)


def _summary(group: str, grouping: str = "", **cells: Any) -> Summary:
    condition, kind = described_by(f"{grouping} {group}")
    return Summary(grouping, group, **{"condition": condition, "kind": kind, **cells})


def _traced_stops(table: Table) -> list[Stop]:
    stops = []
    for stop, rows in grouped(table, lambda row: row["stop"]).items():
        trace = [(row["time_s"], row["speed_mph"]) for row in rows]
        try:
            stops.append(
                Stop(stop, trace[0][1], trace[-1][1], trace_distance_ft(trace), **_circumstances(rows))
            )
        except BadInput as error:
            table.refuse(rows[0], "stop", str(error))
    table.check()
    return stops


def _circumstances(rows: list[Row]) -> dict[str, Any]:
    found = {}
    for column in CIRCUMSTANCES:
        values = {row.get(column.name) for row in rows} - {None, ""}
        if len(values) > 1:
            raise BadInput(f"{column.name} changes during the stop.", column.name)
        if values:
            found[column.name] = values.pop()
    return found
