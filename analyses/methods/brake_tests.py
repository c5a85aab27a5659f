"""Each design brake rate against its fleet's test campaigns."""

import re
from dataclasses import asdict, dataclass
from datetime import date, datetime, time, timedelta

from analyses.brake_test_charts import rate_against_speed, rate_histogram, worst_by_group
from analyses.brake_test_files import BrakeTests
from analyses.methods import Files, Json
from analyses.methods.inputs import RateInputs
from analyses.methods.sheets import Sheet, Table, danger, facts, worst_in_words
from calculations.brake_tests.statistics import Summary
from calculations.brake_tests.stops import Stop
from calculations.brake_tests.support import Criteria, Support, worst_stop

COLUMNS = ("fleet", "rate_mphps", "verdict", "models", "summary")
WORKING = (
    "A stop's equivalent rate is (v₀² − v₁²) / 2S, corrected to level track. Any stop below the design rate "
    "refutes it, whether full or partial and however old. It is supported when the worst wet full stop of "
    "one campaign bounds 99% of stops at 95% confidence, by order statistics. Only stops that are in date, "
    "and from near the top speed, count toward that. Campaigns are not pooled, since two files may hold the "
    "same stops.",
)
_PARTS = {
    "groups": "groups",
    "bounds": "lower bounds",
    "anovas": "analysis of variance",
    "regressions": "rate against speed",
    "cut_outs": "one car cut out",
}
_LIMITS = ("share_of_top_speed_pct", "assumed_top_speed_mph", "test_lasts_days")


@dataclass(frozen=True)
class _Campaign:
    tests: BrakeTests
    added: date

    def day_of(self, stop: Stop) -> date:
        """A stop is no newer than its file. One that gives only a year is taken at the start of it."""
        try:
            return min(date.fromisoformat(stop.day[:10]), self.added)
        except ValueError:
            year = re.search(r"\b(19|20)\d\d\b", stop.day)
            return min(date(int(year[0]), 1, 1), self.added) if year else self.added

    def since(self, day: date) -> "_Campaign":
        stops = [stop for stop in self.tests.stops if self.day_of(stop) > day]
        return _Campaign(BrakeTests(stops, self.tests.summaries if self.added > day else []), self.added)

    @property
    def oldest(self) -> date:
        return min(map(self.day_of, self.tests.stops), default=self.added)

    def support(self, rate_mphps: float, from_mph: float = 0) -> Support:
        """A summary row counts from a speed only where its label gives one, as in "over 75 mph"."""
        tests, criteria = self.tests, Criteria(rate_mphps, from_mph=from_mph)
        if summaries := [row for row in tests.summaries if _slowest_in(row) >= from_mph]:
            tests, criteria = BrakeTests(summaries=summaries), Criteria(rate_mphps)
        else:
            tests = BrakeTests(tests.stops)
        support = tests.study(criteria).support
        assert support
        return support


def _slowest_in(row: Summary) -> float:
    speed = re.search(r"\b(?:over|from|above) (\d+) ?mph", f"{row.grouping} {row.group}".lower())
    return float(speed[1]) if speed else 0


def tests_of(campaign: Json) -> BrakeTests:
    return BrakeTests(
        [Stop(**stop) for stop in campaign["stops"]], [Summary(**row) for row in campaign["summaries"]]
    )


def compute(inputs: Json, files: Files) -> Json:
    rows = []
    for rate in inputs["rates"]:
        own = [campaign for campaign in inputs["campaigns"] if campaign["fleet"] == rate["fleet"]]
        row = _judge(rate, [_Campaign(tests_of(c), date.fromisoformat(c["added"])) for c in own], inputs)
        assumed = [f"Assumed by the {model}." for model in rate["models"]]
        rows.append(rate | row | {"summary": " ".join([row["summary"], *assumed])})
    return {"rows": rows}


def _judge(rate: RateInputs, campaigns: list[_Campaign], inputs: Json) -> Json:
    design = rate["rate_mphps"]
    if not campaigns:
        words = f"{rate['fleet']} has no brake tests on record."
        return {"verdict": "unknown", "summary": words, "lacking": "enough"}
    if refuted := _refuted(design, campaigns):
        return refuted

    now, lasts = datetime.fromisoformat(inputs["now"]), timedelta(days=inputs["test_lasts_days"])
    passes, shortfalls = [], []
    for campaign in campaigns:
        from_mph, recent = _from_mph(rate, campaign, inputs), campaign.since(now.date() - lasts)
        support = recent.support(design, from_mph)
        if support.verdict == "supported":
            passes.append((datetime.combine(recent.oldest + lasts, time(), now.tzinfo), support.reason))
        elif campaign.support(design, from_mph).verdict == "supported":
            shortfalls.append(("lasts", f"Tests over {lasts.days:,} days old do not count. {support.reason}"))
        elif campaign.support(design).verdict == "supported":
            shortfalls.append(("covers", f"The tests do not cover the top speed. {support.reason}"))
        else:
            shortfalls.append(("enough", support.reason))
    if passes:
        until, reason = max(passes)
        return {"verdict": "pass", "summary": reason, "holds_until": until}
    term, reason = shortfalls[-1]
    return {"verdict": "fail", "summary": reason, "lacking": term, "severity": "compliance"}


def _refuted(design_mphps: float, campaigns: list[_Campaign]) -> Json | None:
    found = [(stop, c) for c in campaigns if (stop := worst_stop(c.tests.stops, c.tests.summaries))]
    bad = [(stop, campaign) for stop, campaign in found if stop.rate_mphps < design_mphps]
    if not bad:
        return None
    stop, campaign = min(bad, key=lambda pair: pair[0].rate_mphps)
    support = campaign.support(design_mphps)
    reason = support.reason if support.verdict == "not_supported" else stop.against(design_mphps)
    size = round(design_mphps - stop.rate_mphps, 2)
    return {"verdict": "fail", "summary": reason, "lacking": "contradicted_by", "size": size}


def _from_mph(rate: RateInputs, campaign: _Campaign, inputs: Json) -> float:
    """Summary rows hold no speeds, so nothing is asked of them where the line's speed is unknown too."""
    assumed = 0 if campaign.tests.summaries else inputs["assumed_top_speed_mph"]
    return round((rate.get("top_mph") or assumed) * inputs["share_of_top_speed_pct"] / 100, 6)


def sheet(inputs: Json, results: Json) -> Sheet:
    charts, notes = [], []
    tables = [
        Table("Results", sorted(results["rows"], key=danger), COLUMNS),
        Table("Design rates", inputs["rates"], ("fleet", "rate_mphps", "top_mph"), inputs=True),
        facts("Limits", {name: inputs.get(name) for name in _LIMITS}),
    ]
    for fleet in dict.fromkeys(rate["fleet"] for rate in inputs["rates"] if not rate.get("top_mph")):
        notes.append(f"No top speed is on record for {fleet}, so its tests may not cover its speeds.")
    for campaign in inputs["campaigns"]:
        rates = [rate["rate_mphps"] for rate in inputs["rates"] if rate["fleet"] == campaign["fleet"]]
        design = max(rates, default=None)
        tests = tests_of(campaign)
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
    named = [row | {"rate": f"{row['rate_mphps']:g} mph/s for {row['fleet']}"} for row in results["rows"]]
    return Sheet(WORKING, charts, tables, notes, worst_in_words(named, "rate", "design rates"))
