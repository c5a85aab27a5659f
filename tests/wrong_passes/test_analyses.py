"""An analysis passes only what it has examined, and only while nothing on record contradicts it."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from analyses.approvals import confirm_cant
from analyses.models import CantApproval, ChangePoint, CurveCode, DesignRate
from analyses.unexamined import never_run
from assets.conditions import condition_of
from benchmarks.recorder import cycle
from calculations.braking import Block, check_block
from calculations.braking.batch import Batch
from calculations.curves import Curve
from hazards.models import Finding, with_status
from records import builtin, clock
from records.history.acts import acting
from tests.analyses.make import approved_model, change, run, statuses
from tests.analyses.test_stored_services import add, status
from tests.assets import make
from tests.calculations.test_braking import N5, distance
from tests.maintenance.make import performed

FPS = 5280 / 3600


def only_row(service):
    (row,) = run(service).results["rows"]
    return row


def evidence(rule):
    return Finding.objects.get(rule=rule).evidence


def download(fleet, car, days_ago, violations=0, clean=60):
    start = datetime.now().replace(hour=1, minute=0, second=0, microsecond=0) - timedelta(days=days_ago)
    samples = cycle("block_entry_acceleration")[:80] * violations + cycle("")[:80] * clean
    lines = [f"{start + timedelta(seconds=s)},{car},{v},{c},{h}" for s, (v, c, h) in enumerate(samples)]
    return add(fleet, "recorder", ["time,car,speed_mph,code_ppm,controller", *lines])


def stops(count, mph, rate, final_mph=0, day=""):
    feet = (mph**2 - final_mph**2) * FPS / 2 / rate
    return [f"{mph}-{rate}-{n},{mph},{final_mph},{feet:.2f},wet,{day}" for n in range(count)]


def brake_tests(fleet, lines):
    return add(fleet, "brake-tests", ["stop,initial_mph,final_mph,distance_ft,condition,day", *lines])


@pytest.fixture
def recorded(db):
    make.cab_code(270, 55, overspeed_mph=57)
    make.cab_code(120, 30, overspeed_mph=32)
    return make.fleet()


def test_case_02_only_the_same_cars_later_download_answers_a_violation(recorded):
    download(recorded, "101", 9, violations=20)
    download(recorded, "102", 8)
    assert "Car 101: Block-entry acceleration followed 20" in only_row("recorder")["summary"]
    assert status("block_entry_acceleration") == "open"
    download(recorded, "101", 7, clean=10)
    assert only_row("recorder")["verdict"] == "fail"
    answer = download(recorded, "101", 6, clean=49)
    assert only_row("recorder")["verdict"] == "pass"
    assert status("block_entry_acceleration") == "closed"
    assert answer.name in evidence("block_entry_acceleration").files


def test_case_02_a_download_that_ends_earlier_is_audited_too(recorded):
    download(recorded, "102", 5)
    download(recorded, "103", 9, violations=60, clean=0)
    assert "Car 103: Block-entry acceleration followed 60 of 60" in only_row("recorder")["summary"]


def test_case_02_a_download_expires(recorded):
    download(recorded, "101", 17 * 365)
    assert (row := only_row("recorder"))["verdict"] == "unknown"
    assert row["summary"] == "Last download too old: car 101."
    download(recorded, "101", 360)
    kept = run("recorder").evidence
    assert kept.passed and kept.current
    with clock.as_of(timezone.now() + timedelta(days=9)):
        assert not kept.current


def test_case_02_cars_never_downloaded_are_named(recorded):
    make.asset("car", "101", fleet=recorded)
    download(recorded, "101", 5)
    passed = run("recorder").evidence
    assert passed.passed
    with acting(None):
        car = make.asset("car", "104", fleet=recorded)
    assert not passed.current
    assert only_row("recorder")["summary"] == "Never downloaded: car 104."
    assert "event recorder has not passed" in condition_of(car).in_words


def test_case_02_overlapping_downloads_count_once(recorded):
    download(recorded, "101", 5, clean=30)
    download(recorded, "101", 5, clean=31)
    assert only_row("recorder")["lacking"] == "enough"


def test_case_02_a_violation_filed_under_another_fleet_counts_against_the_cars_own(recorded):
    make.asset("car", "101", fleet=recorded)
    download(make.fleet("OTHER"), "101", 5, violations=1)
    run("recorder")
    assert statuses("block_entry_acceleration") == {recorded.code: "open"}


@pytest.fixture
def tested(db):
    """A fleet on a 55 mph line, whose design relies on 1.62 mph/s."""
    make.block(authorized_mph=55)
    return DesignRate.objects.create(fleet=make.fleet(), rate_mphps=1.62).fleet


def test_case_05_slow_stops_do_not_support_a_fast_line(tested):
    brake_tests(tested, stops(299, 3, 2.5) + stops(1, 55, 2.5))
    assert (row := only_row("brake-tests"))["verdict"] == "fail"
    assert row["lacking"] == "covers"
    brake_tests(tested, stops(299, 55, 2.5))
    assert only_row("brake-tests")["verdict"] == "pass"
    with acting(None):
        make.cab_code(420, 70)
    assert status("brake_rate") == "open"
    assert only_row("brake-tests")["lacking"] == "covers"


@pytest.mark.parametrize("final_mph", [2, 45])
def test_case_05_a_bad_partial_stop_contradicts_from_any_file(tested, final_mph):
    brake_tests(tested, stops(299, 55, 2.5))
    brake_tests(tested, stops(1, 55, 0.8, final_mph))
    assert "braked at 0.8 mph/s" in only_row("brake-tests")["summary"]
    assert (evidence("brake_rate").severity, evidence("brake_rate").size) == ("unsafe", 0.82)


def test_case_05_old_stops_no_longer_support(tested):
    brake_tests(tested, stops(299, 55, 2.5, day="2009-06-01"))
    assert only_row("brake-tests")["lacking"] == "lasts"


def test_case_05_summary_rows_support_only_the_speeds_that_they_name(tested):
    add(tested, "brake-tests", ["group,n,mean_mphps,min_mphps", "wet,400,2.7,2"])
    assert only_row("brake-tests")["lacking"] == "covers"
    add(tested, "brake-tests", ["group,n,mean_mphps,min_mphps", "wet over 50 mph,400,2.7,2"])
    assert only_row("brake-tests")["verdict"] == "pass"


@pytest.fixture
def fleet(db):
    return approved_model(make.fleet("N-5")).fleet


@pytest.fixture
def block(fleet):
    """A level 30 mph block with about 70 ft to spare, whose finding was raised and then closed."""
    block = make.block("B", authorized_mph=30, length_ft=900, train="1T")
    block.code_sent = make.cab_code(120, 30, overspeed_mph=32)
    run("braking")
    change(block, length_ft=1315)
    run("braking")
    assert statuses("braking") == {"B": "closed"}
    return block


@pytest.fixture
def procedures(db):
    builtin.load()


def reopened():
    """The finding reopens at once, and fails when the analysis is run again."""
    assert statuses("braking") == {"B": "open"}
    row = only_row("braking")
    assert row["verdict"] != "pass"
    assert (evidence("braking").passed, evidence("braking").severity) == (False, "unsafe")
    return row


def test_case_08_braking_reads_brake_tests(block, fleet):
    brake_tests(fleet, stops(3, 55, 0.8))
    assert "measured 0.8 mph/s" in reopened()["summary"]
    # 32 mph for 2.65 s, 3.5 s at 3.19 mph/s up to 43.165 mph, 1.3 s coasting, then 0.8 mph/s.
    feet = (32 * 2.65 + (32 + 43.165) / 2 * 3.5 + 43.165 * 1.3 + 43.165**2 / 1.6) * FPS
    assert evidence("braking").size == pytest.approx(feet - 1315, abs=1)


def test_case_08_braking_reads_a_raised_cab_code(block):
    change(block.code_sent, passenger_mph=40, overspeed_mph=42)
    assert "the cab code may allow 40 mph" in reopened()["summary"]


def test_case_08_another_code_at_the_old_speed_does_not_hide_the_raise(block):
    with acting(None):
        make.cab_code(121, 30, overspeed_mph=32)
    change(block.code_sent, passenger_mph=40, overspeed_mph=42)
    assert "the cab code may allow 40 mph" in reopened()["summary"]


@pytest.mark.parametrize("name", ["response_s", "recognition_s", "recognition_30_s", "dead_time_s"])
def test_case_08_braking_reads_each_cars_timers(block, fleet, name):
    with acting(None):
        make.setting(make.asset("car", "135", fleet=fleet), name, 9)
    assert f"Car 135 has {name} set to 9 s" in reopened()["summary"]
    assert name not in evidence("braking").summary


def test_case_08_braking_reads_change_points(block):
    with acting(None):
        timer = make.asset("timer")
        delay = make.setting(timer, "delay_s", 20)
        ChangePoint.objects.create(block=block, timer=timer)
    assert "delay of 20 s" in reopened()["summary"]
    change(delay, value="1")
    assert only_row("braking")["verdict"] == "pass"
    change(delay, retired=True)
    assert only_row("braking")["verdict"] == "unknown"


def test_case_08_a_cars_measured_delay_outranks_its_model(block, fleet, procedures):
    """The model allows 2.7 + 0.8 + 0.8 s from the indication to braking."""
    with acting(None):
        car = make.asset("car", "135", fleet=fleet)
    performed(car, "236.563", timezone.now() - timedelta(days=2), brake_delay_s=4.3)
    assert only_row("braking")["verdict"] == "pass"
    performed(car, "236.563", timezone.now() - timedelta(days=1), brake_delay_s=7)
    assert "Car 135 has brake_delay_s measured at 7 s, but its model assumes 4.3 s" in reopened()["summary"]


def test_case_08_a_change_points_measured_delay_outranks_its_setting(block, procedures):
    with acting(None):
        timer = make.asset("timer")
        make.setting(timer, "delay_s", 1)
        ChangePoint.objects.create(block=block, timer=timer)
    assert only_row("braking")["verdict"] == only_row("change-points")["verdict"] == "pass"
    performed(timer, "236.109", timezone.now() - timedelta(days=1), set_s=1, measured_s=7.5)
    assert "delay of 7.5 s" in reopened()["summary"]
    assert "It was measured at 7.5 s" in only_row("change-points")["summary"]
    assert status("change_point") == "open"


def test_case_08_what_bears_on_no_stop_leaves_braking_closed(block, fleet):
    with acting(None):
        make.setting(make.asset("car", fleet=fleet), "wheel_in", 28)
    download(fleet, "101", 5, clean=1)
    assert statuses("braking") == {"B": "closed"}


def test_a_fleet_whose_braking_nothing_has_examined_is_not_clean(fleet):
    make.block("B", authorized_mph=30, length_ft=2000)
    assert "No check of its braking" in condition_of(fleet).in_words
    run("braking")
    assert "No check of its braking" not in condition_of(fleet).in_words


def test_a_block_that_no_run_has_examined_is_not_clean(fleet):
    circuit = make.asset("circuit", "1T")
    block = make.block("B", authorized_mph=30, length_ft=2000, train="1T")
    assert "block B has never been run" in condition_of(circuit).in_words
    assert (make.line(), "braking") in never_run()
    run("braking")
    assert "block B" not in condition_of(circuit).in_words
    change(block, length_ft=200)
    assert "block B is out of date" in condition_of(circuit).in_words
    assert (make.line(), "braking") not in never_run()


@pytest.mark.parametrize("mph", [14.96, 15, 15.04, 15.06, 15.5, 20])
def test_case_12_a_level_625_ft_block_fails_at_15_mph_and_just_above(mph):
    block = Block("B", mph, 625)
    assert not check_block(N5, block).passed
    assert Batch([block]).margins_ft(N5)[0] < 0
    assert bool(N5.entry(mph).note) == (mph > 15.05)


@settings(deadline=None, derandomize=True)
@given(st.floats(15, 90), st.floats(-3, 3), st.booleans())
def test_case_12_no_speed_stops_shorter_than_a_slower_listed_one(mph, grade, accelerating):
    model = replace(N5, block_entry_acceleration=accelerating)
    for row in model.speed:
        if row.authorized_mph <= mph:
            slower = distance(model, Block("B", row.authorized_mph, 625, grade))
            assert distance(model, Block("B", mph, 625, grade)) >= slower


def test_r19_elevation_counts_up_to_the_most_that_its_class_may_have():
    assert Curve("C", 4, 12, 3).vmax_mph() == pytest.approx((10 / 0.0028) ** 0.5)
    assert Curve("C", 20, 8, 3, track_class=2).vmax_mph() == pytest.approx((11 / 0.014) ** 0.5)
    assert not Curve("C", 4, 8, 3, track_class=2).elevation_fault
    assert "over the 7 in" in Curve("C", 4, 7.5, 3, track_class=3).elevation_fault
    assert "over the 8 in" in Curve("C", 4, 8.5, 3).elevation_fault


@pytest.mark.parametrize(
    ("track_class", "freight", "passenger"),
    [(1, 10, 15), (2, 25, 30), (3, 40, 60), (4, 60, 80), (5, 80, 90), (None, 80, 90)],
)
def test_r19_the_class_of_track_caps_the_speed(track_class, freight, passenger):
    curve = Curve("C", 0.5, 4, 3, track_class)
    assert (curve.allowed_mph(freight=True), curve.allowed_mph()) == (freight, passenger)


def test_r19_a_code_faster_than_the_class_raises_a_finding(db):
    curve = make.curve(degrees=1, elevation_in=3, cant_deficiency_in=3)
    CurveCode.objects.create(curve=curve, cab_code=make.cab_code(420, 70), track_class=3)
    run("curves")
    assert (status("curve_speed"), evidence("curve_speed").size) == ("open", 10)


@pytest.mark.parametrize(("named", "inches"), [("", 5), ("C-2", 5), ("C-2; C-1", 6)])
def test_r19_over_five_inches_holds_only_on_named_track(db, person, named, inches):
    make.curve("C-1", degrees=4, elevation_in=3, cant_deficiency_in=6)
    approval = CantApproval.objects.create(fleet=make.fleet(), cant_deficiency_in=6, curves=named)
    with acting(person("safety"), "Seen", signed=True) as act:
        confirm_cant(act, approval)
    assert only_row("curves")["cant_deficiency_in"] == inches


def test_a_new_download_closes_a_finding_alone_and_a_retired_car_needs_a_second_person(recorded):
    download(recorded, "101", 9, violations=1)
    run("recorder")
    download(recorded, "101", 8)
    run("recorder")
    assert with_status().values_list("status", "confirmed").get() == ("closed", True)
    with acting(None):
        car = make.asset("car", "102", fleet=recorded)
    download(recorded, "102", 7, violations=1)
    run("recorder")
    change(car, retired=True)
    run("recorder")
    assert with_status().values_list("status", "confirmed").get() == ("closed", False)


def test_an_edit_closes_a_braking_finding_unconfirmed(block):
    assert with_status().values_list("status", "confirmed").get() == ("closed", False)
