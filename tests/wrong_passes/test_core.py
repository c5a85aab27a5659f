"""What one person's edit clears, what an asset's name stands beside, and what a date can know."""

import json
from datetime import timedelta

import pytest
import time_machine
from django.conf import settings
from django.urls import reverse
from django.utils import timezone

from analyses.models import CantApproval, ChangePoint, CurveCode
from assets.models import Line, Specification
from assets.timers import approve_specification
from exchange.exporting import export_file
from exchange.kinds import kind_named
from hazards.clearances.deciding import confirm, reject
from hazards.findings import dismiss, rules
from hazards.models import Finding, with_status
from hazards.models.clearances import Clearance
from records import clock
from records.errors import Forbidden, Refused
from records.history.acts import acting
from records.models import User
from tests.analyses.make import N5, approved_model, run
from tests.assets import make
from tests.hazards.make import act_on, edit, judge, load, resize, signed
from tests.maintenance.make import adjustment, quarterly

pytestmark = pytest.mark.usefixtures("builtin")
WEAK = N5.replace("brake_rate_mphps = 1.62", "brake_rate_mphps = 0.5")


def exported(kind, **how):
    return json.loads(export_file(kind_named(kind), "json", line=make.line(), **how))


def finding(rule, **how):
    (row,) = [row for row in exported("findings", **how) if row["rule"] == rule]
    return row["status"], row["confirmed"]


def days_ago(days):
    return clock.today(make.line().zone) - timedelta(days)


@pytest.fixture
def editor(as_role, person):
    """Signed in as one person who may both edit and review."""
    person("engineer", "editor")
    User.objects.filter(username="editor").update(roles=["engineer", "maintainer", "safety", "manager"])
    return as_role("engineer", "editor")


def needs_a_second_person(rule, editor, as_role):
    assert finding(rule) == ("closed", False)
    (row,) = exported("clearances")
    assert (row["by"], row["status"]) == ("editor", "waiting")
    assert act_on(editor, Clearance.objects.get(), "confirm").status_code == 403
    assert act_on(as_role("safety"), Clearance.objects.get(), "confirm").status_code == 200
    assert finding(rule) == ("closed", True)


@pytest.mark.parametrize(
    ("change", "channel"),
    [({"length_ft": 2000}, "form"), ({"grade_pct": 4}, "api"), ({"authorized_mph": 15}, "api")],
)
def test_case_17_a_blocks_length_grade_or_speed(editor, as_role, change, channel):
    approved_model()
    block = make.block(grade_pct=-1, length_ft=1000)
    run("braking")
    assert finding("braking") == ("open", True)
    edit(editor, block, channel, **change)
    run("braking")
    needs_a_second_person("braking", editor, as_role)


@pytest.mark.parametrize("how", ["the block's fleet", "retired"])
def test_case_17_leaving_the_worst_fleet_out(editor, as_role, how):
    good, worst = approved_model().fleet, approved_model(definition=WEAK).fleet
    block = make.block(length_ft=1900)
    run("braking")
    assert finding("braking")[0] == "open"
    if how == "retired":
        assert act_on(editor, worst, "retire").status_code == 200
    else:
        assert edit(editor, block, fleet=good.pk).status_code == 200
    run("braking")
    needs_a_second_person("braking", editor, as_role)


@pytest.mark.parametrize("how", ["no longer sent", "given a lower speed"])
def test_case_17_the_code_that_is_too_fast(editor, as_role, how):
    curve, fast = make.curve(degrees=6), make.cab_code(180, 79)
    use = CurveCode.objects.create(curve=curve, cab_code=fast, direction="east")
    CurveCode.objects.create(curve=curve, cab_code=make.cab_code(75, 30), direction="west")
    run("curves")
    assert finding("curve_speed")[0] == "open"
    answer = (
        act_on(editor, use, "retire") if how == "no longer sent" else edit(editor, fast, passenger_mph=35)
    )
    assert answer.status_code == 200
    run("curves")
    needs_a_second_person("curve_speed", editor, as_role)


def test_case_17_calling_the_worst_fleet_freight(editor, as_role):
    """By 49 CFR 213.57, 2 degrees with 4 in of elevation allow 70.7 mph at 3 in, and 80.2 mph at 5 in."""
    tilting, plain = make.fleet(), make.fleet()
    CantApproval.objects.create(fleet=tilting, cant_deficiency_in=5, reference="A letter", confirmed=True)
    CurveCode.objects.create(curve=make.curve(cant_deficiency_in=5), cab_code=make.cab_code(180, 79))
    run("curves")
    assert finding("curve_speed")[0] == "open"
    assert act_on(editor, plain, "change-setting", name="service", value="freight").status_code == 200
    run("curves")
    needs_a_second_person("curve_speed", editor, as_role)


def specified_timer(person, *settings):
    with acting(None, "Loaded"):
        timer = make.asset("timer", "TM-1")
        rows = [make.setting(timer, "delay_s", *each) for each in settings]
        specification = Specification.objects.create(asset=timer, name="delay_s", value=3.2)
    signed(person("safety", "approver"), approve_specification, specification)
    return rows


def test_case_17_overwriting_a_long_timer(editor, as_role, person):
    (setting,) = specified_timer(person, [7.5])
    assert finding("timer_extension")[0] == "open"
    assert edit(editor, setting, value="3.2").status_code == 200
    needs_a_second_person("timer_extension", editor, as_role)


def test_case_17_retiring_a_long_timers_setting(editor, as_role, person):
    short, long = specified_timer(person, [3.2, None, "2024-01-01"], [7.5, "2024-01-01"])
    assert act_on(editor, long, "retire").status_code == 200
    assert finding("timer_extension")[0] == "open"
    assert act_on(editor, Finding.objects.get(rule="timer_extension"), "dismiss").status_code == 403
    assert edit(editor, short, end=None).status_code == 200
    needs_a_second_person("timer_extension", editor, as_role)


def test_case_17_shortening_a_change_points_timer_on_paper(editor, as_role):
    approved_model()
    setting = make.setting(timer := make.asset("timer"), "delay_s", 60)
    ChangePoint.objects.create(block=make.block(length_ft=2000), timer=timer)
    run("change-points")
    assert finding("change_point")[0] == "open"
    assert edit(editor, setting, value="1").status_code == 200
    run("change-points")
    needs_a_second_person("change_point", editor, as_role)


def test_case_17_changing_a_units_maker(editor, as_role):
    with acting(None, "Loaded"):
        circuit = make.circuit()
        odd = make.installation(circuit, "tx_bond", "Other").unit
        for slot in ("rx_bond", "tx_module", "rx_module"):
            make.installation(circuit, slot)
    assert finding("mixed")[0] == "open"
    assert edit(editor, odd, manufacturer=make.manufacturer().pk).status_code == 200
    needs_a_second_person("mixed", editor, as_role)


def test_the_walk_through_closes_1t_3t_unconfirmed_until_someone_signs(person):
    def block():
        (row,) = [row for row in exported("findings") if row["subject"] == "1T-3T"]
        return row["status"], row["confirmed"]

    approved_model()
    load("blocks", (settings.FIXTURES / "cases/nhsl/blocks.csv").read_text(), line=make.line())
    run("braking")
    assert (block(), exported("clearances")) == (("open", True), [])
    for length, decide, after in ((640, reject, ("open", False)), (641, confirm, ("closed", True))):
        load("blocks", f"block,length_ft\n1T-3T,{length}\n", line=make.line())
        run("braking")
        assert block() == ("closed", False)
        assert exported("clearances")[-1]["by"] is None
        with pytest.raises(Forbidden):
            signed(None, confirm, Clearance.objects.first())
        signed(person("safety"), decide, Clearance.objects.first())
        assert block() == after


def test_loading_a_history_for_the_first_time_leaves_no_clearance():
    cases = settings.FIXTURES / "cases"
    load("lines", (cases / "lines.csv").read_text())
    line = Line.objects.get(code="WMATA")
    for kind in ("circuits", "installations", "settings"):
        load(kind, (cases / f"wmata/{kind}.csv").read_text(), line=line)
    code = line.assets.first().code
    rows = ["asset,procedure,performed,tester,power_pct,receiver_v,shunt_tx,shunt_mid,shunt_rx"]
    for days, shunt in ((90, "fail"), (5, "pass")):
        rows.append(f"{code},TC-ADJUST,{days_ago(days)},M-1,30,4.0,pass,{shunt},pass")
    load("tests", "\n".join(rows), line=line)
    assert "ok" in [row["status"] for row in json.loads(export_file(kind_named("due"), "json", line=line))]
    assert not Clearance.objects.exists()


def test_case_13_a_circuit_that_has_failed_is_unsafe_wherever_it_is_named(as_role):
    with acting(None, "Loaded"):
        failed, beside = make.circuits("D1-160", "D1-166", location=make.location())
        make.equip(failed)
    adjustment(failed, days_ago(20))
    quarterly(failed, days_ago(2), shunt_mid="fail")
    client, mark = as_role("maintainer"), '<span class="status bad">Unsafe</span>'
    page = client.get(failed.get_absolute_url()).text
    assert f"D1-160 {mark}</h1>" in page
    assert page.index("<h2>Condition</h2>") < page.index("Single make")
    for address in ("/circuits/?condition=unsafe", "/search/?q=D1-160", failed.location.get_absolute_url()):
        assert client.get(address).text.count(mark) >= 1, address
    assert f"D1-160</a> {mark}" in client.get(beside.get_absolute_url()).text
    assert "D1-160, 600 ft: Unsafe" in client.get(reverse("strip-map", args=[failed.line_id])).text
    assert client.get(f"/api/v1/circuits/{failed.pk}/").json()["condition"] == "unsafe"
    conditions = {row["asset"]: row["condition"] for row in exported("conditions")}
    assert conditions == {"D1-160": "unsafe", "D1-166": "unknown"}


def test_case_21_a_finding_is_not_closed_by_a_test_made_later():
    circuit = make.circuit("A")
    adjustment(circuit, days_ago(60))
    quarterly(circuit, days_ago(30), shunt_mid="fail")
    adjustment(circuit, days_ago(10))
    assert finding("test_failed")[0] == "closed"
    then = {"as_of": days_ago(20)}
    assert "failed" in [row["status"] for row in exported("due", **then)]
    assert finding("test_failed", **then)[0] == "open"
    assert exported("conditions", **then)[0]["condition"] == "unsafe"
    assert exported("findings", as_of=days_ago(40)) == []


def test_case_21_each_day_has_the_evidence_and_the_signatures_of_that_day(person, as_role):
    block, start = make.block(length_ft=500), timezone.now() - timedelta(days=50)
    # Its work order, left open, raises a finding of its own.
    own = Finding.objects.exclude(rule="order_overdue")

    def close():
        resize(block, 700)
        judge(block)

    steps = [
        (lambda: judge(block), ("open", True)),
        (lambda: signed(person("safety"), dismiss, own.get()), ("dismissed", True)),
        (close, ("closed", False)),
        (lambda: signed(person("safety"), confirm, Clearance.objects.get()), ("closed", True)),
    ]
    for number, (step, _) in enumerate(steps):
        with time_machine.travel(start + timedelta(days=10 * number)):
            step()
    for number, (_, expected) in enumerate(steps):
        with clock.as_of(start + timedelta(days=10 * number + 5)):
            status, confirmed = with_status(own).values_list("status", "confirmed").get()
        assert status == expected[0] and (confirmed == expected[1] or status != "closed")
    page = as_role("auditor").get(f"{own.get().get_absolute_url()}?as_of={days_ago(45)}").text
    assert "500 ft" in page


@pytest.mark.parametrize("first", ["an export", "a page", "an edit"])
def test_case_22_a_timer_change_dated_ahead_needs_no_scheduler(person, editor, first):
    day = timezone.now() + timedelta(days=3)
    _, long = specified_timer(person, [3.2, None, day], [7.5, day])
    assert not Finding.objects.filter(rule="timer_extension").exists()
    with time_machine.travel(day + timedelta(days=30)):
        editor.force_login(User.objects.get(username="editor"))
        if first == "a page":
            assert "Timer extension" in editor.get("/findings/?status=open").context["table"].rows[0][1][6][1]
        elif first == "an edit":
            with acting(None, "Overwritten"):
                type(long).objects.filter(pk=long.pk).update(value="3.2")
        assert finding("timer_extension") == (("closed", False) if first == "an edit" else ("open", True))


def test_stale_evidence_cannot_be_dismissed(person):
    failed = judge(block := make.block(length_ft=500))
    resize(block, 400)
    with pytest.raises(Refused, match="stale"):
        signed(person("safety"), dismiss, failed)
    assert not Finding.objects.get().dismissed


def test_every_check_declares_its_four_terms(as_role):
    shipped = [rule for rule in rules().values() if rule.name != "length"]
    assert [rule.name for rule in shipped if not (rule.terms and all(vars(rule.terms).values()))] == []
    page = as_role("auditor").get("/checks/").text
    assert page.count("What would contradict it") == len(shipped) >= 13
