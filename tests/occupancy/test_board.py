from functools import reduce

import pytest

from calculations.checks import BadInput
from calculations.occupancy.restrictions import Rules, State, Step
from occupancy import board
from occupancy.models import Event, Failure
from occupancy.resources.panels import fault_statuses
from records import clock
from records.errors import Forbidden, Refused
from records.history.acts import acting
from tests.assets import make
from tests.occupancy.make import train

MANUAL = Rules("manual", on_sight_mph=15, arb_mph=25)
LAX = Rules("automatic", needs_authority=False, arb_latched=False, nrb_latched=False)


def after(kind, rules, steps=""):
    return reduce(State.after, map(Step, steps.split()), State(kind, rules))


@pytest.mark.parametrize(
    ("kind", "rules", "steps", "status", "protected"),
    [
        ("nrb", LAX, "", "failed", False),
        ("los", LAX, "", "failed", False),
        ("arb", Rules(), "", "failed", False),
        ("arb", LAX, "", "failed", True),
        ("arb", LAX, "unequipped", "failed", False),
        ("arb", LAX, "unequipped sweep", "failed", True),
        ("arb", LAX, "vacant", "ended", True),
        ("arb", LAX, "unequipped vacant", "unswept", False),
        ("arb", MANUAL, "", "failed", False),
        ("arb", MANUAL, "grant equipped", "failed", True),
        ("arb", MANUAL, "grant cancel", "failed", False),
        ("arb", MANUAL, "grant unequipped sweep", "failed", False),
        ("arb", MANUAL, "grant vacant", "latched", False),
        ("arb", MANUAL, "vacant reset", "ended", True),
        ("arb", MANUAL, "vacant relapse", "failed", False),
        ("nrb", LAX, "occupied", "ended", True),
        ("nrb", MANUAL, "occupied equipped reset", "ended", True),
        ("nrb", Rules(reset_while_occupied=False), "occupied equipped vacant reset", "ended", True),
        ("nrb", Rules(reset_after_equipped=False), "occupied reset", "ended", True),
    ],
)
def test_the_state_follows_the_policy(kind, rules, steps, status, protected):
    state = after(kind, rules, steps)
    assert (state.status, state.protected) == (status, protected)


@pytest.mark.parametrize(
    ("kind", "rules", "steps", "cause"),
    [
        ("nrb", MANUAL, "grant", "never allowed"),
        ("arb", Rules(), "grant", "forbids"),
        ("arb", MANUAL, "unequipped grant", "must sweep"),
        ("arb", MANUAL, "unequipped equipped", "must sweep"),
        ("arb", MANUAL, "vacant grant", "repaired"),
        ("arb", MANUAL, "cancel", "No restricted authority"),
        ("arb", MANUAL, "sweep", "nothing to sweep"),
        ("arb", MANUAL, "reset", "not yet reported vacant"),
        ("arb", MANUAL, "unequipped vacant reset", "must sweep"),
        ("nrb", MANUAL, "reset", "not yet reported occupied"),
        ("nrb", MANUAL, "equipped occupied reset", "equipped train"),
        ("nrb", MANUAL, "occupied equipped vacant reset", "only while"),
        ("nrb", MANUAL, "occupied equipped relapse occupied reset", "equipped train"),
        ("arb", LAX, "vacant unequipped", "is over"),
    ],
)
def test_a_forbidden_step_is_refused(kind, rules, steps, cause):
    with pytest.raises(BadInput, match=cause):
        after(kind, rules, steps)


def test_the_restriction_gives_speed_extent_and_brake():
    assert after("nrb", MANUAL).restriction == (
        "No protected operation: drive manually, on sight, at no more than 15 mph. "
        "It holds while any part of a train is on the circuit, by service brake."
    )
    rules = Rules("manual", arb_mph=25, whole_train=False, emergency_brake=True)
    assert after("arb", rules, "grant").restriction == (
        "Protected manual operation, at no more than 25 mph. "
        "It holds while the front of a train is on the circuit, by emergency brake."
    )


def test_steps_are_recorded_in_order_and_the_past_can_be_seen(circuits, person):
    with acting(person("maintainer")) as act:
        failure = board.declare(act, circuits["D"], "arb", make.at("2026-01-05 08:00"))
        for day, step in enumerate(["unequipped", "sweep", "vacant"], 6):
            board.take_step(act, failure, step, make.at(f"2026-01-0{day} 08:00"))
    with pytest.raises(Refused, match="in order"), acting(person("engineer")) as act:
        board.take_step(act, failure, "reset", make.at("2026-01-07 09:00"))
    with pytest.raises(Refused, match="already on the board"), acting(person("engineer")) as act:
        board.declare(act, circuits["D"], "arb")
    with acting(person("engineer")) as act:
        board.take_step(act, failure, "reset")
    assert not board.in_force().exists()
    with clock.as_of(make.at("2026-01-06 12:00")):
        board.prepare(then := list(board.in_force()))
    assert [each.code for each in then[0].buffers] == ["C", "E"]


def test_only_someone_else_withdraws_an_entry(circuits, person):
    with acting(person("safety")) as act:
        failure = board.declare(act, circuits["D"], "nrb")
    with pytest.raises(Forbidden), acting(person("safety"), "Wrong circuit", signed=True) as act:
        board.withdraw(act, failure)
    with acting(person("safety", "second"), "Wrong circuit", signed=True) as act:
        board.withdraw(act, failure)
    assert not board.in_force().exists()


def test_a_fault_from_the_logs_waits_on_the_board_until_it_is_declared(analyze, as_role, circuits):
    analyze(train(D=[]) + train(300))
    client = as_role("maintainer")
    assert "not on the board" in client.get("/failed-circuits/").text
    assert [each["circuit"] for each in client.get("/api/v1/failed-circuits/").json()["waiting"]] == ["D"]
    assert "NRB on D" in client.get("/").text
    client.post(f"/occupancy-events/{Event.objects.get().pk}/declare/")
    page = client.get("/failed-circuits/").text
    assert "not on the board" not in page and "on sight" in page
    url = f"/api/v1/circuit-failures/{Failure.objects.get().pk}/step/"
    assert client.post(url, {"step": "grant"}, "application/json").status_code == 400
    assert client.post(url, {"step": "occupied"}, "application/json").json()["status"] == "latched"


def test_the_map_shows_as_clean_only_what_a_recent_log_could_judge(analyze, circuits):
    analyze(train(D=[]) + train(300))
    names = {each.pk: name for name, each in circuits.items()}

    def shown():
        return {names[pk]: word for pk, word in fault_statuses(make.line(), list(names), None).items()}

    assert shown() == {"D": "nrb"}
    with clock.as_of(make.at("2026-01-06")):
        assert shown() == dict.fromkeys("BCEF", "clean") | {"D": "nrb"}
