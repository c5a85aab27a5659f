import math
import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from calculations.checks import BadInput
from calculations.recorder.audit import audit, traces
from calculations.recorder.log import Code, Sample, log_of
from calculations.recorder.results import Rules

CODES = [Code(270, 55, 57), Code(120, 30, 32), Code(75, 15, 15), Code(0, 0, 1)]
START = datetime(2026, 1, 5, 9)
CLEAN = "120: 20C 20C 75: 20C 20C 20B5 18B5 16B5 14B5 14C 14C 120: 16P2 18P2"
ACCELERATING = "120: 31P1 31P1 75: 31P4 34P4 37P4 40B5 40B5 38B5"


def drive(script, at=0, car="101", start=START):
    """One sample a second. `120:` sets the code, and `31P4` is a speed and a controller position."""
    samples = []
    for word in script.split():
        if word.endswith(":"):
            code = float(word[:-1])
        else:
            handle = word.lstrip("0123456789.")
            time = start + timedelta(seconds=at + len(samples))
            samples.append(Sample(time, car, float(word.removesuffix(handle)), code, handle))
    return samples


def audited(samples, **rules):
    return audit(log_of(samples), CODES, Rules(**rules))


def events(samples):
    return [(e.kind, (e.start - START).seconds, (e.end - START).seconds) for e in audited(samples).events]


@pytest.mark.parametrize(
    "script",
    [
        pytest.param(CLEAN, id="proper braking"),
        pytest.param("120: 31C 32P1 32C 32C 32C 32C", id="exactly the overspeed value"),
        pytest.param("120: 20C 75: 20C 20C 20C 20B5 18B5 16B5 14B5", id="brake at exactly 3 s"),
        pytest.param("120: 20C 75: 20C 20emergency 17emergency 14emergency", id="emergency brake"),
        pytest.param("270: 10P4 120: 13P4 16P4 19P4 22P4", id="power well under the lower code"),
        pytest.param("75: 14C 120: 14P4 17P4 20P4 23P4", id="power after an upgrade"),
        pytest.param("120: 20C 75: 20C 20.6C 21B5 19B5 17B5 15B5", id="rolling downhill"),
        pytest.param("120: 20P1 75: 20P1 20.1P1 20B5 18B5 16B5 14B5", id="sensor noise under power"),
        pytest.param("270: 34C 120: 34B5 32B5 30B5 28C 28C 29P2 31P2", id="power after complying"),
        pytest.param("270: 50C 120: 50B5 48B5 75: 46B5 44B5 42B5", id="two downgrades, one braking"),
        pytest.param("120: 30B7 26B7 23B7 19B7 16B7 17P2 19P2", id="the hardest brake in whole mph"),
    ],
)
def test_good_driving_is_no_event(script):
    assert events(drive(script)) == []


def test_power_after_a_downgrade_is_one_event():
    assert events(drive(ACCELERATING)) == [("block_entry_acceleration", 2, 5)]
    assert audited(drive(ACCELERATING)).verdict == "violated"


def test_power_that_carries_a_slower_car_past_the_lower_code_counts():
    assert ("block_entry_acceleration", 2, 4) in events(drive("120: 12C 75: 12P4 15P4 18P4 21B5 19B5"))


def test_overspeed_with_prompt_braking_is_not_a_late_brake():
    assert events(drive("120: 31P2 33P2 34B5 32B5")) == [("overspeed", 1, 2)]


@pytest.mark.parametrize("handle", ["C", "B4"])
def test_no_full_brake_within_three_seconds_is_late(handle):
    script = f"120: 20C 75: {f'20{handle} ' * 4} 20B5 18B5 16B5 14B5"
    assert events(drive(script)) == [("overspeed", 1, 7), ("late_brake", 1, 5)]


def test_releasing_the_brake_too_soon_is_overspeed():
    assert events(drive("120: 22C 75: 22B5 20B5 18C 18C 18B5 16B5 14B5")) == [("overspeed", 3, 6)]


@pytest.mark.parametrize(
    ("script", "end"),
    [("28B5 5B5 24B5 22B5", 2), ("28B5 20B5 20B5 20B5 20B5 23B5 21B5", 5), ("28B5 0B5 0B5 9B5 20B5 18B5", 4)],
)
def test_a_fall_that_recovers_is_a_slide(script, end):
    assert events(drive(f"120: {script}")) == [("wheel_slide", 1, end)]


def test_recovery_from_a_slide_is_not_acceleration():
    assert events(drive("120: 20P1 75: 20P1 2P1 20P1 20B5 18B5 16B5 14B5")) == [("wheel_slide", 2, 3)]


def test_a_fall_that_never_recovers_is_a_flaw_in_the_record():
    result = audited(drive("120: 28B5 0B5 0B5 0C 3P4 6P4 9P4"))
    assert (result.events, [fault.kind for fault in result.faults]) == ([], ["speed_drop"])


def bench_test(brake_s, slide_s=0.0):
    """LTK's static test at 50 Hz: 30 mph, 120 to 75 ppm at 0 s, shown in the cab 2.6 s later."""
    return [
        Sample(
            START + timedelta(milliseconds=ms),
            "135",
            0 if 3560 <= ms < 3560 + slide_s * 1000 else 30,
            75 if ms >= 2600 else 120,
            "B5" if ms >= brake_s * 1000 else "C",
        )
        for ms in range(0, 9000, 20)
    ]


def test_the_published_slide_does_not_restart_the_response_timer():
    assert audited(bench_test(5.3)).events == []
    found = {event.kind: event for event in audited(bench_test(7.54, slide_s=1.28)).events}
    assert found["wheel_slide"].duration_s == 1.28
    assert (found["late_brake"].end - START).total_seconds() - 5.3 == pytest.approx(2.24)
    assert found["late_brake"].start == START + timedelta(seconds=2.6)


@pytest.mark.parametrize(("at", "kind"), [(60, "gap"), (-60, "clock_jump"), (1, "clock_jump")])
def test_a_break_is_reported_and_is_no_event(at, kind):
    result = audited(drive("270: 55P4 55P4") + drive("75: 20B5 18B5 16B5 14B5", at))
    assert (result.events, [fault.kind for fault in result.faults]) == ([], [kind])
    assert (result.downgrades, result.interrupted_downgrades) == (0, 1)


def test_a_clock_set_back_does_not_shuffle_two_runs_together():
    result = audited(drive("270:" + " 50C" * 30) + drive("270:" + " 20C" * 30, at=10.5))
    assert (result.events, [fault.kind for fault in result.faults]) == ([], ["clock_jump"])


def test_overspeed_that_goes_on_after_a_gap_is_still_found():
    assert events(drive("120: 20C") + drive("120:" + " 40C" * 5, 60))[0] == ("overspeed", 60, 64)


def test_the_order_of_rows_and_cars_does_not_matter():
    samples = drive(ACCELERATING) + drive(CLEAN, car="007")
    expected = audited(samples).events
    for rows in samples[::-1], sorted(samples, key=lambda s: s.time), random.Random(1).sample(samples, 20):
        assert audited(rows).events == expected


def test_a_download_given_twice_counts_once():
    result = audited(drive(CLEAN) * 2)
    assert (result.samples, result.downgrades, result.faults) == (12, 1, [])


def test_enough_clean_downgrades_verify_the_order():
    assert audited(drive(f"{CLEAN} " * 58)).verdict == "inconclusive"
    assert audited(drive(f"{CLEAN} " * 59)).verdict == "verified"


@pytest.mark.parametrize(
    "samples",
    [
        pytest.param([], id="empty"),
        pytest.param(drive("120: 0C"), id="one row"),
        pytest.param(drive("120: 0C 75: 0C 0C 0C 0C 0C"), id="standing"),
        pytest.param(drive("120: 20C 75: 20C 20C"), id="log ends before the response"),
        pytest.param(drive(CLEAN + " 99: 18B5"), id="unknown code"),
        pytest.param(drive(CLEAN + " 21P4 24P4 27P4 30P4 33P4 31B5"), id="overspeed"),
        pytest.param(drive(CLEAN) + drive("75: 18B5 16B5 14B5", 60), id="downgrade hidden by a gap"),
    ],
)
def test_what_verifies_nothing(samples):
    assert audited(samples, min_downgrades=1).verdict == "inconclusive"


def test_rates_are_by_car_and_local_month():
    evening = datetime(2026, 2, 1, 4, tzinfo=UTC)
    samples = drive(ACCELERATING, start=evening) + drive(CLEAN, 7200, start=evening)
    january, february = audit(log_of(samples, ZoneInfo("America/New_York")), CODES, Rules()).rates
    assert (january.month, january.accelerations_per_100_downgrades) == ("2026-01", 100)
    assert january.events_per_100_hours == pytest.approx(100 * 3600 / 7)
    assert (february.month, february.downgrades, february.events_per_100_hours) == ("2026-02", 1, 0)


def test_a_trace_stops_at_a_break():
    log = log_of(drive("120: 5C", -5) + drive(ACCELERATING))
    (trace,) = traces(log, CODES, Rules(), audit(log, CODES, Rules()).events)
    assert [reading.seconds for reading in trace] == list(range(-2, 6))
    assert [reading.overspeed_mph for reading in trace[1:3]] == [32, 15]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("speed_mph", math.nan),
        ("speed_mph", -1),
        ("speed_mph", 900),
        ("code_ppm", math.inf),
        ("controller", "B9"),
    ],
)
def test_an_absurd_sample_is_refused_by_name(field, value):
    with pytest.raises(BadInput, match=field):
        replace(drive(CLEAN)[0], **{field: value})


def test_a_doubtful_code_table_is_refused():
    with pytest.raises(BadInput, match="overspeed_mph"):
        Code(120, 30, 2)
    with pytest.raises(BadInput, match="more than once"):
        audit(log_of([]), CODES * 2, Rules())
