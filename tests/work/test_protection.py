from uuid import uuid4

import pytest

from assets.conditions import condition_of
from assets.settings import change_setting
from occupancy import board
from occupancy.models import Failure
from records import clock
from records.errors import Refused
from records.history.acts import acting
from tests.work.make import JSON, adjust, fail, later
from work.models import Protection
from work.protection import QUESTION, failed_circuits


@pytest.fixture
def answer(as_role, circuit):
    def post(measure, **more):
        body = {"asset": circuit.pk, "measure": measure} | more
        return as_role("maintainer").post("/api/v1/protections/record/", body, JSON)

    return post


def statuses():
    return [each.status for each in failed_circuits()]


def test_a_failure_with_no_answer_is_accepted_and_the_question_shows(team, circuit, as_role):
    test, client = fail(team.maintainer, circuit, condition_left="In service"), as_role("safety")
    for url in ("/", "/failed-circuits/", test.get_absolute_url(), circuit.get_absolute_url()):
        assert QUESTION in client.get(url).text, url


def test_leaving_it_in_service_needs_a_reason_and_the_next_failure_asks_again(team, circuit, answer, as_role):
    assert answer("restricted").status_code == 400
    fail(team.maintainer, circuit)
    assert answer("in_service", reason=" ").status_code == 400
    assert answer("in_service", reason="No trains until Monday").status_code == 200
    assert "No trains until Monday" in as_role("safety").get("/failed-circuits/").text
    assert (statuses(), str(condition_of(circuit))) == (["left_in_service"], "unsafe")
    with later(days=1):
        fail(team.maintainer, circuit)
        assert statuses() == ["unprotected"]


def test_left_out_of_service_takes_it_out_once_and_a_return_asks_again(team, circuit, answer):
    fail(team.maintainer, circuit)
    key = str(uuid4())
    assert [answer("out_of_service", key=key).status_code for _ in range(2)] == [200, 200]
    assert (Protection.objects.count(), str(condition_of(circuit))) == (1, "out_of_service")
    with later(hours=1):
        with acting(team.engineer) as act:
            change_setting(act, circuit, "in_service", "yes", clock.now())
        assert statuses() == ["unprotected"]


def test_a_test_that_says_out_of_service_has_answered(team, circuit):
    fail(team.maintainer, circuit, condition_left="Out of service")
    assert statuses() == ["out_of_service"]


def test_a_restriction_goes_on_the_board_and_stays_until_an_adjustment_passes(team, circuit, answer):
    def lift():
        with acting(team.engineer) as act:
            for step in ("occupied", "equipped", "reset"):
                if Failure.objects.get().ended is None:
                    board.take_step(act, Failure.objects.get(), step)

    fail(team.maintainer, circuit)
    assert answer("restricted").status_code == 200
    assert statuses() == ["restricted"]
    with pytest.raises(Refused, match="passing TC-ADJUST"):
        lift()
    with later(hours=1):
        adjust(team.maintainer, circuit)
        lift()
        assert statuses() == [] and not board.in_force().exists()


def test_an_answer_that_arrives_after_the_repair_is_only_recorded(team, circuit, answer):
    fail(team.maintainer, circuit)
    with later(hours=1):
        adjust(team.maintainer, circuit)
        assert answer("out_of_service").status_code == 200
        assert str(condition_of(circuit)) == "attention"
