"""The federal procedures against the text of 49 CFR. Each figure is the rule's own."""

import uuid
from datetime import date, timedelta
from pathlib import Path

import pytest
import time_machine
from django.utils import timezone
from icalendar import Calendar

from assets.models import Modification
from maintenance import exemptions, supplied
from maintenance.due.statuses import due_for
from maintenance.entry.recording import record
from maintenance.judging.catalog import Catalog, approve, revise
from maintenance.models import Assignment, DueIndex, Exemption, Measurement, Procedure
from records import builtin as shipped
from records.errors import Forbidden, Refused
from records.history.acts import acting, catch_up
from tests.assets import make
from tests.maintenance.make import finding, judgement, performed, row, signed

LAMPS = {"flashes_per_min": 50, "lamp_rated_v": 10, "lamp_v": 10}
GATES = {"gate_delay_s": 4, "gate_level_s": 10}
BRIDGE = {"bridge_lock_in": 0, "rail_surface_in": 0, "rail_line_in": 0, "bypass_sealed": "pass"}
RECORDER = {
    "recorder_self_test": "pass",
    "recorder_elements": "pass",
    "download_age_days": 1,
    "reviewed_h": 48,
}


def listed(asset):
    return {each.procedure for each in due_for([asset])}


def crossing(**fields):
    return make.asset("crossing", dot_number="123456A", **fields)


@pytest.mark.parametrize(
    ("procedure", "others", "name", "good", "bad"),
    [
        ("234.253-LAMPS", LAMPS, "flashes_per_min", 35, 34.9),
        ("234.253-LAMPS", LAMPS, "flashes_per_min", 65, 65.1),
        ("234.253-LAMPS", LAMPS, "lamp_v", 8.5, 8.49),
        ("234.255-GATES", GATES, "gate_delay_s", 3, 2.9),
        ("234.255-GATES", GATES, "gate_level_s", 5, 4.9),
        ("234.249", {"hold_ma": 40}, "ground_ma", 29.9, 30),
        ("236.107", {"hold_ma": 40}, "ground_ma", 29.9, 30),
        ("234.229", {}, "shunt_anywhere", "pass", "fail"),
        ("236.588", {}, "continuous_ohm", 1_000_000, 999_999),
        ("236.588", {}, "intermittent_ohm", 250_000, 249_999),
        ("236.552", {}, "continuous_ohm", 250_000, 249_999),
        ("236.552", {}, "intermittent_ohm", 20_000, 19_999),
        ("236.103", {}, "facing_open_in", 0.25, 0.26),
        ("236.103", {}, "trailing_open_in", 0.375, 0.38),
        ("236.103", {}, "detector_open_in", 0.25, 0.26),
        ("236.103", {}, "latch_out_open_in", 0.375, 0.38),
        ("236.103", {"facing_open_in": 0.2}, "contact_gap_in", 0.0625, 0.06),
        ("236.382", {}, "locks_open_in", 0.374, 0.375),
        ("236.387", BRIDGE, "bridge_lock_in", 1, 1.01),
        ("236.387", BRIDGE, "rail_surface_in", 0.375, 0.38),
        ("236.387", BRIDGE, "rail_line_in", 0.375, 0.38),
        ("229.27", RECORDER, "download_age_days", 30, 31),
        ("229.27", RECORDER, "reviewed_h", 48, 47),
    ],
)
def test_r04_each_limit_at_and_just_past_its_edge(builtin, procedure, others, name, good, bad):
    rules = Catalog().current[procedure]
    asset, checked = make.asset(rules.asset_kind), {s.name: "pass" for s in rules.steps if s.name == "result"}
    tests = [performed(asset, procedure, "2025-02-01", **checked | others | {name: v}) for v in (good, bad)]
    assert [judgement(test).verdict for test in tests] == ["pass", "fail"]
    assert judgement(tests[0]).reason == "Every reading is within its limits."


@pytest.mark.parametrize("procedure", ["234.253-LAMPS", "236.588", "236.103"])
def test_r04_a_tick_is_a_legacy_pass_when_transcribed_and_incomplete_when_signed(builtin, person, procedure):
    asset = make.asset(Catalog().current[procedure].asset_kind, dot_number="123456A")
    assert judgement(performed(asset, procedure, "2025-02-01", result="pass")).reason.startswith(
        "Legacy pass"
    )
    assert judgement(signed(person("maintainer"), asset, procedure, result="pass")).verdict == "incomplete"


@pytest.mark.parametrize(
    ("replacements", "modification", "due"),
    [
        ("", "", "2027-02-01"),
        ("None", "New tag", "2027-02-01"),
        ("", "To be replaced", "2027-02-01"),
        ("Cable, end to end", "", "2036-02-01"),
        ("", "Cable replaced", "2036-02-01"),
    ],
)
def test_r06_weak_insulation_is_tested_yearly_until_the_cable_is_replaced(
    builtin, replacements, modification, due
):
    cable = make.asset("cable")
    performed(cable, "236.108", "2025-02-01", resistance_ohm=300_000)
    if modification:
        Modification.objects.create(asset=cable, title=modification, made_at=make.at("2026-01-15"))
    performed(cable, "236.108", "2026-02-01", resistance_ohm=510_000, replacements=replacements)
    assert str(row(cable, "236.108").due) == due


@pytest.mark.parametrize(("back", "status"), [("2025-01-25", "ok"), ("2025-09-15", "retest_required")])
def test_r07_a_crossing_that_skipped_tests_needs_them_all_before_trains_resume(builtin, back, status):
    with time_machine.travel(make.at("2025-09-20")):
        road = crossing()
        timer = make.asset("timer", crossing=road)
        performed(road, "234.251", "2025-01-10", result="pass")
        performed(road, "234.259", "2025-01-10", warning_s=30)
        performed(timer, "234.265", "2025-01-10", set_s=30, measured_s=30)
        make.setting(road, "in_service", "no", "2025-01-15", back)
        assert (row(road, "234.259").status, row(timer, "234.265").status) == (status, status)
        performed(road, "234.259", "2025-09-14", warning_s=30)
        assert row(road, "234.259").status == "ok"


def test_r07_a_locomotive_with_out_of_use_credit_needs_its_periodic_test(builtin):
    with time_machine.travel(make.at("2025-03-20")):
        car = make.car()
        performed(car, "236.590", "2024-02-10", result="pass")
        performed(car, "236.588", "2025-01-10", result="pass")
        make.setting(car, "in_service", "no", "2025-01-15", "2025-03-15")
        assert row(car, "236.588").status == "retest_required"


@pytest.mark.parametrize(
    ("kind", "equipment", "procedure", "applies"),
    [
        ("switch", "", "236.382", True),
        ("switch", "power", "236.382", True),
        ("switch", "hand_lock", "236.382", True),
        ("switch", "hand_throw", "236.382", False),
        ("interlocking", "", "236.381", True),
        ("interlocking", "control_point", "236.381", False),
        ("interlocking", "control_point", "236.380", True),
        ("car", "unequipped", "236.588", False),
        ("crossing", "gates", "234.255-GATES", True),
        ("relay", "vane", "236.106-VANE", True),
    ],
)
def test_r08_a_test_applies_by_the_type_of_equipment(builtin, kind, equipment, procedure, applies):
    assert (procedure in listed(make.asset(kind, equipment_type=equipment))) == applies


@pytest.fixture
def exempt(builtin, person):
    def sign(asset, procedure, approver="safety", **fields):
        with acting(person("engineer"), "Asked"):
            draft = Exemption.objects.create(
                line=asset.line, asset=asset, procedure=procedure, reference="Letter 12", **fields
            )
        with acting(person(approver), "Checked", signed=True) as act:
            exemptions.approve(act, draft)
        return draft

    return sign


def test_r08_an_exemption_counts_once_a_second_person_signs_it_and_until_it_ends(exempt):
    with acting(None, "Test"):
        plant = make.asset("interlocking")
    with pytest.raises(Forbidden):
        exempt(plant, "236.378", "engineer")
    assert "236.378" in listed(plant)
    exempt(plant, "236.378", until=date.today() + timedelta(5))
    assert "236.378" not in listed(plant) | set(DueIndex.objects.values_list("procedure", flat=True))
    with time_machine.travel(timezone.now() + timedelta(8)):
        catch_up()
        assert DueIndex.objects.filter(procedure="236.378").exists()


def test_r08_an_exemption_hides_no_failure(exempt):
    plant = make.asset("interlocking")
    performed(plant, "236.378", "2025-01-10", result="fail")
    exempt(plant, "236.378")
    assert (row(plant, "236.378").status, finding("test_failed", plant)) == ("failed", "open")


def test_r09_an_approved_interval_replaces_the_92_days_until_it_is_withdrawn(exempt, person):
    car, day = make.car(fleet=make.fleet()), date.today() - timedelta(100)
    performed(car, "236.588", day, result="pass")
    assert finding("test_overdue", car) == "open"
    approval = exempt(car.fleet, "236.588", interval=184)
    assert (row(car, "236.588").due, finding("test_overdue", car)) == (day + timedelta(184), "closed")
    assert "184 days under Letter 12" in row(car, "236.588").reason
    with acting(person("safety"), "Revoked") as act:
        exemptions.withdraw(act, approval)
    assert finding("test_overdue", car) == "open"


def test_r10_a_signal_location_has_its_ground_test(builtin):
    signal = make.asset("signal")
    assert listed(signal) == {"236.107"}
    assert judgement(performed(signal, "236.107", "2025-01-10", result="pass")).verdict == "pass"


@pytest.mark.parametrize(
    ("kind", "usual", "own"),
    [("timer", "236.109", "234.265"), ("relay", "236.106", "234.263"), ("cable", "236.108", "234.267")],
)
def test_r11_a_crossings_part_is_under_part_234_alone(builtin, kind, usual, own):
    tied, assigned = make.asset(kind, crossing=crossing()), make.asset(kind)
    assert (listed(tied), listed(assigned)) == ({own}, {usual})
    Assignment.objects.create(line=assigned.line, asset=assigned, procedure=own)
    assert listed(assigned) == {own}


@pytest.mark.parametrize(
    ("agency", "dot_number", "left", "lacks"),
    [
        ("", "123456A", "Good", "railroad's name"),
        ("RR", "", "Good", "DOT"),
        ("RR", "123456A", "", "condition"),
    ],
)
def test_r15_a_federal_record_shows_railroad_number_and_condition(
    builtin, person, agency, dot_number, left, lacks
):
    road = make.asset("crossing", dot_number=dot_number, line=make.line("R", agency=agency))
    with pytest.raises(Refused, match=lacks):
        signed(person("maintainer"), road, "234.251", result="pass", condition_left=left)
    assert (
        judgement(signed(person("maintainer"), road, "234.251", result="fail", condition_left=left))[0]
        == "fail"
    )


def test_r15_a_part_takes_its_crossings_number_and_an_old_record_says_what_it_lacks(builtin, as_role):
    test = performed(make.asset("relay", crossing=crossing()), "234.263", "2025-01-10", result="pass")
    answer = as_role("auditor").get(f"/api/v1/tests/{test.pk}/").json()
    assert (answer["dot_number"], "does not show the condition" in answer["reason"]) == ("123456A", True)


@pytest.mark.parametrize(
    ("designed", "seconds", "verdict"),
    [(30, 30, "pass"), (30, 29, "fail"), (15, 19.9, "fail"), (None, 19, "fail")],
)
def test_r16_warning_time_is_the_designed_time_and_never_under_20_s(builtin, designed, seconds, verdict):
    road = crossing()
    test = performed(road, "234.259", "2025-01-10", designed_warning_s=designed, warning_s=seconds)
    assert judgement(test).verdict == verdict
    assert ("activation failure" in row(road, "234.259").reason) == (verdict == "fail")


@pytest.mark.parametrize(
    ("procedure", "failed", "retyped", "mended"),
    [
        (
            "234.259",
            {"designed_warning_s": 30, "warning_s": 25},
            {"designed_warning_s": 20},
            {"warning_s": 30},
        ),
        ("234.249", {"hold_ma": 100, "ground_ma": 90}, {"hold_ma": 1000}, {"ground_ma": 10}),
        ("234.253-LAMPS", LAMPS | {"lamp_v": 8}, {"lamp_rated_v": 9}, {"lamp_v": 9}),
    ],
)
@pytest.mark.parametrize("then", ["nothing", "repair", "modification"])
def test_retyping_the_design_figure_clears_no_failure(builtin, procedure, failed, retyped, mended, then):
    road = crossing()
    tick = {} if procedure == "234.259" else {"result": "pass"}
    first = performed(road, procedure, "2025-01-10", **tick, **failed)
    if then == "modification":
        Modification.objects.create(asset=road, title="Redesigned", made_at=first.performed + timedelta(2))
    again = failed | retyped | (mended if then == "repair" else {})
    assert judgement(performed(road, procedure, "2025-01-20", **tick, **again)).verdict == "pass"
    assert (row(road, procedure).status == "failed") == (then == "nothing")
    assert ("another figure" in row(road, procedure).reason) == (then == "nothing")


@pytest.mark.parametrize(
    ("suffix", "days"),
    [
        ("", 368),
        ("-LEVEL-2", 368),
        ("-LEVEL-3", 736),
        ("-26L", 1104),
        ("-26L-DRYER", 1472),
        ("-ELECTRONIC", 1840),
    ],
)
def test_r17_pneumatic_apparatus_has_the_intervals_of_229_29(builtin, suffix, days):
    car = make.car()
    performed(car, f"236.590{suffix}", "2025-01-10", result="pass")
    assert row(car, f"236.590{suffix}").due == date(2025, 1, 10) + timedelta(days)


def test_r17_what_was_not_confirmed_is_marked_and_not_enforced(builtin, as_role):
    car = make.car(equipment_type="multiple_unit")
    performed(car, "236.590", "2020-01-10", result="pass")
    assert (row(car, "236.590").due, finding("test_overdue", car)) == (None, None)
    assert "Not confirmed from the text: Multiple-unit" in as_role("auditor").get(car.get_absolute_url()).text


@pytest.mark.parametrize(
    ("kind", "procedure", "readings"),
    [
        ("cable", "236.108", {"resistance_ohm": 9e6}),
        ("cable", "234.267", {"resistance_ohm": 9e6}),
        ("crossing", "234.253-LAMPS", {"result": "pass"}),
    ],
)
def test_r18_what_is_installed_anew_is_tested(builtin, kind, procedure, readings):
    asset = make.asset(kind)
    performed(asset, procedure, "2025-01-10", **readings)
    Modification.objects.create(asset=asset, title="Replaced", made_at=make.at("2025-02-01"))
    assert row(asset, procedure).status == "retest_required"


@pytest.fixture
def upgrade(db, monkeypatch):
    """An installation with the first release's procedures, and a function that upgrades it."""
    with monkeypatch.context() as patched:
        patched.setattr(supplied, "SHIPPED", Path(__file__).with_name("released") / "procedures.toml")
        unnumbered = supplied.supplied()
        for procedure, _ in unnumbered.values():
            procedure.edition = None
        patched.setattr(supplied, "supplied", lambda: unnumbered)
        shipped.load()
    return shipped.load


def test_an_upgrade_revises_procedures_once_and_old_records_keep_their_verdicts(upgrade, person):
    road = crossing()
    old = signed(person("maintainer"), road, "234.253-LAMPS", result="pass")
    upgrade()
    count = Procedure.objects.count()
    upgrade()
    current = Catalog().current
    assert (current["234.253-LAMPS"].revision, current["TC-ADJUST"].revision, Procedure.objects.count()) == (
        2,
        1,
        count,
    )
    assert [told for each in current.values() for told in supplied.differences_from_supplied(each)] == []
    assert judgement(old) == ("pass", "Every reading is within its limits.")


def test_a_test_that_waited_on_a_phone_through_the_upgrade_is_judged_as_it_was_shown(upgrade, person):
    road, made = crossing(), timezone.now()
    upgrade()
    with acting(person("maintainer"), "Sent", signed=True) as act:
        test = record(
            act, road, "234.249", made, {"result": "pass"}, False, key=uuid.uuid4(), condition_left="Good"
        )
    assert (test.judged_by.revision, judgement(test).verdict) == (1, "pass")


def test_an_agencys_own_revision_is_kept_and_it_is_told_of_the_difference(upgrade, person, as_role):
    engineer, officer = person("engineer"), person("safety")
    with acting(engineer, "Tighter") as act:
        own = revise(act, Catalog().current["234.259"])
        Measurement.objects.filter(procedure=own).update(least=25)
    with acting(officer, "Checked", signed=True) as act:
        approve(act, Procedure.objects.get(pk=own.pk))
    upgrade()
    upgrade()
    assert Catalog().current["234.259"] == own
    assert "Designed warning time" in engineer.notices.get().text
    assert "yours has “at least 25 s”" in as_role("auditor").get(own.get_absolute_url()).text
    with acting(engineer, "Take it") as act:
        draft = supplied.draft_supplied(act, Catalog().current["234.259"])
    with acting(officer, "Checked", signed=True) as act:
        approve(act, Procedure.objects.get(pk=draft.pk))
    assert supplied.differences_from_supplied(Catalog().current["234.259"]) == []


def test_a_draft_still_comes_after_the_supplied_revision(upgrade, person):
    with acting(person("engineer"), "Tighter") as act:
        draft = revise(act, Catalog().current["234.259"])
    upgrade()
    assert (Catalog().current["234.259"].revision, Procedure.objects.get(pk=draft.pk).revision) == (2, 3)


def test_l15_two_installations_share_no_event_and_an_empty_calendar_is_valid(builtin, as_role, settings):
    def calendar():
        return Calendar.from_ical(as_role("auditor").get("/due/calendar.ics").content)

    assert [each.name for each in calendar().subcomponents] == ["VTIMEZONE"]
    with acting(None, "Test"):
        make.circuit()
    first, again = (calendar().walk("VEVENT")[0]["uid"] for _ in range(2))
    settings.SECRET_KEY = "another installation's key"
    assert first == again != calendar().walk("VEVENT")[0]["uid"]
