import re
from datetime import date, timedelta

import pytest

from assets.models import Line, Observation, Specification
from hazards.models.malfunctions import Malfunction
from knowledge.exposure.screening import SCREENS, screen, screen_all
from knowledge.library import modes
from knowledge.models import FailureMode
from maintenance.judging.catalog import Catalog
from maintenance.models import PeriodicTest
from occupancy.models import LogDay, Traffic
from records import clock
from records.history.acts import acting
from tests.assets import make
from tests.maintenance import make as tested

pytestmark = pytest.mark.usefixtures("builtin")


def leads(code, line=None):
    """The reasons for each subject, exposed and then unjudged."""
    found = ({}, {})
    for lead in screen(modes.in_force().get(code=code), line or make.line()):
        side = found[not lead.exposed]
        side[str(lead.subject)] = f"{side.get(str(lead.subject), '')} {lead.reason}".strip()
    return found


def test_a_line_with_no_records_is_never_screened_as_clean():
    assert [mode.code for mode, found in screen_all(make.line()) if not found] == []


def test_grs_modules_are_exposed_until_tested_and_again_after_a_change():
    grs, other, _ = make.circuits("GRS", "OTHER", "BARE")
    make.equip(grs, "GRS")
    make.equip(other, "Acme")
    exposed, unjudged = leads("parasitic-oscillation")
    assert (list(exposed), list(unjudged)) == (["GRS"], ["BARE", "OTHER"])
    tested.performed(grs, "TC-OSCILLATION", "2026-01-05", oscillation_type="1")
    assert leads("parasitic-oscillation")[0] == {}
    make.setting(grs, "power_pct", "60", "2026-02-01")
    assert "since its change on 2026-02-01" in leads("parasitic-oscillation")[0]["GRS"]


def test_a_rise_of_power_is_a_lead_from_its_day_and_a_fall_is_none():
    raised, lowered, _ = make.circuits("UP", "DOWN", "BARE")
    make.installation(raised, "rx_bond", installed="2026-03-01")
    for circuit, before, after in ((raised, "30", "60"), (lowered, "60", "30")):
        make.setting(circuit, "power_pct", before, None, "2026-03-02")
        make.setting(circuit, "power_pct", after, "2026-03-02")
    reason = (
        "Its power was raised from 30% to 60% on 2026-03-02, "
        "after a bond change on 2026-03-01. It is now 60%."
    )
    assert leads("power-raised") == ({"UP": reason}, {"BARE": "Its power level is not in the register."})
    with clock.as_of(date(2026, 3, 1)):
        assert leads("power-raised")[0] == {}


def test_work_with_no_shunt_test_since_and_a_test_without_the_middle_are_leads():
    circuit = make.circuit("A")
    tested.adjustment(circuit, "2026-01-05")
    assert leads("never-reporting-block")[0] == leads("shunt-test-misses")[0] == {}
    make.installation(circuit, "rx_bond", installed="2026-03-01")
    assert "no shunt test is on record since" in leads("never-reporting-block")[0]["A"]
    assert "no test since has a cab signal reading" in leads("cab-levels-not-reset")[0]["A"]
    tested.performed(circuit, "TC-QUARTERLY", "2026-03-02", shunt_tx="pass", shunt_rx="pass")
    assert "no shunt in the middle" in leads("shunt-test-misses")[0]["A"]


def test_readings_that_keep_falling_are_a_lead():
    circuit, _ = make.circuits("A", "B")
    for day, volts in (("2026-01-05", "2.0"), ("2026-04-05", "1.7"), ("2026-07-05", "1.4")):
        tested.adjustment(circuit, day, receiver_v=volts)
    exposed, unjudged = leads("bond-decay")
    assert "fallen at each test" in exposed["A"] and list(unjudged) == ["B"]


@pytest.mark.parametrize(("stated", "side"), [("no", 0), ("No", 0), ("perhaps", 1), (None, 1)])
def test_brake_assurance_is_assumed_neither_way(stated, side):
    fleet = make.fleet("F")
    if stated:
        make.setting(fleet, "brake_assurance", stated)
    assert list(leads("no-brake-assurance")[side]) == ["F"]


def test_the_demo(demo_database, as_role):
    lines = {line.code: line for line in Line.objects.all()}
    assert (
        "from 30% to 60% on 2007-12-18, after a bond change"
        in leads("power-raised", lines["WMATA"])[0]["B1-245"]
    )
    assert "at 15 mph is 7.5 s, against 3.2 s specified" in leads("timer-extension", lines["NHSL"])[0]["N-5"]
    assert "No brake test on wet rail" in leads("low-adhesion", lines["NHSL"])[0]["N-5"]
    assert "No brake test on wet rail" not in str(leads("low-adhesion", lines["BART"]))
    assert "No occupancy log" in leads("loss-of-shunt", lines["WMATA"])[0]["B2-304"]
    assert "Logs show a loss of shunt" in leads("loss-of-shunt", lines["DEMO"])[0]["D1-160"]
    assert "Parasitic oscillation" in leads("parasitic-oscillation", lines["WMATA"])[0]["B2-304"]
    assert leads("low-adhesion", lines["DEMO"]) == ({}, {})
    client = as_role("auditor")
    for code in lines:
        assert client.get(f"/exposure/?line={code}").status_code == 200
    (answer,) = client.get("/api/v1/exposure/?line=WMATA&mode=parasitic-oscillation").json()
    hazard = client.get(f"/hazards/{answer['hazards'][0]}/").text
    assert "heat sinks" in hazard and "1,482 circuits" in hazard
    case = client.get(client.get("/api/v1/search/ranked/?q=Fort+Totten+2009").json()[0]["url"]).text
    assert lines["WMATA"].assets.get(code="B2-304").get_absolute_url() in case


def test_a_rise_of_power_that_only_tests_show_is_a_lead():
    between, above, steady = make.circuits("BETWEEN", "ABOVE", "STEADY")
    for circuit, levels in ((between, (30, 60)), (above, (60, 60)), (steady, (30, 30))):
        make.setting(circuit, "power_pct", "30")
        for day, level in zip(("2026-01-05", "2026-04-05"), levels, strict=True):
            tested.adjustment(circuit, day, power_pct=level)
    assert leads("power-raised")[0] == {
        "ABOVE": "A test found its power at 60% on 2026-04-05, and the register has 30%.",
        "BETWEEN": "Tests found its power at 30% on 2026-01-05, and at 60% on 2026-04-05.",
    }


def test_a_fall_that_is_not_steady_is_a_lead():
    sunken, steady = make.circuits("A", "B")
    for month, volts in enumerate(("2.5", "2.1", "2.15", "1.7", "1.75"), 1):
        tested.adjustment(sunken, f"2026-0{month}-05", receiver_v=volts)
        tested.adjustment(steady, f"2026-0{month}-05", receiver_v="2.5")
    exposed, unjudged = leads("bond-decay")
    assert exposed == {"A": "Its receiver level was 2.5 V on 2026-01-05, and 1.75 V on 2026-05-05."}
    assert list(unjudged) == ["B"]
    tested.adjustment(steady, "2026-06-05", receiver_v="2.5")
    assert leads("bond-decay")[1] == {}


def test_bonds_with_no_date_are_not_passed_over():
    make.equip(make.circuit("A"))
    assert "when its bonds were put in" in leads("cab-levels-not-reset")[1]["A"]


def test_what_was_observed_is_a_lead_for_the_mode_that_it_names():
    circuit = make.circuit("A")
    with acting(None):
        Observation.objects.create(asset=circuit, title="Oscillation seen on the scope")
    assert leads("parasitic-oscillation")[0] == {"A": "“Oscillation seen on the scope” was observed."}
    assert leads("corrugated-rail")[0] == {}


def test_an_oscillation_test_clears_a_circuit_only_if_it_has_a_result_and_found_no_bursts():
    blank, bursting, clean = make.circuits("BLANK", "BURSTING", "CLEAN")
    for circuit in (blank, bursting, clean):
        make.equip(circuit, "GRS")
    with_readings(blank, "TC-OSCILLATION", {})
    with_readings(bursting, "TC-OSCILLATION", {"oscillation_type": "3"})
    with_readings(clean, "TC-OSCILLATION", {"oscillation_type": "2"})
    exposed, unjudged = leads("parasitic-oscillation")
    assert (list(exposed), unjudged) == (["BLANK", "BURSTING"], {})


def with_readings(circuit, procedure, readings):
    """A test of 2026-04-01, with readings that only an agency's own procedure might have."""
    with acting(None):
        PeriodicTest.objects.create(
            asset=circuit,
            procedure=procedure,
            judged_by=Catalog().current[procedure],
            performed=make.at("2026-04-01"),
            readings=readings,
        )


def test_only_a_cab_reading_that_did_not_fail_counts_after_a_bond_change():
    readings = {"CABLE": {"cable_ohms": "9"}, "FAILED": {"cab_level": "fail"}, "READ": {"rx_cab_ma": "250"}}
    for code, found in readings.items():
        circuit = make.circuit(code)
        make.installation(circuit, "rx_bond", installed="2026-03-01")
        with_readings(circuit, "236.56", found)
    assert list(leads("cab-levels-not-reset")[0]) == ["CABLE", "FAILED"]


def test_a_power_level_that_cannot_be_compared_is_not_passed_over():
    lone, worded = make.circuits("LONE", "WORDED")
    make.setting(lone, "power_pct", "60")
    make.setting(worded, "power_pct", "30", None, "2026-03-02")
    make.setting(worded, "power_pct", "high", "2026-03-02")
    exposed, unjudged = leads("power-raised")
    assert (exposed, list(unjudged)) == ({}, ["LONE", "WORDED"])


def test_a_timer_that_is_as_specified_but_never_measured_is_not_passed_over():
    fleet = make.fleet("F")
    make.setting(fleet, "response_s", "3")
    with acting(None):
        Specification.objects.create(asset=fleet, name="response_s", value=3)
        Specification.objects.create(asset=fleet, name="recognition_s", value=3.2)
    assert leads("timer-extension")[1] == {
        "F": "The register gives no number for its recognition time. "
        "Its response time has never been measured."
    }


def test_days_with_no_train_count_toward_how_little_a_circuit_is_used():
    siding, today = make.circuit("SIDING"), clock.now(make.line().zone).date()
    with acting(None):
        days = [
            LogDay.objects.create(
                line=siding.line,
                day=today - timedelta(back),
                territory="A",
                circuits=1,
                passages=0,
                method_version=1,
            )
            for back in range(4)
        ]
        Traffic.objects.create(run=days[0], circuit=siding, day=today, passages=4, slots=b"")
    assert "only 1 a day" in leads("poor-shunting")[0]["SIDING"]


def test_a_circuit_that_no_block_covers_is_not_judged():
    make.circuits("IN", "OUT")
    make.block("B", train="IN")
    assert list(leads("insufficient-braking-distance")[1]) == ["EX", "OUT"]


def test_a_crossing_that_has_malfunctioned_within_a_year_is_a_lead():
    for code, days in (("OLD", 366), ("RECENT", 364)):
        crossing = make.asset("crossing", code)
        with acting(None):
            received = clock.now(crossing.zone) - timedelta(days)
            Malfunction.objects.create(crossing=crossing, kind="false_activation", received_at=received)
    exposed = leads("crossing-warning")[0]
    assert [code for code, reason in exposed.items() if "False activation" in reason] == ["RECENT"]


def test_a_lesson_that_borrows_a_screen_still_shows_the_findings_that_it_names():
    circuit = make.circuit("A")
    with acting(None):
        make.installation(circuit, "tx_bond", "GRS")
        make.installation(circuit, "rx_bond", "Acme")
    lesson = FailureMode(screen="corrugated-rail", findings="mixed")
    assert [lead.subject for lead in screen(lesson, circuit.line) if lead.exposed] == [circuit]


def test_the_overview_does_not_count_a_whole_line_as_one_asset(as_role):
    make.line()
    page = as_role("auditor").get("/exposure/").text
    assert len(re.findall(r">\s*The line\s*<", page)) == len(SCREENS)
