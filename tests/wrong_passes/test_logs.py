"""What the occupancy logs and the failed-circuit board must never let pass."""

import pytest

from assets.conditions import condition_of
from assets.models import Link
from dossiers.content.assembly import assemble
from hazards.models import with_status
from hazards.models.clearances import Clearance
from occupancy import board, policies, protection, review
from occupancy.models import Event, Policy, Traffic
from records.errors import Forbidden, Refused
from records.history.acts import acting
from records.models import Notice
from tests.assets import make
from tests.dossiers.reading import points, text_of
from tests.ledger.test_verification import seal
from tests.maintenance.make import adjustment, performed
from tests.occupancy import conftest
from tests.occupancy.make import rows, train

analyze, circuits = conftest.analyze, conftest.circuits
LOST = train(D=[(60, 70), (75, 86)])
FAILURES = {
    "236.56": {"shunt_detected": "fail"},
    "TC-OSCILLATION": {"oscillation_type": 4, "frequency_hz": 3000, "amplitude_mv": 900, "receiver_mv": 800},
}


def trains(count, **instead):
    return [row for n in range(count) for row in train(200 * n, **instead)]


def finding(rule="los", subject="D"):
    return with_status().get(rule=rule, subject=subject)


def unlink(one, other):
    with acting(None, "Test"):
        Link.objects.filter(circuit__in=(one, other), neighbour__in=(one, other)).update(retired=True)


@pytest.fixture
def closed(analyze, circuits):
    analyze(LOST)
    adjustment(circuits["D"], "2026-01-06 07:00")
    analyze(trains(100), "2026-01-06 08:00")
    assert (finding().status, finding().confirmed, Clearance.objects.count()) == ("closed", True, 0)


def test_case_01_passages_at_an_edge_close_nothing(analyze, circuits):
    analyze(LOST)
    unlink(circuits["D"], circuits["E"])
    adjustment(circuits["D"], "2026-01-06 07:00")
    analyze(trains(120, D=[(60, 70)]), "2026-01-06 08:00")
    assert finding().status == "open"
    assert "a loss cannot be seen" in finding().evidence.lacking["covers"]
    assert not Traffic.objects.filter(circuit=circuits["D"], day="2026-01-06").exists()


@pytest.mark.parametrize("with_a_new_log", [False, True])
def test_case_01_withdrawing_events_by_changing_the_network_is_a_clearance(
    analyze, circuits, person, with_a_new_log
):
    engineer = person("engineer")
    analyze(train(D=[(60, 70)]) + train(300, D=[]))
    unlink(circuits["D"], circuits["E"])
    unlink(circuits["C"], circuits["D"])
    analyze(train(900) if with_a_new_log else None)
    assert not Event.objects.filter(circuit=circuits["D"]).exists()
    assert finding("nrb").status == "open"
    assert Clearance.objects.count() == 1
    assert "nobody has confirmed" in condition_of(circuits["D"]).in_words
    assert ("nrb", "D") in board.undeclared().values_list("rule", "subject")
    assert Notice.objects.filter(user=engineer, text__startswith="Correction: NRB on D").count() == 1


def test_case_07_the_dossier_of_a_circuit_in_no_log_says_so(analyze, circuits):
    with acting(None, "Test"):
        _, unlogged, _ = make.circuits("P", "Q", "R")
    analyze(trains(3))
    seal()
    own = assemble(make.line(), kind="asset", asset=unlogged)
    assert "This circuit is in no occupancy log" in text_of(own)
    assert any("No occupancy log" in each for each in points(own, "unknown"))
    logged = assemble(make.line(), kind="asset", asset=circuits["D"])["occupancy"]
    assert (logged["days_logged"], logged["passages"]) == (1, 3)
    assert assemble(make.line())["occupancy"]["unlogged"] == ["P", "Q", "R"]


@pytest.mark.parametrize("procedure", FAILURES)
def test_case_10_a_closed_finding_does_not_survive_a_failed_test(closed, circuits, procedure):
    performed(circuits["D"], procedure, "2026-01-10 07:00", **FAILURES[procedure])
    assert finding().status == "open"
    assert f"{procedure} failed" in finding().evidence.lacking["contradicted_by"]


def test_case_10_a_retest_alone_does_not_bring_back_the_old_passages(closed, circuits, analyze):
    performed(circuits["D"], "236.56", "2026-01-10 07:00", shunt_detected="fail")
    performed(circuits["D"], "236.56", "2026-01-10 08:00", shunt_detected="pass")
    assert finding().status == "open"
    adjustment(circuits["D"], "2026-01-11 07:00")
    assert finding().status == "open"
    analyze(trains(100), "2026-01-11 08:00")
    assert finding().status == "closed"


def test_case_10_a_closed_los_finding_does_not_survive_a_missed_train(closed, analyze):
    analyze(train() + train(300, D=[]), "2026-01-10 08:00")
    assert (finding().status, finding("nrb").status) == ("open", "open")


def test_case_13_a_circuit_that_loses_one_train_in_ten_is_unsafe(analyze, circuits):
    adjustment(circuits["D"], "2026-01-04 07:00")
    analyze(trains(9) + train(2000, D=[(60, 70), (75, 86)]))
    assert condition_of(circuits["D"]).level == "unsafe"


def test_case_13_a_circuit_under_a_restriction_is_restricted(circuits, person):
    with acting(person("engineer")):
        policy = Policy.objects.create(line=make.line(), on_sight_mph=15)
    with acting(person("safety"), "Agreed", signed=True) as act:
        policies.approve(act, policy)
    with acting(person("maintainer")) as act:
        board.take_step(act, board.declare(act, circuits["D"], "arb"), "unequipped")
        board.declare(act, circuits["G"], "nrb")
    levels = {name: condition_of(circuits[name]).level for name in "CDEG"}
    assert levels == dict.fromkeys("CDE", "restricted") | {"G": "unsafe"}
    assert "15 mph" in condition_of(circuits["D"]).in_words


def test_doubtful_events_on_one_circuit_add_up_to_a_finding(analyze, circuits, person):
    doubtful = train(A=[(0, 8), (10.5, 26)])
    for day in ("2026-01-05", "2026-02-10", "2026-02-11"):
        analyze(doubtful, f"{day} 08:00")
    assert not with_status().filter(rule="los").exists()
    assert "3 doubtful events" in condition_of(circuits["A"]).in_words
    analyze(doubtful, "2026-02-12 08:00")
    assert "3 LOS events of low confidence" in finding(subject="A").evidence.summary
    with acting(person("engineer")) as act:
        review.give_cause(act, Event.objects.first(), "corrugation")
    assert (finding(subject="A").status, Clearance.objects.count()) == ("open", 0)


@pytest.fixture
def restricted(analyze, circuits, person):
    analyze(LOST + rows(A=[(900, 930)]))
    with acting(person("maintainer")) as act:
        failure = board.declare(act, circuits["D"], "los", make.at("2026-01-05 09:00"))
        for step in ("occupied", "equipped"):
            board.take_step(act, failure, step, make.at("2026-01-05 10:00"))
    return failure


def reset(failure, person, at=None):
    with acting(person("maintainer")) as act:
        board.take_step(act, failure, "reset", make.at(at))


def test_a_restriction_is_lifted_only_after_a_passing_adjustment(restricted, circuits, person, as_role):
    adjustment(circuits["D"], "2026-01-05 07:00")
    adjustment(circuits["D"], "2026-01-06 06:00", shunt_mid="fail")
    with pytest.raises(Refused, match="only after a passing TC-ADJUST"):
        reset(restricted, person)
    adjustment(circuits["D"], "2026-01-07 07:00")
    with pytest.raises(Refused, match="only after a passing TC-ADJUST"):
        reset(restricted, person, "2026-01-06 12:00")
    reset(restricted, person)
    (lifted,) = as_role("auditor").get("/api/v1/failed-circuits/").json()["lifted"]
    assert (lifted["circuit"], lifted["overridden_by"]) == ("D", None)
    performed(circuits["D"], "236.56", "2026-01-10 07:00", shunt_detected="fail")
    assert [each.unprotected for each in protection.lifted()] == [True]


def test_an_override_is_signed_and_stays_in_sight(restricted, circuits, person, as_role):
    with pytest.raises(Forbidden), acting(person("engineer"), "Evening peak", signed=True) as act:
        board.override(act, restricted)
    with acting(person("manager"), "Absolute block is in force", signed=True) as act:
        board.override(act, restricted)
    assert not board.in_force().exists()
    for page in ("/failed-circuits/", restricted.get_absolute_url()):
        assert "Absolute block is in force" in as_role("auditor").get(page).text
    condition = condition_of(circuits["D"])
    assert condition.level == "unsafe" and "by override" in condition.in_words
    seal()
    assert "Absolute block is in force" in text_of(assemble(make.line()))


def test_no_protected_operation_is_granted_over_a_circuit_that_loses_trains(analyze, circuits, person):
    analyze(LOST)
    with acting(person("engineer")):
        policy = Policy.objects.create(line=make.line(), arb_operation="automatic")
    with acting(person("safety"), "Agreed", signed=True) as act:
        policies.approve(act, policy)
    with pytest.raises(Refused, match="open LOS or NRB finding"), acting(person("maintainer")) as act:
        board.take_step(act, board.declare(act, circuits["D"], "arb"), "grant")
