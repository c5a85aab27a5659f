import json
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from pytest import approx

from analyses.brake_test_charts import rate_against_speed, rate_histogram, worst_by_group
from analyses.brake_test_files import read_brake_tests
from calculations.brake_tests.support import Criteria

CASES = Path(__file__).parents[2] / "fixtures/cases"
BART, SAMPLE = CASES / "bart/summary.csv", CASES / "samples/brake-tests.csv"


def calc(path, *options):
    out = StringIO()
    call_command(
        "calc", "brake-tests", str(path), "--format", "json", *options, stdout=out, stderr=StringIO()
    )
    return json.loads(out.getvalue())


def written(tmp_path, text):
    path = tmp_path / "stops.csv"
    path.write_text(text)
    return path


def test_stops_give_one_object():
    result = calc(SAMPLE)
    figures = [result[name] for name in ("n", "mean_mphps", "sd_mphps", "min_mphps")]
    assert figures == approx([3, 2.3285, 0.5475, 1.7], abs=0.001)
    assert result["verdict"] is None


@pytest.mark.parametrize(("rate", "verdict"), [("2.7", "not_supported"), ("1.2", "supported")])
def test_barts_design_rates(rate, verdict):
    result = calc(BART, "--design-rate", rate)
    assert result["verdict"] == verdict
    assert "1.73 mph/s" in result["reason"]


def test_barts_published_statistics():
    result = calc(BART, "--design-rate", "1.2")
    (by_time,) = (anova for anova in result["anovas"] if anova["grouping"].startswith("time of day"))
    assert (round(by_time["f"], 3), by_time["p"]) == (0.544, approx(0.652, abs=0.001))
    assert [(b["n"], round(b["share"], 4)) for b in result["bounds"]] == [(893, 0.9967)]
    assert round(result["cut_outs"][0]["adhesion_for_design"], 3) == 0.082


def test_a_speed_trace_is_read_as_a_stop(tmp_path):
    rows = "".join(f"007,{t},{60 - 2 * t}\n" for t in range(31))
    (stop,) = calc(written(tmp_path, "stop,time_s,speed_mph\n" + rows))["stops"]
    assert stop == {"stop": "007", "kind": "full", "rate_mphps": approx(2)}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2,80,0,530", r'row 3, column distance_ft, value "530".*units'),
        ("2,nan,0,1738", "row 3, column initial_mph"),
        ("1,80,0,1738", "row 3, column stop"),
    ],
)
def test_a_refusal_names_the_cell(tmp_path, row, message):
    with pytest.raises(CommandError, match=message):
        calc(written(tmp_path, f"stop,initial_mph,final_mph,distance_ft\n1,80,0,1738\n{row}\n"))


def test_charts_show_the_design_rate_and_the_worst_stop():
    stops = read_brake_tests(SAMPLE).stops
    assert "The worst is 1.70" in rate_histogram(stops, 1.2)
    assert "Design 1.2 mph/s" in rate_against_speed(stops, 1.2)
    assert "1.73, worst of 893" in worst_by_group(read_brake_tests(BART).study(Criteria(1.2)), "campaign")
