"""A train keeps its length, so less cannot go on than came in."""

import pytest

from tests.occupancy.make import NAMES, rows, train
from tests.occupancy.test_never_seen_again import BUSY_AND_QUIET, LATER, clean, events, losses
from tests.occupancy.test_railway import judged, usual


def one_behind_another(behind_s, lost, **instead):
    """At 45 ft/s, the rear of a second train is so far behind that of the first. D never hands it on."""
    both = {name: [(20 * at, 20 * at + 26 + behind_s)] for at, name in enumerate("ABC")}
    return train(D=[(60, lost)], **both | instead)


@BUSY_AND_QUIET
@pytest.mark.parametrize("lost", [86, 90, 94, 130, 400], ids=lambda at: f"{at - 86} s after the first left")
def test_a_train_lost_close_behind_a_moving_one_that_it_never_showed_apart_from(before, lost):
    result = judged(usual(before) + one_behind_another(8, lost) + LATER)
    (event,) = [each for each in result.events if each.end is None]
    assert (event.kind, event.high) == ("los", False)
    assert NAMES.index("D") in (event.circuit, *event.suspects)
    assert clean(result, "D") == []


def test_the_reason_gives_both_lengths():
    """The overlaps are 14 s, less 2 s for the scan, and 6 s."""
    (event,) = judged(usual(3) + one_behind_another(8, 86) + LATER).events
    assert "About 540 ft of train came into it, and only 270 ft went on" in event.reason


@BUSY_AND_QUIET
def test_a_loss_does_not_end_because_the_train_ahead_goes_on(before):
    log = one_behind_another(26, 125, C=[(40, 66), (67, 92)])
    assert ("D", 125, None, "low") in losses(judged(usual(before) + log + LATER))


def test_a_difference_too_small_for_an_event_is_still_no_clean_passage():
    result = judged(usual() + one_behind_another(3, 86) + LATER)
    assert (events(result), clean(result, "D")) == ([], [])


def test_a_difference_that_the_scan_explains_is_clean():
    assert clean(judged(usual() + one_behind_another(1, 86) + LATER), "D") == [60]


def test_a_circuit_that_sticks_behind_a_train_of_one_length_is_still_an_arb():
    assert events(judged(usual() + train(D=[(60, 400)]) + LATER)) == [("arb", "D", 106, 400, "high")]


def test_a_train_that_speeds_up_is_no_shorter():
    """Its 540 ft take 24 s over a joint at first, and 12 s at twice the speed."""
    slow = {name: [(40 * at, 40 * at + 64)] for at, name in enumerate("AB")}
    result = judged(usual() + rows(**slow, C=[(80, 132)]) + train(120, route="DEFG", overlap=12) + LATER)
    assert (events(result), clean(result, "D")) == ([], [120])


def test_two_trains_that_show_apart_further_on_were_not_lost():
    both = {name: [(20 * at, 20 * at + 50)] for at, name in enumerate("ABCD")}
    apart = {
        name: [(20 * at, 20 * at + 26), (20 * at + 28, 20 * at + 54)] for at, name in enumerate("ABCDEFG")
    }
    assert [each for each in judged(usual() + rows(**apart | both) + LATER).events if each.end is None] == []
