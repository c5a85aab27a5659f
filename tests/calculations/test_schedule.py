import pytest

from calculations.braking import Block
from calculations.schedule import Route, Section, Train, compare, headway_s, journey
from tests.calculations.test_braking import N5, distance

TRAIN = Train(2, 3, 0)


def test_a_run_takes_its_cruising_time_plus_half_of_each_ramp():
    assert journey([Section("S", 4400, 30)], TRAIN).seconds == pytest.approx(100 + 7.5 + 5)


def test_a_short_run_never_reaches_the_limit():
    # 15 s up to 30 mph and 10 s down cover 550 ft.
    assert journey([Section("S", 550, 70)], TRAIN).seconds == pytest.approx(25)


def test_a_stop_costs_its_dwell_and_two_ramps():
    assert journey([Section("A", 4400, 30, 20), Section("B", 4400, 30)], TRAIN).seconds == pytest.approx(245)


def test_a_limit_holds_until_the_tail_has_left_it():
    sections = [Section("A", 2200, 15), Section("B", 8800, 30)]
    longer = journey(sections, Train(2, 3, 440)).seconds - journey(sections, TRAIN).seconds
    assert longer == pytest.approx(440 / 22 - 440 / 44)


def test_a_short_block_counts_at_the_length_that_it_needs():
    block = Block("B", 30, 800)
    assert headway_s(N5, block, Train(2, 3, 100), 300) == pytest.approx((distance(N5, block) + 400) / 44)


def test_slowing_a_short_block_clears_it_at_a_cost_in_seconds():
    route = Route(TRAIN, [Section("S", 4400, 30, block="B")], [Block("B", 30, 880)], N5, {})
    before, after = compare(route, {"Slower": {"block.B.authorized_mph": 15}})
    assert (before["blocks_short"], after["blocks_short"]) == (1, 0)
    assert after["run_time_change_s"] == pytest.approx(206.25 - 112.5, abs=0.06)
    assert after["headway_s"] == 40
