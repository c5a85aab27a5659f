"""An agency's past tests, as its logs, grids and data sheets hold them."""

from datetime import UTC, datetime

import pytest
import time_machine

from maintenance.models import PeriodicTest
from tests.exchange.conftest import WORKBOOKS

pytestmark = pytest.mark.usefixtures("builtin", "today")
HEAD = "asset,procedure,performed,power_pct,receiver_v,shunt_tx,shunt_mid,shunt_rx"
QUARTERLY = {"procedure": "TC-QUARTERLY"}
# The last four circuits were not tested after August.
DUE = [
    *((f"{101 + n}T", f"2027-02-{3 + n:02}", "ok") for n in range(8)),
    *((f"{109 + n}T", f"2026-11-{11 + n}", "overdue") for n in range(4)),
]


@pytest.fixture
def today():
    with time_machine.travel(datetime(2026, 12, 19, 18, tzinfo=UTC)):
        yield


@pytest.fixture
def blue(bare):
    bare.load("circuits", WORKBOOKS / "circuits-by-room.xlsx", sheet="all", sheet_as="location")
    return bare


def due(agency):
    return sorted(agency.rows("due", "asset", "due", "status", **QUARTERLY))


def readings():
    return [test.readings for test in PeriodicTest.objects.order_by("pk")]


def test_a_sheet_for_each_room_gives_rooms_neighbors_and_power_and_bonds_are_then_shared(blue):
    fields = ("location", "track", "marker", "length_ft", "carrier_hz", "left", "right")
    assert blue.rows("circuits", *fields, circuit="105T") == [
        ("Oak Jct", "1", "124+00", 600, 2100, "104T", "106T")
    ]
    assert blue.rows("settings", "value", setting="power_pct") == ["30"] * 12
    assert len(blue.load("installations", WORKBOOKS / "equipment-wide.xlsx").added) == 48
    assert blue.rows("installations", "circuit", "slot", serial="B5005") == [
        ("105T", "rx_bond"),
        ("106T", "tx_bond"),
    ]
    assert blue.rows("configurations", "circuit", mixed=True) == ["105T", "106T"]
    assert str(blue.load("installations", WORKBOOKS / "equipment-wide.xlsx")).startswith("0 added, 0 changed")


@pytest.mark.parametrize(
    ("file", "how"),
    [
        ("quarterly-grid.xlsx", {"sheet": "all", "fill": QUARTERLY}),
        ("log-pass-fail.xlsx", {"fill": QUARTERLY}),
        ("log-readings.csv", {"adopt_baseline": True}),
    ],
)
def test_each_form_of_the_history_gives_the_same_due_list(blue, file, how):
    report = blue.load("tests", WORKBOOKS / file, **how)
    assert due(blue) == DUE
    assert report.outcomes["Where the assets then stand"] == {"in date": 8, "overdue": 4}
    assert str(blue.load("tests", WORKBOOKS / file, **how)) == "0 added, 0 changed, 92 unchanged"


def test_readings_without_a_baseline_say_what_they_need(blue):
    report = blue.load("tests", WORKBOOKS / "log-readings.csv")
    assert report.outcomes["Tests"] == {"incomplete": 92}
    assert "--adopt-baseline" in report.warnings[-1]


def test_a_data_sheet_takes_its_circuit_from_its_label_and_supersedes_a_bare_pass(blue):
    blue.load("tests", WORKBOOKS / "log-pass-fail.xlsx", fill=QUARTERLY)
    report = blue.load(
        "tests", WORKBOOKS / "data-sheets.xlsx", sheet="all", fill=QUARTERLY, adopt_baseline=True
    )
    # Only the first sheet has the same dates as the log.
    assert str(report) == "16 added, 8 changed, 0 unchanged"
    assert blue.rows("tests", "receiver_v", "verdict", asset="101T") == [(4.1, "pass")] * 8
    assert due(blue) == DUE


def test_a_mended_file_supersedes_the_row_that_it_mends(blue):
    assert blue.load("tests", WORKBOOKS / "oops.csv").outcomes["Tests"] == {"incomplete": 1}
    assert readings()[0]["receiver_v"] == "4.1"
    assert len(blue.load("tests", WORKBOOKS / "oops2.csv").changed) == 1
    assert blue.rows("tests", "power_pct", "verdict") == [(30, "pass")]
    assert PeriodicTest.objects.count() == 2


def test_a_failure_is_rewritten_only_as_a_correction_that_someone_must_confirm(fx):
    row = f"{HEAD}\nK1-10,TC-ADJUST,2026-11-02,30,4,pass,%s,pass\n"
    fx.load("tests", row % "fail")
    assert "--correction" in fx.refusal("tests", row % "pass")
    assert fx.load("tests", row % "pass", correction=True).notes
    assert fx.rows("findings", "confirmed", rule="test_failed") == [False]


def test_a_column_that_could_be_a_missing_reading_is_not_left_out_unasked(fx):
    table = "Circuit,Date,Result,Meter\nK1-10,2026-11-02,Pass,4.1\n"
    assert '--ignore "Meter"' in fx.refusal("tests", table, fill=QUARTERLY)
    assert len(fx.load("tests", table, fill=QUARTERLY, ignored=["Meter"]).added) == 1


def test_implausible_readings_and_a_month_without_its_day_are_named_by_row(fx):
    warnings = fx.warnings("tests", "a9-implausible-tests.csv")
    assert "row 3: Power level is 0.3 %" in warnings and "Receiver level is 40 V, and was 4" in warnings
    assert "row 2: Column performed: The cell shows only January 2024" in fx.warnings(
        "tests", "a9-month-only.xlsx"
    )


def test_a_time_beside_its_date_orders_the_days_tests(fx):
    fx.load("tests", "b1-date-and-time-columns.csv")
    assert fx.rows("due", "status", asset="K1-60", **QUARTERLY) == ["failed"]


def test_a_plain_number_counts_from_1904_where_its_workbook_does(fx):
    fx.load("tests", "b5-1904-plain-number.xlsx")
    assert fx.rows("tests", "performed") == ["2025-08-29"]


@pytest.mark.parametrize(
    ("file", "header", "field"),
    [("b6-file-says-fail.csv", "Verdict", "verdict"), ("d4-result-column.csv", "Result", "result")],
)
def test_a_verdict_that_disagrees_with_the_readings_stops_the_import(fx, file, header, field):
    refusal = fx.refusal("tests", file)
    assert f'row 2, column {header}, value "FAIL"' in refusal and f"--map {field}=" in refusal
    assert fx.load("tests", file, mapping={field: ""}).outcomes["Tests"] == {"pass": 1}
    assert "FAIL" in fx.refusal("tests", file)


def test_a_stated_pass_does_not_hide_a_failed_reading(fx):
    assert "verdict fail" in fx.refusal(
        "tests", f"{HEAD},Result\nK1-10,TC-ADJUST,2026-11-02,30,4,OK,✗,OK,Pass\n"
    )


def test_readings_are_read_as_technicians_write_them(fx):
    for file in ("c5-megohms.csv", "c5-volts-and-times.csv", "d4-receiver-mv.csv"):
        fx.load("tests", file)
    *ohms, shunts, timer, millivolts = readings()
    assert [float(each["resistance_ohm"]) for each in ohms] == [2e6, 2e6, 1e9, 1e12]
    assert "was written as ∞" in fx.rows("tests", "note", asset="CB-7")[-1]
    assert (shunts["receiver_v"], shunts["shunt_tx"], shunts["shunt_mid"]) == ("4.1", "pass", "fail")
    assert (timer["set_s"], timer["measured_s"], millivolts["receiver_v"]) == ("180", "178", "4")


@pytest.mark.parametrize("reading", [">100 kΩ", "<1 MΩ"])
def test_a_bound_that_could_pass_or_fail_is_refused(fx, reading):
    table = f"asset,procedure,performed,resistance_ohm\nCB-7,236.108,2026-07-14,{reading}\n"
    assert "does not settle" in fx.refusal("tests", table)
