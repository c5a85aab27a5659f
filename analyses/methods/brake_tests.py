"""Each design brake rate against its fleet's test campaigns."""

from dataclasses import asdict
from typing import Any

from analyses.brake_test_charts import rate_against_speed, rate_histogram, worst_by_group
from analyses.brake_test_files import BrakeTests
from analyses.methods import Files, Json
from analyses.methods.sheets import Sheet, Table
from calculations.brake_tests.statistics import Summary
from calculations.brake_tests.stops import Stop
from calculations.brake_tests.support import Criteria

COLUMNS = ("fleet", "rate_mphps", "verdict", "models", "summary")
WORKING = (
    "A stop's equivalent rate is (v₀² − v₁²) / 2S, corrected to level track. Any full stop below the design "
    "rate refutes it. It is supported when the worst wet full stop of one campaign bounds 99% of stops at "
    "95% confidence, by order statistics. Campaigns are not pooled, since two files may hold the same "
    "stops.",
)
_PARTS = {
    "groups": "groups",
    "bounds": "lower bounds",
    "anovas": "analysis of variance",
    "regressions": "rate against speed",
    "cut_outs": "one car cut out",
}


def _tests(campaign: Json) -> BrakeTests:
    return BrakeTests(
        [Stop(**stop) for stop in campaign["stops"]], [Summary(**row) for row in campaign["summaries"]]
    )


def compute(inputs: Json, files: Files) -> Json:
    return {"rows": [_row(rate, inputs["campaigns"]) for rate in inputs["rates"]]}


def _row(rate: Json, campaigns: list[Json]) -> Json:
    studies = [
        _tests(c).study(Criteria(rate["rate_mphps"])) for c in campaigns if c["fleet"] == rate["fleet"]
    ]
    found: dict[str, Any] = {study.support.verdict: study for study in studies if study.support}
    for verdict, outcome in (("not_supported", "fail"), ("supported", "pass"), ("sample_too_small", "fail")):
        if study := found.get(verdict):
            assumed = [f"Assumed by the {model}." for model in rate["models"]]
            return rate | {"verdict": outcome, "summary": " ".join([study.support.reason, *assumed])}
    return rate | {"verdict": "unknown", "summary": f"{rate['fleet']} has no brake tests on record."}


def sheet(inputs: Json, results: Json) -> Sheet:
    charts, tables, notes = [], [Table("Results", results["rows"], COLUMNS)], []
    for campaign in inputs["campaigns"]:
        rates = [rate["rate_mphps"] for rate in inputs["rates"] if rate["fleet"] == campaign["fleet"]]
        design = max(rates, default=None)
        tests = _tests(campaign)
        studies = {rate: tests.study(Criteria(rate)) for rate in {*rates, design}}
        study = studies[design]
        if tests.stops:
            charts += [rate_histogram(tests.stops, design), rate_against_speed(tests.stops, design)]
        elif study.groups:
            charts.append(worst_by_group(study, study.groups[0].grouping))
        for rate in rates:
            notes += [f"{campaign['name']}, at {rate:g} mph/s: {note}" for note in studies[rate].notes]
        for part, title in _PARTS.items():
            if rows := [asdict(row) for row in getattr(study, part)]:
                tables.append(Table(f"{campaign['name']}: {title}", rows, list(rows[0])))
    return Sheet([*WORKING, *notes], charts, tables)
