import csv
import math
import random
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.braking import Block, Model, check_block, fixes, parse_profile, scenarios
from calculations.braking.batch import Batch
from calculations.braking.measured import MeasuredStop, compare_stop
from calculations.braking.model import TIMERS, Speed
from calculations.braking.report import block_row
from calculations.checks import BadInput
from calculations.codes import Code

CASE = Path(__file__).parents[2] / "fixtures/cases/nhsl"
N5 = Model.from_toml((CASE / "model.toml").read_text())
PUBLISHED = {row["block"]: row for row in csv.DictReader((CASE / "published.csv").read_text().splitlines())}
BLOCKS = [
    Block(row["block"], *(float(row[name]) for name in ("authorized_mph", "length_ft", "grade_pct")))
    for row in csv.DictReader((CASE / "blocks.csv").read_text().splitlines())
]
CODES = [Code(ppm, mph) for ppm, mph in ((420, 70), (270, 55), (180, 45), (120, 30), (75, 15), (0, 0))]
quick = settings(max_examples=150, deadline=None, derandomize=True)


def distance(model, block):
    found = check_block(model, block).stop.distance_ft
    return math.inf if found is None else found


def short(**changes):
    return {block.name for block in BLOCKS if not check_block(replace(N5, **changes), block).passed}


@pytest.mark.parametrize(
    ("rate", "column", "count"), [(1.62, "distance_ft_at_1_62", 23), (2.0, "distance_ft_at_2_0", 13)]
)
def test_published_distances_come_out_within_three_feet(rate, column, count):
    model = replace(N5, brake_rate_mphps=rate)
    errors = [abs(distance(model, b) - float(text)) for b in BLOCKS if (text := PUBLISHED[b.name][column])]
    assert len(errors) == count
    assert max(errors) <= 3


def test_published_counts_of_short_blocks():
    assert len(short()) == 23
    assert short(brake_rate_mphps=2.0) == {
        name for name, row in PUBLISHED.items() if row["short_at_2_0"] == "yes"
    }
    assert len(short(response_s=0, block_entry_acceleration=False)) == 4
    assert len(short(block_entry_acceleration=False)) == 7


def stepped(model, profile, target_mph, step=0.001):
    """An independent integration in feet and seconds, which shares no code with the product."""
    row, fps = model.speed[0], 5280 / 3600
    x, v = 0.0, row.entry_mph * fps
    phases = [
        (model.recognition_s, None),
        (model.response_s + model.mode_change_s, row.acceleration_mphps * model.block_entry_acceleration),
        (model.dead_time_s + model.build_up_s, 0),
        (math.inf, -model.brake_rate_mphps * (1 - model.cut_out_cars / model.cars)),
    ]
    ahead, edge = list(profile), profile[0][0]
    for left, effort in phases:
        floor = target_mph * fps if left == math.inf else -1
        while left > 0 and v > floor:
            while x >= edge and len(ahead) > 1:
                ahead.pop(0)
                edge += ahead[0][0]
            # Fine steps matter only near a change of grade or the end of the stop.
            dt = min(left, step if (len(ahead) > 1 and edge - x < 10) or v - floor < 1 else 50 * step)
            after = v if effort is None else max(v + (effort - 0.2193 * ahead[0][1]) * fps * dt, 0)
            x, v, left = x + (v + after) / 2 * dt, after, left - dt
    return x + model.overhang_ft


def random_case(chance):
    mph = chance.uniform(5, 79)
    model = Model(
        chance.uniform(1.4, 3),
        *(chance.uniform(0, 4) for _ in TIMERS),
        (Speed(mph, mph + 2, chance.uniform(0, 3.5)),),
        overhang_ft=chance.uniform(0, 20),
        block_entry_acceleration=chance.random() < 0.6,
        cars=4,
        cut_out_cars=chance.randint(0, 1),
    )
    profile = tuple((chance.uniform(50, 900), chance.uniform(-3, 5)) for _ in range(chance.randint(1, 5)))
    return model, Block("B", mph, 50, target_mph=chance.choice([0, 0, mph / 2]), profile=profile)


def test_it_agrees_with_a_time_step_integration_within_a_foot():
    chance = random.Random(6)
    cases = [random_case(chance) for _ in range(300)]
    assert max(abs(distance(m, b) - stepped(m, b.profile, b.target_mph)) for m, b in cases) < 1


def between(low, high):
    return st.floats(low, high, allow_subnormal=False)


models = st.builds(
    lambda rate, timers, power, on: Model(
        rate, *timers, (Speed(30, 32, power),), block_entry_acceleration=on
    ),
    between(0.5, 3.5),
    st.tuples(*[between(0, 8)] * 5),
    between(0, 3.5),
    st.booleans(),
)
even_blocks = st.builds(
    Block,
    st.just("B"),
    between(11, 80),
    between(100, 5000),
    between(-8, 8),
    st.sampled_from([0, 10]),
    both_directions=st.booleans(),
)
profiles = st.lists(st.tuples(between(100, 1200), between(-4, 4)), min_size=1, max_size=4).map(tuple)
profiled_blocks = st.builds(
    lambda block, profile: replace(block, profile=profile, length_ft=sum(ft for ft, _ in profile)),
    even_blocks,
    profiles,
)


@quick
@given(models, even_blocks, between(0, 0.4), st.sampled_from(TIMERS))
def test_nothing_worse_ever_shortens_a_stop(model, block, more, timer):
    block = replace(block, both_directions=False)
    least = distance(model, block) - 1e-6
    assert distance(model, replace(block, authorized_mph=block.authorized_mph + more * 10)) >= least
    assert distance(replace(model, **{timer: getattr(model, timer) + more}), block) >= least
    assert distance(model, replace(block, grade_pct=block.grade_pct - more)) >= least
    assert distance(replace(model, brake_rate_mphps=model.brake_rate_mphps - more), block) >= least


@quick
@given(st.just(N5) | models, even_blocks | profiled_blocks)
def test_each_proposed_fix_passes_when_applied(model, block):
    row = block_row(model, block, CODES)
    if row["length_needed_ft"]:
        assert check_block(model, fixes.lengthened(block, row["length_needed_ft"])).passed
    if row["max_entry_mph"] is not None:
        assert check_block(model, block, fixes.entering_at(model, block, row["max_entry_mph"])).passed
        assert (row["max_entry_mph"] >= row["entry_mph"]) == (row["verdict"] == "pass")
    if row["best_code_mph"]:
        assert check_block(model, replace(block, authorized_mph=row["best_code_mph"])).passed


@quick
@given(models, st.lists(even_blocks | profiled_blocks, min_size=1, max_size=6))
def test_the_batch_agrees_with_single_stops(model, blocks):
    assert list(Batch(blocks).distances_ft(model)) == pytest.approx([distance(model, b) for b in blocks])


def test_the_fixes_for_a_short_block_are_the_least_that_pass():
    block = Block("703T-3T", 55, 2150, -1.52)
    row = block_row(N5, block, CODES)
    assert not check_block(N5, replace(block, length_ft=row["length_needed_ft"] - 1)).passed
    assert not check_block(N5, block, fixes.entering_at(N5, block, row["max_entry_mph"] + 0.1)).passed
    assert row["best_code_ppm"] == 120


def test_a_grade_that_cancels_the_brakes_fails_with_no_distance():
    row = block_row(N5, Block("B", 15, 90_000, -7.4))
    assert (row["verdict"], row["distance_ft"], row["max_entry_mph"]) == ("fail", None, None)


def test_a_rising_block_used_both_ways_is_judged_downhill():
    rising = Block("B", 30, 1200, profile=parse_profile("500:1; 700:2"))
    assert check_block(N5, rising).passed
    both = check_block(N5, replace(rising, both_directions=True))
    assert (both.passed, both.direction) == (False, "reverse")
    assert both.stop.distance_ft == distance(N5, replace(rising, profile=((700, -2), (500, -1))))


def test_an_unlisted_speed_says_what_was_assumed():
    entry = N5.entry(20)
    assert (entry.speed_mph, entry.acceleration_mphps, entry.recognition_s) == (22, 3.25, 7.5)
    assert "does not list 20 mph" in entry.note


def test_a_hair_short_fails_and_shows_a_negative_margin():
    row = block_row(N5, Block("B", 15, distance(N5, Block("B", 15, 1)) - 0.001))
    assert (row["verdict"], row["margin_ft"]) == ("fail", -0.01)


def test_the_smallest_set_leaves_out_what_adds_nothing():
    offers = {
        "rule": {"block_entry_acceleration": False},
        "at once": {"block_entry_acceleration": False, "response_s": 0},
        "worse": {"response_s": 5},
    }
    choice = scenarios.smallest_set(N5, BLOCKS, offers)
    assert (choice.offers, len(choice.still_short)) == (("at once",), 4)


def test_a_measured_stop_fails_only_past_the_prediction():
    assert compare_stop(N5, MeasuredStop("2018", 15, 514))["verdict"] == "pass"
    assert compare_stop(N5, MeasuredStop("long", 15, 640))["verdict"] == "fail"


@pytest.mark.parametrize(
    "setting",
    [
        "brake_rate_mphps=0",
        "brake_rate_mphps=nan",
        "response_s=2700",
        "response_s=true",
        "brake_rate=2",
        "block_entry_acceleration=0",
        "cut_out_cars=1",
        "speed.20.entry_mph=22",
    ],
)
def test_an_absurd_change_is_refused_by_name(setting):
    with pytest.raises(BadInput, match=setting.partition("=")[0]):
        scenarios.changed_model(N5, scenarios.parse_changes([setting]))


def test_a_profile_must_cover_its_block():
    with pytest.raises(BadInput, match="covers 400 ft"):
        Block("B", 30, 900, profile=((400, 1),))
