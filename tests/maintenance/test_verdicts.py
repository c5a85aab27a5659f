import pytest

from maintenance.due.statuses import due_for
from tests.assets import make
from tests.maintenance.make import adjustment, performed, quarterly


def row_of(test):
    return next(row for row in due_for([test.asset]) if test in row.series.judged)


def verdict(test):
    return row_of(test).series.judged[test].verdict


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"receiver_v": "4.40"}, "pass"),
        ({"receiver_v": "4.4001"}, "fail"),
        ({"receiver_v": "3.60"}, "pass"),
        ({"receiver_v": "3.5999"}, "fail"),
        ({"shunt_mid": "fail"}, "fail"),
        ({"shunt_mid": ""}, "incomplete"),
        ({"shunt_mid": "", "shunt_rx": "fail"}, "fail"),
        ({"receiver_v": None}, "incomplete"),
        ({"power_pct": None}, "incomplete"),
        ({"power_pct": "55"}, "incomplete"),
        ({"power_pct": "55", "note": "Wet ballast"}, "pass"),
    ],
)
def test_quarterly_limits(circuit, fields, expected):
    adjustment(circuit, "2025-01-10")
    assert verdict(quarterly(circuit, "2025-04-01", **fields)) == expected


def test_slow_decay_is_measured_from_the_adjustment(circuit):
    adjustment(circuit, "2025-01-10")
    assert verdict(quarterly(circuit, "2025-04-01", receiver_v="3.75")) == "pass"
    assert verdict(quarterly(circuit, "2025-07-01", receiver_v="3.50")) == "fail"


@pytest.mark.parametrize("fault", [{"shunt_tx": "fail"}, {"shunt_tx": ""}, {"receiver_v": "0"}])
def test_only_a_passing_adjustment_is_a_baseline(circuit, fault):
    adjustment(circuit, "2025-01-10", **fault)
    assert verdict(quarterly(circuit, "2025-04-01")) == "incomplete"


def test_an_adjustment_entered_late_rejudges_what_followed_it(circuit):
    adjustment(circuit, "2025-01-10")
    test = quarterly(circuit, "2025-04-01")
    adjustment(circuit, "2025-02-01", receiver_v="5")
    assert verdict(test) == "fail"


def oscillation(circuit, kind, millivolts=None, when="2025-02-01"):
    readings = {"frequency_hz": 1e6, "amplitude_mv": 900, "receiver_mv": millivolts}
    return performed(circuit, "TC-OSCILLATION", when, oscillation_type=kind, **readings)


@pytest.mark.parametrize(
    ("kind", "millivolts", "expected"),
    [
        (1, None, "pass"),
        (2, 500, "pass"),
        (3, None, "pass"),
        (4, 399.9, "pass"),
        (4, 400, "fail"),
        (4, None, "incomplete"),
        (None, 500, "incomplete"),
    ],
)
def test_each_branch_of_the_oscillation_test(circuit, kind, millivolts, expected):
    test = oscillation(circuit, kind, millivolts)
    result, reason = row_of(test).series.judged[test]
    assert (result, "shared circuit" in reason) == (expected, kind == 3)


def test_oscillation_that_survives_adjustment_condemns_the_module(circuit):
    assert row_of(oscillation(circuit, 4, 450)).series.next_action == "Adjust and retest."
    assert "replace the transmitter" in row_of(oscillation(circuit, 4, 420, "2025-02-02")).series.next_action
    assert row_of(oscillation(circuit, 4, 100, "2025-02-03")).status == "ok"


@pytest.mark.parametrize(
    ("procedure", "seconds", "expected"),
    [
        ("236.109", 27, "pass"),
        ("236.109", 26.9, "fail"),
        ("236.109", 60, "pass"),
        ("234.265", 33, "pass"),
        ("234.265", 33.1, "fail"),
    ],
)
def test_timer_limits(builtin, procedure, seconds, expected):
    assert (
        verdict(performed(make.asset("timer"), procedure, "2025-02-01", set_s=30, measured_s=seconds))
        == expected
    )


@pytest.mark.parametrize(
    ("ohms", "due"),
    [(500_000, "2035-02-01"), (499_999, "2026-02-01"), (200_000, "2026-02-01"), (199_999, "None")],
)
def test_weak_insulation_is_tested_yearly_and_worse_fails(builtin, ohms, due):
    row = row_of(performed(make.asset("cable"), "236.108", "2025-02-01", resistance_ohm=ohms))
    assert (str(row.due), row.status == "failed") == (due, ohms < 200_000)


@pytest.mark.parametrize(
    ("procedure", "readings", "expected"),
    [
        ("236.563", {"brake_delay_s": 8}, "pass"),
        ("236.563", {"brake_delay_s": 8.01}, "fail"),
        ("236.588", {"result": "pass"}, "pass"),
        ("236.588", {"result": "pass", "brake_delay_s": 8.01}, "fail"),
        ("236.588", {"brake_delay_s": 5}, "incomplete"),
        ("236.590", {"result": "fail"}, "fail"),
    ],
)
def test_onboard_limits(builtin, procedure, readings, expected):
    assert verdict(performed(make.asset("car"), procedure, "2025-02-01", **readings)) == expected
