"""Periodic tests, settings and timers give no clean status that the records do not support."""

from datetime import date, timedelta

import pytest
import time_machine
from django.utils import timezone

from assets.conditions import condition_of
from assets.models import Installation, Modification, Setting, Specification, Unit
from assets.replacing import replace, withdraw
from assets.settings import change_setting
from assets.timers import measured_timers
from hazards.models import Finding
from hazards.models.clearances import Clearance
from maintenance import rules
from maintenance.due.on_time import deadlines
from maintenance.due.on_time_report import Report
from maintenance.due.statuses import due_for
from maintenance.entry.recording import correct
from maintenance.judging.catalog import Catalog
from maintenance.models import Assignment, DueIndex, Instrument
from records.errors import Forbidden
from records.history.acts import acting, catch_up
from tests.assets import make
from tests.maintenance.make import GOOD, adjustment, finding, judgement, performed, quarterly, row, signed

ONBOARD = {"result": "pass", "continuous_ohm": 5_000_000}
MODULE = dict.fromkeys(("transmit_level", "carrier", "code_rate", "sensitivity"), "pass")
MODULE |= {"transmit_v": 50, "filter_centre_pct": 10, "filter_edge_pct": 90}


def ago(days, at=""):
    return f"{timezone.now().astimezone(make.line().zone).date() - timedelta(days)} {at}".strip()


@pytest.fixture
def circuit(builtin):
    with acting(None, "Test"):
        return make.circuit("A")


@pytest.fixture
def tester(person):
    return person("maintainer")


@pytest.fixture
def timer(builtin):
    with acting(None, "Test"):
        timer = make.asset("timer")
        make.setting(timer, "delay_s", 3.2)
        Specification.objects.create(asset=timer, name="delay_s", value=3.2)
    return timer


def missed(asset):
    return [
        (str(each.due), each.days_late) for each in deadlines(due_for([asset]), Catalog()) if each.days_late
    ]


def reported(afresh=False):
    """The due dates of the last four quarters, and how many were met."""
    (_, whole), *_ = Report(make.line(), None, None, 1, afresh).rates()
    return sum(rate.deadlines for rate in whole), sum(rate.on_time for rate in whole)


def test_case_03_only_a_test_that_holds_the_failed_reading_clears_it(builtin, tester):
    car = make.car()
    signed(tester, car, "236.588", ago(3), **ONBOARD, brake_delay_s=12)
    signed(tester, car, "236.588", ago(2), **ONBOARD)
    assert (row(car, "236.588").status, finding("test_failed", car)) == ("failed", "open")
    assert "does not hold the reading that failed" in row(car, "236.588").reason
    signed(tester, car, "236.588", ago(1), **ONBOARD, brake_delay_s=5)
    assert (row(car, "236.588").status, finding("test_failed", car)) == ("ok", "closed")
    assert not Clearance.objects.exists()


def test_case_03_another_optional_check_does_not_stand_in_for_the_failed_one(circuit):
    performed(circuit, "236.56", ago(3), shunt_detected="pass", shunt_fouling="fail")
    performed(circuit, "236.56", ago(2), shunt_detected="pass")
    assert row(circuit, "236.56").status == "failed"


def test_case_03_oscillation_that_is_gone_needs_no_amplitude(circuit):
    performed(circuit, "TC-OSCILLATION", ago(3), oscillation_type=4, receiver_mv=800)
    performed(circuit, "TC-OSCILLATION", ago(2), oscillation_type=1)
    assert row(circuit, "TC-OSCILLATION").status == "ok"


def test_case_06_a_never_tested_asset_is_a_finding_and_late_after_its_grace(circuit, tester):
    with time_machine.travel(timezone.now() + timedelta(29)):
        catch_up()
        assert (finding("never_tested", circuit), missed(circuit)) == (None, [])
        assert str(condition_of(circuit)) == "unknown"
    with time_machine.travel(timezone.now() + timedelta(32)):
        catch_up()
        assert (finding("never_tested", circuit), reported(), reported(True)) == ("open", (1, 0), (1, 0))
        signed(tester, circuit, "TC-ADJUST", **GOOD)
        assert (finding("never_tested", circuit), reported()) == ("closed", (1, 0))


def test_case_06_a_test_that_did_not_pass_starts_the_grace(circuit):
    quarterly(circuit, ago(100))
    assert (finding("never_tested", circuit), missed(circuit)) == ("open", [(ago(70), 70)])


def test_case_06_a_line_of_published_facts_owes_no_first_test(builtin):
    with acting(None, "Test"):
        theirs = make.circuit(line=make.line("PUB", origin="published"))
    with time_machine.travel(timezone.now() + timedelta(60)):
        catch_up()
        assert (finding("never_tested", theirs), missed(theirs)) == (None, [])


@pytest.mark.parametrize("trouble", ["failure", "bond"])
def test_case_06_passes_meet_no_date_while_a_failure_or_a_retest_waits(circuit, trouble):
    with time_machine.travel(make.at("2025-12-01")):
        adjustment(circuit, "2025-01-01")
        with acting(None, "Test"):
            if trouble == "bond":
                make.installation(circuit, installed="2025-01-20")
            else:
                quarterly(circuit, "2025-01-20", shunt_mid="fail")
        for day in "2025-03-25", "2025-06-20", "2025-09-15":
            quarterly(circuit, day)
        assert [due for due, _ in missed(circuit)] == ["2025-01-27", "2025-04-01", "2025-06-25", "2025-09-20"]
        assert reported() == reported(True) == (4, 0)
        assert finding("retest_overdue" if trouble == "bond" else "test_failed", circuit) == "open"


@pytest.mark.parametrize(("days", "status"), [(7, None), (8, "open")])
def test_case_06_an_unadjusted_circuit_is_a_finding_after_its_grace(circuit, days, status):
    adjustment(circuit, ago(20))
    with acting(None, "Test"):
        make.installation(circuit, installed=ago(days))
    assert (finding("retest_overdue", circuit), str(condition_of(circuit))) == (status, "attention")


def test_case_06_a_failure_that_is_mended_in_time_moves_no_rate(circuit):
    adjustment(circuit, ago(40))
    quarterly(circuit, ago(20), shunt_mid="fail")
    adjustment(circuit, ago(19))
    assert [each.days_late for each in deadlines(due_for([circuit]), Catalog())] == [0]


@pytest.mark.parametrize("set_s", [3.2, 7.5])
def test_case_09_a_measured_timer_outranks_its_setting(timer, set_s):
    test = performed(timer, "236.109", ago(3), set_s=set_s, measured_s=7.5)
    assert judgement(test).verdict == "incomplete"
    assert "the register has 3.2 s" in judgement(test).reason
    assert (finding("timer_extension", timer), str(condition_of(timer))) == ("open", "unsafe")
    assert Finding.objects.get(rule="timer_extension").evidence.size == pytest.approx(4.3)
    assert measured_timers([timer]) == {timer.pk: {"delay_s": 7.5}}


def test_case_09_only_a_later_passing_measurement_shortens_it(timer, tester):
    signed(tester, timer, "236.109", ago(3), set_s=3.2, measured_s=7.5)
    with acting(tester, "Typed") as act:
        change_setting(act, timer, "delay_s", "3", make.at(ago(2)))
    performed(timer, "236.109", ago(1), set_s=3, measured_s=3)
    assert finding("timer_extension", timer) == "open"
    signed(tester, timer, "236.109", set_s=3, measured_s=3.1)
    assert (finding("timer_extension", timer), row(timer, "236.109").status) == ("closed", "ok")


@pytest.mark.parametrize(("seconds", "status"), [(3.52, None), (3.53, "open")])
def test_case_09_a_timer_may_measure_a_tenth_over(timer, seconds, status):
    performed(timer, "236.109", ago(3), set_s=3.2, measured_s=seconds)
    assert finding("timer_extension", timer) == status


def test_case_09_a_timer_with_no_setting_is_held_to_its_specification(builtin):
    timer = make.asset("timer")
    Specification.objects.create(asset=timer, name="release_s", value=3.2)
    performed(timer, "236.109", ago(3), set_s=3.2, measured_s=7.5)
    assert finding("timer_extension", timer) == "open"


def test_case_09_a_cars_own_timer_is_held_to_its_fleets_specification(builtin):
    with acting(None, "Test"):
        car = make.car(fleet=make.fleet())
        make.setting(car, "response_s", 9)
    with acting(None, "Test"):
        Specification.objects.create(asset=car.fleet, name="response_s", value=2.7)
    assert finding("timer_extension", car) == "open"


def test_case_13_a_circuit_signed_as_left_out_of_service_is_so(circuit, tester):
    signed(tester, circuit, "TC-ADJUST", ago(2, "10:00"), **GOOD, condition_left="Left out of service")
    assert (row(circuit).status, str(condition_of(circuit))) == ("out_of_service", "out_of_service")
    signed(tester, circuit, "TC-ADJUST", ago(3, "10:00"), **GOOD, condition_left="In service")
    assert row(circuit).status == "out_of_service"
    signed(tester, circuit, "TC-ADJUST", **GOOD, condition_left="Was out of service, now back in service")
    assert row(circuit).status == "ok"


def test_case_13_the_trackside_list_carries_the_condition(timer, as_role):
    performed(timer, "236.109", ago(3), set_s=3.2, measured_s=7.5)
    (asset,) = as_role("maintainer").get("/due/offline/").context["work"]["assets"]
    assert (asset["condition"], "measured at 7.5 s" in asset["reasons"][0]) == ("Unsafe", True)


OVERWRITES = {
    "setting": lambda: Setting.objects.filter(name="gain").update(value="high"),
    "setting retired": lambda: Setting.objects.filter(name="gain").update(retired=True),
    "unit": lambda: Installation.objects.update(unit=make.unit(serial="B2")),
    "serial": lambda: Unit.objects.update(serial="B2"),
    "maker": lambda: Unit.objects.update(manufacturer=make.manufacturer("Other")),
}


@pytest.mark.parametrize(("correction", "status"), [(False, "retest_required"), (True, "ok")])
@pytest.mark.parametrize("edit", OVERWRITES)
def test_case_14_an_overwritten_row_is_a_change_made_now_unless_it_is_a_correction(
    circuit, edit, correction, status
):
    make.setting(circuit, "gain", "low")
    make.installation(circuit, unit=make.unit(serial="B1"), installed="2020-01-01")
    adjustment(circuit, ago(5))
    with acting(None, "Edit") as act:
        act.correction = correction
        OVERWRITES[edit]()
    assert row(circuit).status == status


@pytest.mark.parametrize(("correction", "status"), [(False, "retest_required"), (True, "ok")])
def test_case_14_the_api_asks_the_same(circuit, as_role, correction, status):
    setting = make.setting(circuit, "gain", "low")
    adjustment(circuit, ago(5))
    body = {"value": "high", "version": 1, "why": "Edit", "correction": correction}
    assert (
        as_role("engineer").patch(f"/api/v1/settings/{setting.pk}/", body, "application/json").status_code
        == 200
    )
    assert row(circuit).status == status


def test_case_14_a_withdrawn_replacement_or_a_filled_blank_is_no_change(circuit, tester):
    make.installation(circuit)
    adjustment(circuit, ago(5))
    with acting(tester, "Replace") as act:
        replace(act, circuit, "tx_bond", make.unit(), make.at(ago(1)))
    with acting(tester, "It never happened") as act:
        withdraw(act, Installation.objects.get(installed__isnull=False))
    with acting(tester, "Read off the plate"):
        Unit.objects.update(model="M-1")
    assert (row(circuit).status, Modification.objects.count()) == ("ok", 0)


def test_case_14_an_adjustment_at_another_power_than_the_registers_does_not_pass(circuit):
    make.setting(circuit, "power_pct", 60)
    assert judgement(adjustment(circuit, ago(5))).verdict == "incomplete"
    assert (row(circuit).status, "the register has 60 %" in row(circuit).reason) == ("never_tested", True)
    adjustment(circuit, ago(4), power_pct=60)
    assert row(circuit).status == "ok"
    adjustment(circuit, ago(3))
    assert row(circuit).status == "retest_required"


@pytest.mark.parametrize(
    ("procedure", "readings"),
    [
        ("TC-OSCILLATION", {"oscillation_type": 1}),
        ("TC-MODULE", MODULE),
        ("236.56", {"shunt_detected": "pass"}),
    ],
)
@pytest.mark.parametrize("change", ["power", "transmitter"])
def test_case_15_a_pass_does_not_survive_a_change(circuit, procedure, readings, change):
    performed(circuit, procedure, ago(5), **readings)
    if change == "power":
        make.setting(circuit, "power_pct", 60, ago(2))
    else:
        make.installation(circuit, "tx_module", installed=ago(2))
    assert row(circuit, procedure).status == "retest_required"


def test_case_15_the_finding_that_a_pass_closed_reopens(circuit):
    performed(circuit, "TC-OSCILLATION", ago(6), oscillation_type=4, receiver_mv=800)
    performed(circuit, "TC-OSCILLATION", ago(5), oscillation_type=1)
    assert finding("test_failed", circuit) == "closed"
    with acting(None, "Test"):
        make.setting(circuit, "power_pct", 60, ago(2))
    adjustment(circuit, ago(1), power_pct=60)
    assert finding("test_failed", circuit) == "open"


def test_case_15_a_fleets_change_reaches_its_cars(builtin):
    car = make.car(fleet=make.fleet())
    performed(car, "236.588", ago(5), **ONBOARD)
    with acting(None, "Test"):
        make.setting(car.fleet, "response_s", 9, ago(2))
    assert DueIndex.objects.get(procedure="236.588").summary["reason"].startswith("Response time changed")


def test_case_16_a_transcribed_pass_needs_a_tester_and_a_clearance_to_end_a_signed_failure(circuit, tester):
    signed(tester, circuit, "TC-ADJUST", ago(5), **GOOD | {"shunt_mid": "fail"})
    adjustment(circuit, ago(4))
    assert (finding("test_failed", circuit), "names no tester" in row(circuit).reason) == ("open", True)
    adjustment(circuit, ago(3), tester="A tester")
    assert (finding("test_failed", circuit), Clearance.objects.get().status) == ("closed", "waiting")


def test_case_16_an_adjustment_dated_before_a_signed_failure_does_not_undo_it(circuit, tester):
    adjustment(circuit, ago(60))
    failure = signed(tester, circuit, "TC-QUARTERLY", ago(2), **GOOD | {"receiver_v": "3.4"})
    adjustment(circuit, ago(40), receiver_v="3.4", tester="A tester")
    assert (judgement(failure).verdict, finding("test_failed", circuit)) == ("fail", "open")


def test_case_16_a_corrected_date_leaves_the_test_late_until_it_is_confirmed(circuit, tester):
    adjustment(circuit, ago(300))
    late = signed(tester, circuit, "TC-QUARTERLY", ago(10), **GOOD)
    before = missed(circuit)
    with acting(tester, "Wrong date", signed=True) as act:
        correct(act, late, make.at(ago(215)), GOOD)
    assert Clearance.objects.get().status == "waiting"
    assert before[0] in missed(circuit)
    assert reported() == reported(True) == (2, 0)


def test_case_16_an_instrument_out_of_calibration_passes_nothing(circuit, tester):
    lapsed = Instrument.objects.create(code="DVM", calibrated_until=date(2015, 1, 1))
    failure = signed(tester, circuit, "TC-ADJUST", ago(5), **GOOD | {"shunt_mid": "fail"}, instrument=lapsed)
    retest = signed(tester, circuit, "TC-ADJUST", ago(4), **GOOD, instrument=lapsed)
    assert [judgement(test).verdict for test in (failure, retest)] == ["fail", "incomplete"]
    assert finding("test_failed", circuit) == "open"
    with pytest.raises(Forbidden), acting(tester, "No meter", signed=True) as act:
        correct(act, retest, retest.performed, retest.readings, instrument=None)


def test_case_18_a_back_dated_outage_excuses_nothing_until_it_is_confirmed(circuit, tester):
    adjustment(circuit, ago(300))
    quarterly(circuit, ago(10))
    before = missed(circuit)
    with acting(tester, "It was out"):
        make.setting(circuit, "in_service", "no", ago(250), ago(5))
    assert (missed(circuit), reported(), reported(True)) == (before, (1, 0), (1, 0))
    assert [gap.days_late for gap in Report(make.line(), None, None, 1, False).gaps()[0]] == [before[0][1]]
    assert str(condition_of(circuit)) == "attention"
    Clearance.objects.update(status="confirmed")
    assert (missed(circuit), reported()) == ([], (1, 1))


def test_case_18_going_out_of_service_ends_no_failure_and_no_lateness_unseen(circuit, tester):
    adjustment(circuit, ago(300))
    quarterly(circuit, ago(200), shunt_mid="fail")
    with acting(tester, "Out") as act:
        change_setting(act, circuit, "in_service", "no", timezone.now())
    assert (finding("test_failed", circuit), Clearance.objects.get().status) == ("open", "waiting")
    assert "Failed test" in condition_of(circuit).in_words


@pytest.mark.parametrize(
    ("adjusted", "changed", "status"),
    [
        ("08:00", "", "retest_required"),
        ("", "08:00", "retest_required"),
        ("", "", "retest_required"),
        ("08:00", "08:00", "retest_required"),
        ("08:01", "08:00", "ok"),
    ],
)
def test_case_20_a_change_on_the_day_of_an_adjustment(circuit, adjusted, changed, status):
    make.installation(circuit, installed=ago(3, changed))
    adjustment(circuit, ago(3, adjusted))
    assert row(circuit).status == status


@pytest.mark.parametrize(("power", "status"), [(60, "ok"), (30, "retest_required")])
def test_case_20_the_power_that_it_read_settles_the_order(circuit, power, status):
    make.setting(circuit, "power_pct", 30, None, ago(3))
    make.setting(circuit, "power_pct", 60, ago(3))
    adjustment(circuit, ago(3), power_pct=power)
    assert row(circuit).status == status


@pytest.mark.parametrize("fault", [{"shunt_mid": "fail"}, {"receiver_v": "5"}])
@pytest.mark.parametrize("at", ["", "09:00"])
@pytest.mark.parametrize("order", [1, -1])
def test_case_20_the_order_of_rows_clears_no_failure(circuit, order, at, fault):
    adjustment(circuit, ago(30))
    for enter, readings in [(quarterly, fault), (adjustment, {"receiver_v": fault.get("receiver_v", 4)})][
        ::order
    ]:
        enter(circuit, ago(3, at), **readings)
    assert row(circuit).status == "failed"


def test_case_22_a_timer_change_dated_ahead_is_found_with_no_scheduler(builtin, as_role):
    with acting(None, "Test"):
        fleet = make.fleet()
        Specification.objects.create(asset=fleet, name="response_s", value=3.2)
        make.setting(fleet, "response_s", 3.2, None, ago(-5))
        make.setting(fleet, "response_s", 7.5, ago(-5))
    assert finding("timer_extension", fleet) is None
    with time_machine.travel(timezone.now() + timedelta(40)):
        (found,) = as_role("auditor").get("/api/v1/findings/").json()["results"]
    assert (found["rule"], found["status"]) == ("timer_extension", "open")


@pytest.mark.django_db(transaction=True)
def test_case_22_a_wide_change_needs_no_worker(circuit, person, monkeypatch):
    monkeypatch.setattr("records.tasks.run_job.delay", lambda pk: None)
    monkeypatch.setattr(rules, "BATCH", 0)
    with acting(person("engineer"), "Adopt"):
        Assignment.objects.create(line=circuit.line, procedure="TC-MODULE")
    assert DueIndex.objects.count() == 1
    monkeypatch.undo()
    catch_up()
    assert DueIndex.objects.count() == 2
