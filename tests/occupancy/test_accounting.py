"""Every train that enters must be somewhere, whatever follows it."""

from itertools import pairwise

import pytest

from tests.occupancy.make import NAMES, rows, train
from tests.occupancy.test_detector import found
from tests.occupancy.test_never_seen_again import BUSY_AND_QUIET, LATER, clean, events, losses
from tests.occupancy.test_railway import judged, usual

LONG_LINE = "ABCDEFGHIJKL"


def on_a_long_line(log, lengths=900):
    joints = set(pairwise(LONG_LINE))
    return [
        (kind, name, end, sure) for kind, name, _, end, sure in found(log, joints=joints, lengths=lengths)
    ]


@BUSY_AND_QUIET
def test_a_follower_does_not_take_the_place_of_a_lost_leader(before):
    leader = train(route="ABCD", C=[(40, 64)], D=[(60, 64.5)])
    result = judged(usual(before) + leader + train(40) + LATER)
    assert losses(result) == [("D", 64.5, None, "high")]
    assert 60 not in clean(result, "D")


@pytest.mark.parametrize("now", range(70, 200, 10))
def test_the_lost_leader_is_an_event_at_every_moment_while_its_follower_comes_on(now):
    log = train(route="ABCD", B=[(20, 100)], C=[(40, 64)], D=[(60, 64.5)]) + train(60, B=[])
    so_far = [row for row in log if row[0] < now]
    assert {name for name, *_ in losses(judged([*so_far, (now, "G", False)]))} & {"C", "D"}


def test_a_leader_lost_while_its_follower_waits_behind():
    log = train(route="ABC", C=[(40, 306)]) + rows(D=[(60, 68)]) + train(35, route="AB")
    result = judged(usual() + log + train(300, route="DEFG") + LATER)
    assert [each[:3] for each in losses(result)] == [("D", 68, None)]


def test_two_trains_nose_to_tail_of_which_one_goes_on():
    both = {"A": [(0, 56)], "B": [(20, 46), (50, 76)], "C": [(40, 96)], "D": [(60, 86), (90, 116)]}
    log = train(route=LONG_LINE, E=[(80, 130)], **both)
    assert [each[::2] for each in on_a_long_line(log, lengths=None)] == [("los", None)]


def test_faster_trains_at_another_time_do_not_excuse_a_clear_that_came_too_soon():
    """Those cross a circuit in 4 s. This one takes 20 s, and D clears 2 s after C."""
    fast = [row for n in range(1, 13) for row in train(-600 * n, step=4, overlap=2)]
    result = judged(fast + train(D=[(60, 82)], C=[(40, 80)], B=[(20, 60)], A=[(0, 40)], overlap=2) + LATER)
    assert [each[:2] for each in losses(result)] == [("D", 82)]
    assert clean(result, "D") == []


def test_a_relay_that_is_slow_for_every_train_is_no_such_clear():
    log = [row for n in range(13) for row in train(600 * n, C=[(40, 84)])]
    assert events(judged(log)) == []


def test_cars_that_were_lost_and_later_move_off():
    result = judged(usual() + train() + train(500, route="DCBA") + LATER)
    assert (events(result), clean(result, "D"), clean(result, "E")) == (
        [("los", "E", 500, 500, "low")],
        [],
        [],
    )


@pytest.mark.parametrize(
    ("vehicle", "sure"),
    [
        ({"overlap": 10}, "high"),
        ({"overlap": 1, "step": 10}, "high"),
        ({"overlap": 1}, "low"),
    ],
    ids=["450 ft long", "at 61 mph", "45 ft long at 31 mph"],
)
def test_a_later_train_excuses_only_what_may_have_been_a_hi_rail_vehicle(vehicle, sure):
    entered = 3 * vehicle.get("step", 20)
    log = train(route="ABCD", D=[(entered, 200)], **vehicle) + train(900)
    assert losses(judged(usual(3) + log + LATER)) == [("D", 200, None, sure)]


@pytest.mark.parametrize(("overlap", "expected"), [(6, [("los", "E", None, "low")]), (14, [])])
@pytest.mark.parametrize("leaves", [400, 140])
def test_a_train_that_is_shorter_after_a_stop(overlap, expected, leaves):
    came = train(route="ABCDE", overlap=14, E=[(80, leaves + overlap)])
    assert on_a_long_line(came + train(leaves, route=LONG_LINE[5:], overlap=overlap)) == expected


def test_with_no_lengths_a_gap_in_a_circuit_that_is_soon_crossed_may_be_two_trains():
    spans = [(0, 45)], [(20, 65)], [(40, 85)], [(60, 80), (81, 93)], [(68, 113)], [(88, 133)], [(108, 153)]
    log = rows(**dict(zip(NAMES, spans, strict=True)))
    assert [each[1::3] for each in found(log)] == [("D", "low")]
