"""The smaller `calc` and `analyze` commands, from their files to their output."""

import json
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

from analyses.models import DesignRate, Run
from tests.analyses.make import N5, approved_model, statuses
from tests.assets import make

CASES = settings.FIXTURES / "cases"
MODEL = CASES / "nhsl/model.toml"
# The Norristown report's stopping distance from 15 mph, which is 22 ft/s.
STOP_FT = 636


@pytest.fixture
def saved(tmp_path):
    def write(name, *lines):
        (tmp_path / name).write_text("\n".join(lines))
        return tmp_path / name

    return write


def rows(*arguments):
    call_command(*map(str, arguments), "--format", "json", stdout=(out := StringIO()), stderr=StringIO())
    return json.loads(out.getvalue())


def test_curves_agree_with_the_cfr_and_take_the_next_lower_code():
    found = rows("calc", "curves", CASES / "samples/curves.csv", "--codes", CASES / "wes/codes.csv")
    assert [round(each["vmax_mph"]) for each in found[:2]] == [71, 35]
    assert found[0]["vmax_mph"] == pytest.approx(5000**0.5)
    assert [each["best_code"] for each in found] == ["60/40", "30/30", "40/30"]
    assert [each["needs_approval"] for each in found] == [False, False, True]


def test_a_curve_with_no_curvature_is_refused_by_row_and_column(saved):
    path = saved("curves.csv", "curve,degrees,elevation_in,cant_deficiency_in", "C-1,2,4,3", "C-2,0,4,3")
    with pytest.raises(CommandError, match=r"curves.csv.*3.*degrees"):
        rows("calc", "curves", path)


def test_a_change_point_waits_for_the_spare_distance_of_the_worst_vehicle(saved):
    blocks = saved("blocks.csv", "block,grade_pct,authorized_mph,length_ft", "B1,0,15,1000")
    longer = saved("longer.toml", N5.replace("overhang_ft = 0", "overhang_ft = 44"))
    (row,) = rows("calc", "change-points", blocks, "--model", MODEL, "--model", longer)
    assert row["longest_safe_s"] == pytest.approx((1000 - STOP_FT - 44) / 22, abs=0.05)
    assert row["model"] == str(longer)


def test_a_stop_that_ran_further_than_predicted_fails(saved):
    stops = saved("stops.csv", "stop,authorized_mph,distance_ft,grade_pct", "A,15,630,0", "B,15,640,0")
    found = rows("calc", "stops", stops, "--model", MODEL)
    assert [(round(each["predicted_ft"]), each["verdict"]) for each in found] == [
        (STOP_FT, "pass"),
        (STOP_FT, "fail"),
    ]


def test_a_lower_limit_costs_its_seconds(saved):
    """A mile at v mph takes 3600 / v seconds, and starting and stopping at 2 mph/s add v / 2."""
    sections = saved("sections.csv", "section,length_ft,speed_mph", "S1,5280,30")
    train = ["--acceleration", 2, "--braking", 2, "--train-length", 170]
    found = rows("calc", "schedule", sections, *train, "--scenario", "Slow: section.S1.speed_mph=20")
    assert [each["run_time_s"] for each in found] == pytest.approx([135, 190], abs=0.1)
    with pytest.raises(CommandError, match="both --blocks and --model"):
        rows("calc", "schedule", sections, *train, "--model", MODEL)


def test_analyze_keeps_a_file_for_the_fleet_that_is_named(db, saved):
    """From 80 mph, 2,761 ft is 1.7 mph/s, by BART's figures."""
    DesignRate.objects.create(fleet=make.fleet("A"), rate_mphps=2.7)
    make.fleet("B")
    path = saved("stops.csv", "stop,initial_mph,final_mph,distance_ft,condition", "1,80,0,2761,wet")
    with pytest.raises(CommandError, match="Fleets of EX: A, B"):
        rows("analyze", "brake-tests", "--line", "EX", path)
    assert not Run.objects.exists()
    (row,) = rows("analyze", "brake-tests", "--line", "EX", path, "--fleet", "A")
    assert (row["verdict"], "1.7 mph/s" in row["summary"]) == ("fail", True)
    assert list(statuses("brake_rate").values()) == ["open"]


def test_analyze_audits_a_recorder_download(db):
    make.fleet()
    make.cab_code(120, 30, overspeed_mph=32)
    make.cab_code(75, 15, overspeed_mph=17)
    (row,) = rows("analyze", "recorder", "--line", "EX", CASES / "samples/recorder.csv")
    assert row["verdict"] == "fail"
    assert list(statuses("block_entry_acceleration").values()) == ["open"]


def test_a_what_if_that_passes_closes_nothing(db):
    approved_model()
    make.block("B1", authorized_mph=15, length_ft=600)
    rows("analyze", "braking", "--line", "EX")
    found = rows("analyze", "braking", "--line", "EX", "--set", "brake_rate_mphps=2")
    assert [each["verdict"] for each in found] == ["fail", "pass"]
    assert statuses("braking") == {"B1": "open"}
