"""An asset has one condition, and findings are ranked by danger."""

from datetime import timedelta

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from assets import bulletins, limits
from assets.conditions import condition_of, conditions_of
from assets.limits import Limit
from assets.models import Asset, Bulletin, LimitSetting
from hazards import findings
from hazards.findings import Outcome, Rule, report
from hazards.models import Finding
from records import clock
from records.evidence import snapshots
from records.evidence.snapshots import Result, Snapshot
from records.evidence.terms import Severity, Size, Term, Terms
from records.history.acts import acting
from tests.assets import make
from tests.hazards.make import LENGTH, act_on, confirm_all, judge, resize

pytestmark = pytest.mark.django_db


def fail(subject, **more):
    with acting(None, "Checked") as act:
        result = Result(False, "It failed.", [subject], **more)
        report(act, LENGTH, Snapshot(LENGTH.name), [Outcome(subject, result)])


def told(asset):
    condition = condition_of(Asset.everything.get(pk=asset.pk))
    return str(condition), condition.in_words


@pytest.mark.parametrize(
    ("severity", "level"), [("unsafe", "unsafe"), ("restrictive", "restricted"), ("compliance", "attention")]
)
def test_a_findings_severity_sets_the_condition(severity, level):
    fail(switch := make.asset("switch"), severity=Severity(severity))
    assert told(switch)[0] == level


def test_out_of_service_stands_in_place_of_the_rest_and_keeps_their_reasons():
    fail(circuit := make.circuit())
    make.setting(circuit, "in_service", "no", "2024-01-01")
    level, reasons = told(circuit)
    assert level == "out_of_service" and "since 2024-01-01" in reasons and "It failed" in reasons
    with clock.as_of(make.at("2023-06-01")):
        assert "out of service" not in told(circuit)[1]


def test_a_short_block_makes_both_its_circuits_unsafe_until_its_cure_is_confirmed():
    train, between, shunt = make.circuits("1T", "2T", "3T")
    elsewhere = make.circuit("1T", line=make.line("OTHER"))
    judge(block := make.block("1T-3T", train="1T", shunt="3T", length_ft=500))
    conditions = conditions_of([train, between, shunt, elsewhere])
    assert [str(each) == "unsafe" for each in conditions.values()] == [True, False, True, False]
    resize(block, 700)
    judge(block)
    assert told(train)[0] == "attention"
    confirm_all()
    assert "Block" not in told(train)[1]


def test_a_car_has_its_fleets_findings_and_a_crossing_those_of_its_parts():
    fleet, crossing = make.fleet("N-5"), make.asset("crossing")
    car, other = make.car(fleet=fleet), make.car(fleet=make.fleet())
    fail(fleet)
    fail(make.asset("timer", "XT-1", crossing=crossing))
    assert told(car)[0] == told(crossing)[0] == "unsafe" != told(other)[0]
    assert "Its fleet, N-5" in told(car)[1] and "Its timer XT-1" in told(crossing)[1]


def test_a_fleet_needs_attention_while_one_of_its_cars_is_unsafe():
    fail(make.car(fleet=(fleet := make.fleet())))
    assert told(fleet)[0] == "attention"


def test_a_circuit_that_shares_a_bond_with_an_unsafe_one_needs_attention():
    left, right = make.circuits("A", "B")
    bond = make.installation(left, "rx_bond").unit
    shared = make.installation(right, "tx_bond", unit=bond)
    fail(left)
    assert told(right)[0] == "attention" and "shares a bond with A" in told(right)[1]
    shared.removed = timezone.now() - timedelta(days=1)
    shared.save()
    assert "shares" not in told(right)[1]


def test_retiring_an_asset_and_adding_it_again_does_not_shed_its_findings():
    fail(circuit := make.circuit("A1"))
    with acting(None, "Retired"):
        Asset.objects.filter(pk=circuit.pk).update(retired=True)
    assert told(make.circuit("a1"))[0] == "unsafe"


def test_a_retired_asset_is_never_ok():
    signal = make.asset("signal")
    with acting(None, "Retired"):
        Asset.objects.filter(pk=signal.pk).update(retired=True)
    assert told(signal) == ("out_of_service", "It is retired")


def test_a_bulletin_counts_until_its_work_is_done_and_an_unknown_maker_is_never_ok():
    named, other, nameless = make.circuit(), make.circuit(), make.circuit()
    for circuit, maker in ((named, "Acme"), (other, "Other"), (nameless, None)):
        make.installation(circuit, maker=maker)
    assert "maker is not on record" in told(nameless)[1]
    bulletin = Bulletin.objects.create(code="SB-1", title="Cracks", manufacturer=make.manufacturer())
    assert told(named)[0] == "attention" and "SB-1" not in told(other)[1]
    assert "may be under bulletin SB-1" in told(nameless)[1]
    with acting(None, "Done") as act:
        bulletins.complete(act, bulletin, [named])
    assert "SB-1" not in told(named)[1]


def test_conditions_take_a_fixed_number_of_queries(builtin):
    def queries():
        fail(circuit := make.circuit())
        make.equip(circuit)
        fail(make.car(fleet=make.fleet()))
        judge(make.block(train=circuit.code, length_ft=1))
        with CaptureQueriesContext(connection) as made:
            conditions_of(Asset.objects.all())
        return len(made)

    assert queries() == queries() == queries()


def test_findings_are_listed_by_danger_with_their_size_and_age(as_role):
    with time_machine.travel(timezone.now() - timedelta(days=12, hours=1)):
        fail(make.block("PAPER"), severity=Severity.COMPLIANCE, size=Size(900, "days late"))
    fail(make.block("NEAR"), size=Size(4, "ft short"))
    fail(make.block("SAFE"), severity=Severity.RESTRICTIVE)
    fail(make.block("FAR"), size=Size(266.4, "ft short"))
    judge(cured := make.block("CURED", length_ft=1))
    resize(cured, 700)
    judge(cured)
    rows = [row for row, _ in as_role("auditor").get("/findings/").context["table"].rows]
    assert [row.subject for row in rows] == ["FAR", "NEAR", "SAFE", "PAPER", "CURED"]
    assert [row.age_days for row in rows] == [0, 0, 0, 12, None]
    assert rows[0].evidence.size_in_words == "267 ft short"


@pytest.fixture
def least_length(monkeypatch):
    """A check that wants 600 ft, unless the agency says otherwise."""
    limit = Limit(name="least_ft", label="Least length", default=600, unit="ft", reason="A car", most=900)

    def check(ids):
        for each in Asset.objects.filter(pk__in=ids):
            lacking = {} if each.marker else {Term.COVERS: "It has no chain marker."}
            yield Outcome(
                each, Result(each.length_ft >= limit.on(each.line), "Measured.", [each], lacking=lacking)
            )

    terms = Terms(covers="All of it.", enough="One survey.", lasts="For good.", contradicted_by="A tape.")
    every = Asset.objects.values_list("pk", flat=True).all
    rule = Rule(
        "least", "Short circuit", 1, check, {Asset: "id"}, terms=terms, limits=[limit], subjects=every
    )
    monkeypatch.setitem(limits.limits(), limit.name, limit)
    monkeypatch.setitem(findings.rules(), rule.name, rule)
    monkeypatch.setitem(snapshots._methods, rule.name, 1)
    return limit


def propose(client, value, **more):
    body = {"name": "least_ft", "value": value, "reason": "Longer cars"} | more
    return client.post("/api/v1/limit-settings/", body, "application/json")


def test_a_limit_counts_once_a_second_person_signs_and_is_applied_at_once(least_length, as_role):
    here, there = make.circuit(length_ft=650), make.circuit(length_ft=650, line=make.line("OTHER"))
    assert "from 0 to 900 ft" in propose(as_role("safety"), 901).text
    assert propose(as_role("safety"), 700, line="EX").status_code == 201
    assert act_on(as_role("safety"), LimitSetting.objects.get(), "approve").status_code == 403
    assert least_length.on(here.line) == 600
    assert act_on(as_role("safety", "second"), LimitSetting.objects.get(), "approve").status_code == 200
    assert (least_length.on(here.line), least_length.on(there.line)) == (700, 600)
    assert Finding.objects.get(rule="least").asset == here
    with clock.as_of(timezone.now() - timedelta(days=1)):
        assert least_length.on(here.line) == 600
    listed = as_role("auditor").get("/api/v1/checks/").json()["limits"]
    assert [each["on_lines"] for each in listed if each["name"] == "least_ft"] == [{"EX": 700}]


def test_a_result_that_lacks_a_term_does_not_pass_and_its_page_says_which(least_length, as_role):
    with acting(None, "Loaded"):
        make.circuit(length_ft=500)
    with acting(None, "Surveyed"):
        Asset.objects.update(length_ft=700)
    finding = Finding.objects.get(rule="least")
    assert (finding.current_status(), finding.evidence.passed) == ("open", None)
    page = as_role("auditor").get(finding.get_absolute_url()).text
    assert page.index("All of it.") < page.index("It has no chain marker.") < page.index("One survey.")
    assert "600 ft" in page
