"""Each expected figure is counted by hand from the records that its test makes."""

import json
from datetime import date, timedelta

import pytest
from django.urls import reverse

from compliance.indicators.definitions import INDICATORS
from compliance.indicators.periods import period_named
from compliance.indicators.report import indicators
from compliance.models import Target
from hazards.models import Control, Hazard, Occurrence
from occupancy.models import Event, LogDay
from records import clock
from records.errors import Refused
from records.history.acts import acting
from tests.assets import make
from tests.compliance import make as claims
from tests.hazards.make import confirm_all, judge, resize
from tests.maintenance import make as tests

pytestmark = pytest.mark.usefixtures("builtin")


def figure(name, period="", line="EX"):
    until = period_named(period) if period else None
    return indicators(line and make.line(line), until=until, only=name, count=1)[0].latest


def occurrence(when, **facts):
    at = make.at(when)
    return Occurrence.objects.create(
        own_line=make.line(), description="Seen", occurred_at=at, discovered_at=at, **facts
    )


def logged(day, circuits, passages):
    return LogDay.objects.create(
        line=circuits[0].line,
        day=day,
        territory="A",
        circuits=len(circuits),
        passages=passages,
        method_version=2,
        logged={str(each.pk): 1 for each in circuits},
    )


def test_a_line_with_no_records_has_no_data_rather_than_a_perfect_score():
    make.circuits("A", "B")
    found = {each.indicator.name: each.figures for each in indicators(make.line())}
    assert [each.value for each in found.pop("occurrences")] == [None] * 7 + [0]
    assert len(found) == 9
    assert {each.status for figures in found.values() for each in figures} == {"no_data"}


def test_an_occurrence_counts_in_its_own_local_month():
    occurrence("2025-03-31 23:30")
    occurrence("2025-04-01 00:10")
    occurrence("2025-06-30")
    periods = ("2025-02", "2025-03", "2025-04", "2025-05", "2025 Q2")
    assert [figure("occurrences", each).value for each in periods] == [None, 1, 1, 0, 2]
    assert len(list(figure("occurrences", "2025 Q2").rows())) == 2


def test_lost_trains_and_coverage_come_from_the_logs():
    a, b, _, _ = make.circuits("A", "B", "C", "D")
    logged(date(2025, 4, 1), [a, b], 30_000)
    logged(date(2025, 4, 2), [a], 19_998)
    kinds = [("los", "high"), ("nrb", "high"), ("arb", "high"), ("los", "low")]
    for hour, (kind, confidence) in enumerate(kinds):
        start = make.at(f"2025-04-01 0{hour}:00")
        Event.objects.create(line=a.line, circuit=a, kind=kind, confidence=confidence, start=start)
    assert figure("lost_trains", "2025-04").value == 4  # 2 in 50,000
    assert figure("lost_trains", "2025-05").value is None
    # 3 of 4 circuits times 30 days.
    assert [figure("log_coverage", f"2025-0{month}").value for month in (3, 4, 5)] == [None, 2.5, 0]
    assert next(figure("log_coverage", "2025-04").rows()).note == "2 of 4 circuits are in a log"


def test_rates_of_lines_are_pooled_and_not_averaged():
    here = make.circuit()
    there = make.circuit(line=make.line("WEST", time_zone="America/Los_Angeles"))
    logged(date(2025, 4, 1), [here], 9_999)
    logged(date(2025, 4, 1), [there], 90_000)
    Event.objects.create(
        line=here.line, circuit=here, kind="los", confidence="high", start=make.at("2025-04-01")
    )
    assert figure("lost_trains", "2025-04", line=None).value == 1


def test_tests_on_time_count_each_due_date(as_role):
    prompt, tardy = make.circuits("A", "B")
    for circuit, second in ((prompt, "2025-04-05"), (tardy, "2025-05-20")):
        tests.adjustment(circuit, "2025-01-09")
        tests.quarterly(circuit, "2025-01-10")
        tests.quarterly(circuit, second)
    as_role("manager").get("/")
    april = figure("tests_on_time", "2025-04")
    # Each adjustment and each January test set a date in April. B missed the second.
    assert (april.amount, april.out_of) == (3, 4)
    assert [row.label for row in april.rows()] == ["B"]


def test_an_unsafe_finding_counts_until_a_confirmed_repair(person):
    block = make.block(length_ft=500)
    judge(block)
    assert (figure("unsafe_findings").value, figure("time_to_repair").value) == (1, None)
    resize(block, 700, person("engineer"))
    judge(block, person("engineer"))
    assert figure("time_to_repair").value is None
    confirm_all()
    assert figure("unsafe_findings").value == 0
    assert figure("time_to_repair").out_of == 1


def test_past_tests_that_were_entered_later_show_no_quarter_as_free_of_unsafe_findings():
    sound, failed = make.circuits("A", "B")
    tests.adjustment(sound, "2025-01-09")
    assert [figure("unsafe_findings", each).value for each in ("2025 Q1", "")] == [None, 0]
    tests.adjustment(failed, "2025-05-09", shunt_mid="fail")
    assert [figure("unsafe_findings", each).value for each in ("2025 Q1", "2025 Q2", "")] == [None, 1, 1]


def test_time_to_repair_runs_from_the_failed_test_to_the_pass(person):
    circuit = make.circuit()
    tests.adjustment(circuit, "2025-01-09")
    now = clock.now()
    tests.quarterly(circuit, (now - timedelta(hours=60)).isoformat(), shunt_mid="fail")
    tests.signed(person("maintainer"), circuit, "TC-ADJUST", now.isoformat(), **tests.GOOD)
    assert figure("time_to_repair").value == pytest.approx(2.5, abs=0.01)


def test_quick_repairs_are_not_on_target_while_an_older_failure_waits(person):
    now = clock.now()
    quick, slow = make.circuit(), make.circuit()
    for circuit in (quick, slow):
        tests.adjustment(circuit, "2025-01-09")
    Target.objects.create(indicator="time_to_repair", value=3, starts=date(2025, 1, 1))
    tests.quarterly(quick, (now - timedelta(hours=12)).isoformat(), shunt_mid="fail")
    tests.signed(person("maintainer"), quick, "TC-ADJUST", now.isoformat(), **tests.GOOD)
    tests.quarterly(slow, (now - timedelta(days=5)).isoformat(), shunt_mid="fail")
    assert figure("time_to_repair").status == "unproven"
    Target.objects.create(indicator="time_to_repair", value=6, starts=date(2025, 1, 2))
    assert figure("time_to_repair").status == "on_target"


def test_no_lost_trains_is_not_on_target_until_logs_cover_half_of_the_period():
    circuits = make.circuits("A", "B")
    Target.objects.create(indicator="lost_trains", value=0, starts=date(2025, 1, 1))
    for day in range(1, 15):
        logged(date(2025, 4, day), circuits, 100)
    april = figure("lost_trains", "2025-04")
    assert (april.value, april.status) == (0, "unproven") and "less than half" in april.working
    logged(date(2025, 4, 15), circuits, 100)
    assert figure("lost_trains", "2025-04").status == "on_target"


def test_a_target_set_in_the_evening_starts_on_the_railroads_day(as_role):
    make.line(time_zone="America/Chicago")
    client = as_role("manager")
    with clock.as_of(make.at("2025-04-01 22:00")):
        assert 'value="2025-04-01"' in client.get("/targets/add/").text


def test_open_risk_counts_the_grave_and_the_unrated_from_when_they_were_reported():
    ratings = [("1", "A", 1), ("4", "E", 1), ("", "", 3)]
    for n, (severity, probability, month) in enumerate(ratings):
        Hazard.objects.create(
            line=make.line(),
            code=f"H-{n}",
            title="Risk",
            severity=severity,
            probability=probability,
            reported_on=date(2025, month, 15),
        )
    assert [figure("open_risk", each).value for each in ("2024-12", "2025-02", "2025-03")] == [None, 1, 2]


def test_an_action_is_overdue_from_the_day_after_its_date_until_it_is_verified():
    hazard = Hazard.objects.create(line=make.line(), code="H-1", title="Risk")
    Control.objects.create(
        hazard=hazard, title="Fix", precedence=1, due=date(2025, 3, 31), verified_at=make.at("2025-05-02")
    )
    months = ("2025-02", "2025-03", "2025-04", "2025-05")
    assert [figure("overdue_actions", each).value for each in months] == [None, 1, 1, 0]
    Control.objects.create(hazard=hazard, title="Today", precedence=1, due=clock.today(hazard.zone))
    assert figure("overdue_actions").value == 0
    assert "due 2025-03-31" in next(figure("overdue_actions", "2025-04").rows()).note


def test_a_report_that_was_never_sent_is_not_on_time():
    make.line(regime="FRA")
    facts = {"signal_failure": True, "accident": False, "activation_failure": False, "impact": False}
    facts["processor_based"] = False
    sent, _ = occurrence("2025-04-01", **facts), occurrence("2025-04-02", **facts)
    sent.reports.create(citation="233.7", sent_at=make.at("2025-04-03"), recipient="FRA")
    april = figure("reports_on_time", "2025-04")
    assert [row.note for row in april.rows()] == ["233.7: overdue", "233.7: sent on time"]
    assert april.value == 50


def test_a_bare_claim_is_not_a_requirement_met():
    claims.claim()
    now = figure("requirements_met")
    assert now.value == 0 and now.out_of > 1
    assert figure("requirements_met", "2025 Q1").value is None


def test_a_target_judges_from_its_start_and_is_scaled_to_the_quarter():
    for day in ("2025-01-10", "2025-01-11", "2025-04-10", "2025-04-11"):
        occurrence(day)
    Target.objects.create(indicator="occurrences", line=make.line(), value=1, starts=date(2025, 4, 1))
    judged = [figure("occurrences", each) for each in ("2025-01", "2025-04", "2025 Q2")]
    assert [(each.target, each.status) for each in judged] == [
        (None, "no_target"),
        (1, "off_target"),
        (3, "on_target"),
    ]


def test_the_agencys_allowance_is_not_each_lines():
    for name in ("occurrences", "tests_on_time"):
        Target.objects.create(indicator=name, value=90, starts=date(2025, 1, 1))
    assert figure("occurrences", "2025-04").target is None
    assert figure("occurrences", "2025-04", line=None).target == 90
    assert (figure("tests_on_time").target, figure("tests_on_time").status) == (90, "no_data")


def test_a_quarter_that_has_just_begun_is_not_called_better():
    occurrence("2025-01-10")
    with clock.as_of(date(2025, 4, 2)):
        assert indicators(make.line(), only="occurrences")[0].trend == ""
    with clock.as_of(date(2025, 6, 30)):
        assert indicators(make.line(), only="occurrences")[0].trend == "better"


def test_rounding_never_shows_a_perfect_figure():
    assert INDICATORS["tests_on_time"].number(99.99) == "99.9%"
    assert INDICATORS["lost_trains"].number(0.004) == "0.1"


def test_a_period_that_has_not_begun_is_refused():
    with pytest.raises(Refused, match="has not begun"):
        figure("occurrences", f"{clock.today() + timedelta(70):%Y-%m}")


def test_the_page_the_api_and_the_export_agree(as_role):
    with acting(None):
        seen = occurrence(f"{clock.today(make.line().zone)}")
    client = as_role("auditor")
    answer = client.get(reverse("api-indicators"), {"line": "EX", "by": "month"}).json()
    latest = {each["indicator"]: each["figures"][-1] for each in answer}
    assert (latest["occurrences"]["value"], latest["lost_trains"]["value"]) == (1, None)
    assert seen.get_absolute_url() in client.get(latest["occurrences"]["url"]).text
    assert "No log shows a passage." in client.get(reverse("indicators")).text
    exported = client.get("/api/v1/tables/indicators/export.json", {"line": "EX"})
    rows = {(row["indicator"], row["period"]): row["value"] for row in json.loads(exported.getvalue())}
    period = latest["occurrences"]["period"]
    assert (rows["occurrences", period], rows["lost_trains", period]) == (1, None)


@pytest.mark.parametrize("query", [{"by": "week"}, {"period": "2025-13"}, {"line": "none"}, {"page": "0"}])
def test_a_bad_question_is_refused(as_role, query):
    for name in ("indicators", "api-indicators"):
        assert as_role("auditor").get(reverse(name), query).status_code == 400


def test_a_percentage_target_cannot_pass_100(as_role):
    body = {"indicator": "tests_on_time", "value": 101, "starts": "2025-01-01"}
    url, client = reverse("api-targets-list"), as_role("manager")
    assert "over 100" in client.post(url, body, "application/json").text
    assert client.post(url, body | {"value": 95}, "application/json").status_code == 201
    assert "Another target" in client.post(url, body | {"value": 90}, "application/json").text
