from decimal import Decimal

import pytest

from maintenance.judging.verdicts import (
    failed_steps,
    is_legacy,
    judge,
    left_out,
    reading_of,
    unsteady,
    watched,
)
from records.errors import Refused
from tests.wrong_passes.close_calls.bench import ROUTINE, adjusted, made, procedure, routine, step


def verdict(rules, **values):
    return judge(made(rules, **values), None).verdict


def test_what_no_instrument_could_show_is_refused():
    number, whole = step("v", lowest_entry=2, highest_entry=50), step("n", whole=True)
    for each, typed in [(step("s", False), "ok"), (whole, "1.5"), (whole, "-1"), (whole, "x")]:
        with pytest.raises(Refused):
            reading_of(each, typed)
    for typed in ("1_0", "1", "51", "2.0000000001"):
        with pytest.raises(Refused):
            reading_of(number, typed)
    assert [reading_of(number, typed) for typed in ("2", "2.50", "50")] == ["2", "2.5", "50"]
    assert (reading_of(whole, "-0"), reading_of(step("s", False), "fail")) == ("0", "fail")
    assert reading_of(step("t", lowest_entry=-5), "-3") == "-3"


def test_each_limit_at_its_edge():
    for limit, expected in {"least": "fpp", "above": "ffp", "most": "ppf", "below": "pff"}.items():
        rules = procedure(step("v", **{limit: 5}))
        assert "".join(verdict(rules, v=v)[0] for v in (4, 5, 6)) == expected
        assert verdict(rules) == "incomplete"


def test_a_percentage_needs_what_it_is_a_percentage_of():
    rules = procedure(step("part", least=50, percent_of="whole", optional=True), step("whole", optional=True))
    readings = [{}, {"part": 5}, {"part": 4, "whole": 10}, {"part": 5, "whole": 10}, {"whole": 10}]
    assert [verdict(rules, **each) for each in readings] == ["pass", "incomplete", "fail", "pass", "pass"]


def test_a_reading_may_not_be_under_another():
    rules = procedure(step("warning", not_under="designed"), step("designed"))
    pairs = [(24, 25), (25, 25), (26, 25), (None, 25), (25, None)]
    found = [verdict(rules, warning=warning, designed=designed) for warning, designed in pairs]
    assert found == ["fail", "pass", "pass", "incomplete", "incomplete"]


def test_a_stated_result_counts_only_without_readings():
    rules = procedure(step("s", False))
    assert [verdict(rules, stated=word) for word in ("pass", "fail", "")] == ["pass", "fail", "incomplete"]
    assert verdict(rules, stated="pass", s="fail") == "fail"
    assert is_legacy(made(rules, stated="pass", signed=True))
    assert not is_legacy(made(rules, stated="pass", s="pass"))
    assert verdict(rules, s="pass", calibration_lapsed=True) == "incomplete"


def test_only_an_old_record_may_lack_a_newer_reading():
    rules = procedure(step("old"), step("new", newer=True))
    assert [verdict(rules, old=1, signed=signed) for signed in (False, True)] == ["pass", "incomplete"]
    assert verdict(rules, new=1) == "incomplete"
    assert "Legacy" in judge(made(rules, old=1), None).reason
    assert "Legacy" not in judge(made(rules, old=1, new=1), None).reason
    legacy = [is_legacy(made(rules, old=1, **more)) for more in ({}, {"new": 1}, {"signed": True})]
    assert legacy == [True, False, False]


def test_one_of_several_readings_is_needed():
    either = {"one_of": "x", "optional": True}
    rules = procedure(step("a", newer=True, **either), step("b", **either))
    assert [verdict(rules, **each) for each in ({}, {"a": 1}, {"b": 1})] == ["incomplete", "pass", "pass"]


def test_a_reading_that_only_some_tests_call_for():
    rules = procedure(step("kind"), step("size", most=5, only_when="kind=4"))
    readings = [{"kind": 1}, {"kind": 4}, {"kind": 4, "size": 6}, {"kind": 4, "size": 5}]
    assert [verdict(rules, **each) for each in readings] == ["pass", "incomplete", "fail", "pass"]
    lacking = [[each.name for each in left_out(made(rules, **r), {"size"})] for r in (*readings, {})]
    assert lacking == [[], ["size"], [], [], ["size"]]
    assert failed_steps(made(rules, kind=4, size=6), None) == {"size"}


def test_drift_is_measured_from_a_baseline_that_has_the_reading():
    base = adjusted("01-01")
    found = [judge(routine("02-01", level=v), base).verdict for v in (3.59, 3.6, 4.4, 4.41)]
    assert found == ["fail", "pass", "pass", "fail"]
    for useless in (None, adjusted("01-01", level=None)):
        assert judge(routine("02-01"), useless).verdict == "incomplete"
    assert "adopted" in judge(routine("02-01"), routine("01-01", adopted=True)).reason
    assert "adopted" not in judge(routine("02-01"), base).reason


def test_a_changed_setting_needs_a_note():
    base = adjusted("01-01")
    assert [judge(routine("02-01", gain=2, note=n), base).verdict for n in (" ", "Why")] == [
        "incomplete",
        "pass",
    ]
    assert unsteady(routine("02-01", gain=2), base) is ROUTINE.steps[2]
    assert unsteady(routine("02-01"), base) is unsteady(routine("02-01"), None) is None


def test_the_range_in_which_a_reading_is_watched():
    rules = procedure(step("v", watch_from=2, watch_below=5))
    assert [bool(watched(made(rules, v=v))) for v in (1, 2, Decimal("4.9"), 5, None)] == [0, 1, 1, 0, 0]
