"""Faults in the middle of switching moves, on track where trains run both ways."""

import pytest

from tests.occupancy.make import rows, train
from tests.occupancy.test_counting import both_ways, faults

LATER = train(3000)


def cars_in_f(**instead):
    """A locomotive leaves cars in F, goes out, and later fetches them."""
    out, back = train(200, route="EDCBA", **instead), train(600, route="ABCDE")
    return both_ways() + train(route="ABCDE") + out + back + rows(F=[(100, 906)]) + train(900, route="EDCBA")


def test_the_move_itself_is_no_fault():
    assert faults(cars_in_f() + LATER) == []


def test_a_locomotive_that_leaves_its_cars_over_a_dead_circuit():
    assert faults(cars_in_f(E=[]) + LATER) == [("nrb", "E", "low")]


def test_a_long_train_that_reaches_over_a_dead_circuit_and_draws_back():
    there = train(route="AB") + rows(C=[(40, 406)], E=[(80, 366)], F=[(100, 346)])
    assert faults(both_ways() + there + train(400, route="BA") + LATER) == [("nrb", "D", "low")]


def test_a_train_that_turns_in_a_dead_circuit_and_sets_forward_again():
    log = train(route="ABC") + rows(C=[(300, 506)]) + train(500, route="DEFG")
    assert faults(both_ways() + log) == [("nrb", "D", "low")]


def test_a_circuit_that_sticks_behind_a_train_which_then_turns():
    log = train(route="ABCD", C=[(40, 346)]) + rows(D=[(300, 326)], E=[(80, 306)]) + train(340, route="BA")
    assert faults(both_ways() + log, lengths=700) == [("arb", "C", "low")]


def test_a_circuit_that_sticks_behind_a_locomotive_as_it_leaves_its_cars():
    assert faults(cars_in_f(E=[(0, 150)]) + LATER) == [("arb", "E", "low")]


@pytest.mark.parametrize("later", [[], LATER], ids=["no train since", "a train has run through"])
def test_a_train_that_vanishes_short_of_standing_cars_is_lost_until_the_track_is_proved(later):
    log = train(route="ABCDE") + rows(F=[(100, 906)]) + train(200, route="EDCBA") + train(600, route="ABCD")
    found = faults(both_ways() + log + train(900, route="G") + later + [(3500, "A", True)])
    assert [name for kind, name, _ in found if kind != "arb"] == ["E" if later else "D"]
