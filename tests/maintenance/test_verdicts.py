import pytest

from maintenance.verdicts import series_of
from tests.maintenance.make import adjustment, quarterly


def verdict(test):
    return series_of([test.asset])[test.asset_id].judged[test].verdict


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
