"""Trains are counted along the track, and given the time and the room that they need."""

import pytest

from tests.occupancy.make import rows, train
from tests.occupancy.test_detector import found, usual

# A step of 20 s over 900 ft is 45 ft/s, so an overlap of 6 s is a train of 270 ft.
FEET = 900


def faults(log, lengths=FEET):
    return [(kind, name, sure) for kind, name, _, _, sure in found(log, lengths=lengths)]


def both_ways():
    return usual() + [row for n in range(1, 13) for row in train(300 - 600 * n, route="GFEDCBA")]


def test_a_circuit_that_sticks_between_trains_that_take_different_branches_is_no_clean_passage():
    fork = {("A", "B"), ("B", "C"), ("C", "D"), ("D", "E"), ("E", "F"), ("D", "Y"), ("Y", "Z")}
    log = train(route="ABCDEF", D=[(60, 286)]) + train(200, route="ABCDYZ", D=[])
    assert found(log, joints=fork) == [("arb", "D", 106, 286, "high")]


def test_a_circuit_that_sticks_behind_several_trains_on_short_circuits():
    quick = {"step": 2, "overlap": 10}
    log = [row for n in range(1, 13) for row in train(-600 * n, **quick)]
    log += train(D=[(6, 138)], **quick) + train(60, D=[], **quick) + train(120, D=[], **quick)
    assert [each[:2] for each in faults(log, 90)] == [("arb", "D")]


def nose_to_tail(**instead):
    """A train of 4,500 ft, and a short one so close that only A, B and F show the gap between them."""
    shared = {name: [(20 * at, 20 * at + 150)] for at, name in enumerate("ABCDEFG")}
    parted = {"A": [(0, 120), (124, 150)], "B": [(20, 140), (144, 170)], "F": [(100, 220), (224, 250)]}
    return usual() + rows(**shared | parted | instead)


def test_a_gap_that_other_circuits_show_too_is_two_trains():
    assert faults(nose_to_tail(D=[(60, 180), (184, 210)])) == []


def test_a_gap_that_comes_before_the_second_train_could_is_a_loss():
    assert faults(nose_to_tail(E=[(80, 130), (160, 230)])) == [("los", "E", "low")]


def turning(gone, back, overlap=6):
    """A train that runs into E, and later goes back. D shows it until `gone`, and again from `back`."""
    there = train(route="ABC", overlap=overlap) + rows(
        D=[(60, gone), (back, 420 + overlap)], E=[(80, 400 + overlap)]
    )
    return both_ways() + there + train(420, route="CBA", overlap=overlap)


def test_a_train_that_has_the_time_and_the_room_may_turn():
    assert faults(turning(86, 400)) == []


def test_a_train_cannot_stop_and_come_back_in_twenty_seconds():
    assert faults(turning(86, 106)) == [("los", "D", "low")]


def test_a_train_of_1800_ft_cannot_stand_in_a_circuit_of_900():
    ((kind, name, start, end, sure),) = found(turning(120, 400, overlap=40), lengths=FEET)
    assert (kind, name, start, end, sure) == ("los", "D", 120, 400, "low")


def test_the_change_that_needs_an_impossible_speed_takes_the_blame():
    """D clears 2 s after C, and drops again only 2 s before it."""
    assert faults(turning(68, 418)) == [("los", "D", "high")] * 2


@pytest.mark.parametrize(
    ("spans", "events"), [([(60, 900)], []), ([(60, 400), (440, 900)], [("los", "D", "low")])]
)
def test_cars_that_were_left_and_later_drawn_off_were_there_all_the_time(spans, events):
    there = train(route="ABC") + train(200, route="CBA")
    fetched = train(600, route="ABC") + train(894, route="CBA")
    assert faults(both_ways() + there + fetched + rows(D=spans)) == events


def test_two_circuits_that_stick_a_quarter_of_an_hour_apart_are_not_one_lost_train():
    log = usual() + train(D=[(60, 200)]) + rows(D=[(1100, 1286)]) + train(1200, D=[])
    assert faults(log) == [("arb", "D", "high")] * 2


def test_a_gap_of_a_second_counts_where_cars_as_short_never_leave_one():
    cars = [row for n in range(1, 13) for row in train(-600 * n, overlap=0.5)]
    ((kind, name, sure),) = faults(cars + train(overlap=0.5, D=[(60, 79)]))
    assert (kind, sure) == ("los", "low") and name in "DE"
    often = [row for n in range(1, 13) for row in train(-600 * n, overlap=0.5, D=[(60, 79 + n % 2)])]
    assert faults(often) == []


@pytest.mark.parametrize(("trains", "events"), [(12, []), (100, [("los", "D", "low")])])
def test_a_late_drop_behind_a_long_train_shows_against_many_passages(trains, events):
    """Its front seems to cross D in 15 s, where every other train's took 20."""
    others = [row for n in range(1, trains + 1) for row in train(-300 * n, overlap=10)]
    assert faults(others + train(overlap=10, D=[(65, 90)])) == events


def test_a_circuit_that_bobs_just_after_one_way_traffic_has_no_train_to_lose():
    bobs = rows(D=[(170 + 30 * n, 180 + 30 * n) for n in range(3)])
    assert faults(usual() + train() + bobs + train(300)) == [("arb", "D", "high")]


def test_a_train_may_set_back_out_of_a_territory_where_the_others_run_one_way():
    assert faults(usual() + rows(A=[(0, 800)], B=[(140, 690)]) + train(3000)) == []
