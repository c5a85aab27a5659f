import json
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from analyses import recorder_files
from analyses.recorder_charts import event_rates, event_trace
from analyses.recorder_files import read_codes, read_log
from calculations.recorder.audit import audit, traces
from calculations.recorder.results import Rules

CASES = Path(__file__).parents[2] / "fixtures/cases"
CODES, SAMPLE = CASES / "nhsl/codes.csv", CASES / "samples/recorder.csv"


@pytest.fixture(params=["general reader", "fast reader"])
def calc(request, monkeypatch, tmp_path):
    if request.param == "fast reader":
        monkeypatch.setattr(recorder_files, "LARGE_BYTES", 0)

    def run(text, *options):
        path, out, err = tmp_path / "log [1].csv", StringIO(), StringIO()
        path.write_text(text)
        arguments = [str(path), "--codes", str(CODES), "--format", "json", *options]
        call_command("calc", "recorder", *arguments, stdout=out, stderr=err)
        return json.loads(out.getvalue()), err.getvalue()

    return run


def test_the_sample_holds_one_block_entry_acceleration(calc):
    (event,), _ = calc(SAMPLE.read_text().replace(",101,", ",007,"))
    assert list(event.values())[:4] == [
        "block_entry_acceleration",
        "007",
        "2026-01-05T09:00:02",
        "2026-01-05T09:00:05",
    ]
    assert list(event)[:4] == ["kind", "car", "start", "end"]


@pytest.mark.parametrize(
    ("offset", "options", "start"),
    [
        ("", ["--time-zone", "America/New_York"], "09:00:02-05:00"),
        ("-05:00", [], "09:00:02-05:00"),
        ("Z", ["--time-zone", "America/New_York"], "04:00:02-05:00"),
    ],
)
def test_times_keep_their_zone(calc, offset, options, start):
    (event,), _ = calc(SAMPLE.read_text().replace(",101,", f"{offset},101,"), *options)
    assert event["start"] == f"2026-01-05T{start}"


def test_a_gap_is_a_warning_and_not_a_row(calc):
    events, warnings = calc(SAMPLE.read_text() + "2026-01-05 09:10:00,101,0,0,B1\n")
    assert len(events) == 1
    assert "Car 101: gap from 2026-01-05 09:00:07 to 2026-01-05 09:10:00" in warnings


def test_a_padded_car_number_is_the_same_car(calc):
    rates, _ = calc(SAMPLE.read_text().replace(",101,34.1", ", 101 ,34.1"), "--report", "rates")
    assert [rate["car"] for rate in rates] == ["101"]


def test_an_empty_log_verifies_nothing(calc):
    summary, _ = calc("time,car,speed_mph,code_ppm,controller\n", "--report", "summary")
    assert (summary["downgrades"], summary["verdict"]) == (0, "inconclusive")


@pytest.mark.parametrize(
    ("good", "bad", "column"),
    [
        ("34.1", "nan", "speed_mph"),
        ("34.1", "", "speed_mph"),
        ("34.1", "3410", "speed_mph"),
        ("34.1", "3_4", "speed_mph"),
        ("34.1,75,P4", "34.1,75,X", "controller"),
        ("101,34.1", ",34.1", "car"),
        ("09:00:03", "09:00:03+02:00", "time"),
        ("09:00:03", "09:00:63", "time"),
    ],
)
def test_a_refusal_names_the_cell(calc, good, bad, column):
    with pytest.raises(CommandError, match=f"row 5, column {column}"):
        calc(SAMPLE.read_text().replace(good, bad))


@pytest.mark.parametrize("offset", ["", "-05:00"])
def test_a_plain_file_takes_the_fast_way(monkeypatch, tmp_path, offset):
    monkeypatch.setattr(recorder_files, "LARGE_BYTES", 0)
    monkeypatch.delattr(recorder_files, "log_of")
    path = tmp_path / "log [1].csv"
    path.write_text("\ufeff" + SAMPLE.read_text().replace(",101,", f"{offset},101,"), newline="\r\n")
    assert read_log(path)[0].speed_mph[3] == 34.1


def test_charts_show_the_trace_and_the_rates():
    (log, _), (codes, _) = read_log(SAMPLE), read_codes(CODES)
    result = audit(log, codes, Rules())
    chart = event_trace(result.events[0], traces(log, codes, Rules(), result.events)[0])
    assert "reached 40 mph" in chart
    assert ">P4<" in chart
    assert "101, 2026-01" in event_rates(result.rates)
