import math
import random

import pytest
from pytest import approx
from scipy import stats

from calculations.brake_tests.distributions import f_above, t_leaving
from calculations.brake_tests.statistics import (
    Summary,
    anova,
    normal_share_above,
    pooled,
    share_bounded,
    stops_needed,
)
from calculations.brake_tests.stops import (
    Stop,
    cut_out_rate,
    equivalent_rate,
    required_adhesion,
    trace_distance_ft,
)
from calculations.brake_tests.study import study_stops, study_summaries
from calculations.brake_tests.support import Criteria
from calculations.checks import BadInput


def stops(rates, condition="wet", mph=80, final_mph=0, **more):
    feet = (mph**2 - final_mph**2) * 22 / 30
    return [
        Stop(f"{condition}{mph}{final_mph}{more}{i}", mph, final_mph, feet / r, condition, **more)
        for i, r in enumerate(rates)
    ]


def verdict(tests, design, **criteria):
    return study_stops(tests, Criteria(design, **criteria)).support.verdict


@pytest.mark.parametrize(("feet", "rate"), [(1738, 2.7), (2761, 1.7)])
def test_published_distances_from_80_mph(feet, rate):
    assert equivalent_rate(80, 0, feet + 0.5) < rate < equivalent_rate(80, 0, feet - 0.5)


def test_the_worst_of_893_bounds_the_published_share():
    assert round(100 * share_bounded(893, 0.95), 2) == 99.67
    assert share_bounded(893, 0.95) == approx(stats.beta.ppf(0.05, 893, 1))


def test_the_sample_needed_is_the_smallest_that_bounds_the_share():
    n = stops_needed(0.99, 0.95)
    assert share_bounded(n - 1, 0.95) < 0.99 <= share_bounded(n, 0.95)


def test_about_86_percent_of_dry_stops_met_the_old_design_rate():
    assert normal_share_above(Summary("", "dry", 138, 3.032, 0.311), 2.7) == approx(0.86, abs=0.005)


def test_three_cars_with_one_cut_out_need_the_published_adhesion():
    assert round(required_adhesion(1.2, 3), 3) == 0.082
    assert cut_out_rate(2.7, 3) == approx(1.8)


def test_a_trace_gives_the_rate_that_made_it():
    trace = [(t / 2, 60 - t) for t in range(61)]
    assert equivalent_rate(60, 0, trace_distance_ft(trace)) == approx(2)


def test_cutting_a_stop_short_understates_its_rate():
    trace = [(0, 80)] + [(1 + t, 80 - 2.5 * t) for t in range(33)]
    whole, short = (equivalent_rate(80, part[-1][1], trace_distance_ft(part)) for part in (trace, trace[:14]))
    assert short < whole < 2.5


@pytest.mark.parametrize(
    ("trace", "field"),
    [
        ([(0, 40)], "time_s"),
        ([(0, 40), (0, 38)], "time_s"),
        ([(0, 40), (20, 0)], "time_s"),
        ([(0, 40), (1, 10), (2, 36)], "speed_mph"),
        ([(0, 40), (1, math.nan)], "speed_mph"),
    ],
)
def test_a_doubtful_trace_is_refused(trace, field):
    with pytest.raises(BadInput, match=field):
        trace_distance_ft(trace)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("initial_mph", math.inf),
        ("initial_mph", 800),
        ("final_mph", 80),
        ("final_mph", -1),
        ("distance_ft", 0),
        ("distance_ft", math.nan),
        ("distance_ft", 530),
        ("cars", 0),
        ("cut_out_cars", 3),
        ("grade_pct", 40),
    ],
)
def test_an_absurd_stop_is_refused_by_name(field, value):
    with pytest.raises(BadInput, match=field):
        Stop(**{"stop": "1", "initial_mph": 80, "final_mph": 0, "distance_ft": 1738, "cars": 3, field: value})


def test_an_upgrade_does_not_flatter_the_brake():
    assert stops([2.0], grade_pct=2)[0].rate_mphps == approx(2 - 0.4386)
    assert stops([2.0], grade_pct=-2)[0].rate_mphps == approx(2 + 0.4386)


def test_statistics_agree_with_scipy():
    rng = random.Random(1)
    samples = {mph: [rng.gauss(3.2 - 0.008 * mph, 0.2) for _ in range(40)] for mph in (27, 36, 70, 80)}
    study = study_stops([s for mph, rates in samples.items() for s in stops(rates, mph=mph)], Criteria())
    rates = [rate for sample in samples.values() for rate in sample]
    line = stats.linregress([mph for mph in samples for _ in range(40)], rates)
    (fit,), (by_speed,) = study.regressions, study.anovas
    assert (by_speed.f, by_speed.p) == approx(tuple(stats.f_oneway(*samples.values())), rel=1e-6, abs=0)
    assert (fit.mphps_per_10_mph, fit.r_squared) == approx((10 * line.slope, line.rvalue**2))
    assert fit.p == approx(line.pvalue, rel=1e-6, abs=0)
    assert fit.high - fit.low == approx(20 * line.stderr * stats.t.ppf(0.975, 158))
    assert fit.low < -0.08 < fit.high
    assert pooled([g for g in study.groups if g.grouping == "speed (wet)"]).sd_mphps == approx(
        stats.tstd(rates)
    )


def test_groups_with_no_known_spread_have_no_analysis_of_variance():
    assert anova([Summary("", "a", 5, 2.0), Summary("", "b", 5, 2.5, 0.1)]) is None


def test_a_rate_is_supported_from_299_wet_stops():
    assert verdict(stops([2.5] * 298), 1.2) == "sample_too_small"
    assert verdict(stops([2.5] * 299), 1.2) == "supported"


def test_no_stops_support_nothing():
    assert verdict([], 1.2) == "sample_too_small"


def test_one_bad_stop_in_any_condition_refutes_the_rate():
    assert verdict(stops([2.5] * 400) + stops([1.19], ""), 1.2) == "not_supported"


def test_dry_stops_do_not_vouch_for_wet_rail():
    assert verdict(stops([3.0] * 400, "Dry"), 2.7) == "sample_too_small"
    assert verdict(stops([3.0] * 400, "Dry"), 2.7, condition="dry") == "supported"


def test_a_worse_condition_needs_its_own_sample():
    assert verdict(stops([2.5] * 400) + stops([1.5] * 5, "leaves"), 1.2) == "sample_too_small"
    assert verdict(stops([2.5] * 400) + stops([3.0] * 5, "dry"), 1.2) == "supported"


def test_slow_stops_do_not_vouch_for_line_speed():
    assert verdict(stops([2.5] * 400, mph=30), 1.2, from_mph=70) == "sample_too_small"


def test_partial_and_cut_out_stops_are_kept_apart():
    tests = stops([2.5] * 3) + stops([1.0] * 400, final_mph=50) + stops([1.6], cars=3, cut_out_cars=1)
    study = study_stops(tests, Criteria(1.2))
    assert (study.full.n, study.full.min_mphps) == (3, approx(2.5))
    assert study.support.verdict == "sample_too_small"
    assert "Partial stops (400)" in study.notes[0]
    assert "below the design rate" in study.notes[0]
    assert "cut-out cars (1)" in study.notes[1]


def test_a_repeated_stop_is_refused():
    with pytest.raises(BadInput, match="repeated"):
        study_stops(stops([2.5]) * 299, Criteria(1.2))


def test_groupings_of_the_same_stops_are_not_added_together():
    rows = [Summary(grouping, "a", 200, 2.7, 0.3, 1.8, "wet") for grouping in ("cars", "day")]
    assert study_summaries(rows, Criteria(1.2)).support.verdict == "sample_too_small"


def test_a_summary_with_no_minimum_can_refute_but_not_support():
    rows = [Summary("", "a", 5000, 2.6, 0.01, None, "wet")]
    assert study_summaries(rows, Criteria(1.2)).support.verdict == "sample_too_small"
    assert study_summaries(rows, Criteria(2.7)).support.verdict == "not_supported"


@pytest.mark.parametrize("df", [1, 2, 7, 158, 5000])
@pytest.mark.parametrize("f", [0, 0.01, 0.544, 1, 5, 300])
def test_the_tails_agree_with_scipy(f, df):
    for between in (1, 3, 40):
        assert f_above(f, between, df) == approx(stats.f.sf(f, between, df), rel=1e-9, abs=1e-300)
    assert t_leaving(0.05, df) == approx(stats.t.ppf(0.975, df), rel=1e-9)
