"""A train that is lost for good is an open event and no clean passage, whatever else is going on."""

import pytest

from calculations.occupancy.results import SECOND
from tests.occupancy.make import NAMES, rows, train
from tests.occupancy.test_railway import judged, usual

# A step of 20 s over 900 ft is 45 ft/s. Timing is learned from 12 trains, and comes from the lengths with 3.
BUSY_AND_QUIET = pytest.mark.parametrize("before", [12, 3])
# It carries the log on, and is part of no passage.
LATER = [(1500, "A", True)]


def events(result):
    return [
        (e.kind, NAMES[e.circuit], e.start / SECOND, e.end and e.end / SECOND, "high" if e.high else "low")
        for e in result.events
    ]


def losses(result):
    return [each[1:] for each in events(result) if each[0] != "arb"]


def clean(result, name):
    """When each clean passage over the circuit began, leaving out the usual trains."""
    times = result.passed_at[result.passed == NAMES.index(name)] / SECOND
    return times[times >= 0].tolist()


def notes(result):
    return [each.kind for each in result.notes]


def test_a_room_that_only_may_be_silent_does_not_hide_a_train_lost_at_its_door():
    result = judged(usual() + train(route="ABCD") + LATER, rooms="WWWWXXX")
    assert (losses(result), notes(result)) == ([("D", 86, None, "low")], ["silent"])
    assert "may only be late" in result.events[0].reason


def test_three_trains_that_go_into_a_room_unseen_show_that_it_is_silent():
    log = usual() + [row for at in (0, 300, 600) for row in train(at, route="ABCD")]
    result = judged(log + LATER, rooms="WWWWXXX")
    assert (events(result), notes(result)) == ([], ["silent"])


def as_the_one_ahead_moves_on():
    """The two show as one as far as D, which clears 2 s after C."""
    both = {name: [(20 * at, 20 * at + 40)] for at, name in enumerate("ABC")}
    return train(D=[(60, 82)], overlap=2, **both)


@BUSY_AND_QUIET
def test_a_train_lost_as_the_one_ahead_moves_on(before):
    result = judged(usual(before) + as_the_one_ahead_moves_on() + LATER)
    assert losses(result) == [("D", 82, None, "low")]
    assert clean(result, "C") == clean(result, "D") == []


def standing_in_e():
    return train(route="ABCD") + rows(E=[(80, 406)]) + train(400, route="FG")


@BUSY_AND_QUIET
@pytest.mark.parametrize("lost", [168, 250])
def test_a_loss_behind_a_standing_train_does_not_end_when_that_one_leaves(before, lost):
    result = judged(usual(before) + standing_in_e() + train(100, route="ABCD", D=[(60, lost - 100)]) + LATER)
    assert [each[:3] for each in losses(result)] == [("D", lost, None)]
    assert clean(result, "D") == [60]


def test_a_train_that_closes_up_and_is_seen_apart_again_is_not_lost():
    log = train(route="ABCD") + train(100, route="ABCD", D=[(60, 150)]) + rows(E=[(80, 466)])
    assert events(judged(usual() + log + train(400, route="FG") + train(460, route="FG") + LATER)) == []


def behind_one_at_the_edge():
    return train(G=[(120, 600)]) + train(100, route="ABCDEF", F=[(100, 200)])


def test_a_train_lost_behind_one_that_stands_at_the_edge():
    assert losses(judged(usual() + behind_one_at_the_edge() + LATER)) == [("F", 300, None, "low")]


@BUSY_AND_QUIET
def test_a_train_lost_with_another_standing_behind_it(before):
    log = train(route="ABCD", D=[(60, 200)]) + train(80, route="ABC", C=[(40, None)])
    result = judged(usual(before) + log + LATER)
    assert (events(result), clean(result, "D")) == ([("los", "D", 200, None, "low")], [])


@BUSY_AND_QUIET
@pytest.mark.parametrize("lost", [70, 200])
@pytest.mark.parametrize(("freed", "sure"), [(None, "low"), (900, "high")])
def test_a_train_lost_while_the_circuit_behind_is_stuck(before, lost, freed, sure):
    """Once that clears too, the train is in neither."""
    log = train(route="ABCD", C=[(40, freed)], D=[(60, lost)])
    assert losses(judged(usual(before) + log + LATER)) == [("D", lost, None, sure)]


def test_a_later_train_that_runs_through_a_stuck_circuit_does_not_excuse_the_loss_beyond_it():
    log = train(route="ABCD", C=[(40, None)], D=[(60, 200)]) + train(600, route="ABCD", C=[], D=[(60, None)])
    assert ("D", 200, None, "low") in losses(judged(usual() + log + LATER))


def test_a_drop_ahead_of_a_train_that_then_runs_on_is_no_loss():
    log = train(route="ABC", C=[(40, 406)]) + rows(D=[(100, 200)]) + train(400, route="DEFG")
    assert losses(judged(usual() + log + LATER)) == []


def without_power(**instead):
    return rows(**dict.fromkeys("CDEF", ((100, 300),)) | instead)


@pytest.mark.parametrize(
    ("log", "blamed"),
    [
        (train(route="ABC") + without_power(D=[(60, 300)]), "D"),
        (train(100, route="AB") + without_power(), "C"),
    ],
    ids=["standing there", "running in"],
)
def test_a_train_that_does_not_show_when_the_power_is_back(log, blamed):
    result = judged(usual() + log + LATER, rooms="VVWWWWX")
    assert (events(result), notes(result)) == ([("los", blamed, 300, None, "high")], ["power"])
    assert clean(result, blamed) == []


@pytest.mark.parametrize(
    "log",
    [
        train(route="ABC") + without_power(D=[(60, 406)]) + train(400, route="EFG"),
        train(route="ABC") + without_power(D=[(60, 300)]) + rows(G=[(200, 226)]),
        train(100, route="AB") + without_power() + rows(G=[(220, 246)]),
    ],
    ids=["still there", "ran out", "ran through"],
)
def test_a_train_that_is_accounted_for_after_a_loss_of_power(log):
    result = judged(usual() + log + LATER, rooms="VVWWWWX")
    assert (events(result), notes(result)) == ([], ["power"])


@pytest.mark.parametrize(("names", "noted"), [("D", []), ("DE", ["bond"])])
def test_the_gaps_between_bobs_on_an_empty_line_are_no_losses(names, noted):
    bobs = rows(**{name: [(300 + 30 * n, 305 + 30 * n) for n in range(5)] for name in names})
    result = judged(usual() + train() + bobs + LATER)
    assert (events(result), notes(result)) == ([("arb", name, 300, 425, "high") for name in names], noted)


def test_a_lost_train_that_shows_now_and_then_is_no_bobbing():
    shown = [(60, 70), *((300 + 30 * n, 305 + 30 * n) for n in range(3))]
    found = losses(judged(usual() + train(route="ABCD", D=shown) + LATER))
    assert [each[1:3] for each in found] == [(70, 300), (305, 330), (335, 360), (365, None)]


@BUSY_AND_QUIET
@pytest.mark.parametrize("circuits", ["CD", "BCD"])
def test_a_train_that_vanishes_from_several_circuits_at_once_is_surely_lost(before, circuits):
    under_it = {name: [(20 * NAMES.index(name), 64)] for name in circuits}
    result = judged(usual(before) + train(route="ABCD", **under_it) + train(600) + LATER)
    assert events(result) == [("los", "D", 64, None, "high")]
    assert all(min(clean(result, name)) > 600 for name in circuits)


def test_two_circuits_that_drop_and_clear_together_held_no_train():
    assert losses(judged(usual() + rows(C=[(40, 70)], D=[(40, 70)]) + LATER)) == []


BLINKS = {
    "before it turns": train(route="AB")
    + rows(C=[(40, 100), (102, 166)], D=[(60, 100), (102, 140)])
    + train(160, route="BA"),
    "as it runs on": train(overlap=30, C=[(40, 77), (80, 90)], D=[(60, 77), (80, 110)]),
}


@BUSY_AND_QUIET
@pytest.mark.parametrize("log", BLINKS.values(), ids=BLINKS)
def test_a_train_that_two_circuits_lose_for_a_moment(before, log):
    result = judged(usual(before) + log + LATER)
    assert {(name, confidence) for name, _, _, confidence in losses(result)} == {("C", "high"), ("D", "high")}
    assert clean(result, "C") == clean(result, "D") == []


def closing_up(**instead):
    """A second train stands in D behind one in E, and follows it out."""
    first = train(route="ABCD") + rows(E=[(80, 446)]) + train(380, route="FG")
    return first + train(100, route="ABC") + rows(**instead) + train(440, route="FG") + LATER


@BUSY_AND_QUIET
def test_a_train_unseen_for_a_time_as_it_stands_behind_another(before):
    assert events(judged(usual(before) + closing_up(D=[(160, 426)]))) == []
    result = judged(usual(before) + closing_up(D=[(160, 200), (245, 426)]))
    assert [each[:3] for each in losses(result)] == [("D", 200, 245)]
    assert clean(result, "D") == [60]


@BUSY_AND_QUIET
def test_a_later_train_does_not_end_the_loss_of_one_behind_another(before):
    log = standing_in_e() + train(100, route="ABCD", D=[(60, 68)]) + train(700)
    assert losses(judged(usual(before) + log + LATER)) == [("D", 168, None, "high")]
