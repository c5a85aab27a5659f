import json
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

CASE = settings.FIXTURES / "cases/nhsl"
LEVEL = "circuit,length_ft,grade_pct,left,right\nA,900,0,,B\nB,900,0,A,C\nC,900,0,B,D\nD,900,0,C,\n"


@pytest.fixture
def calc(tmp_path):
    def run(chart, *flags, network=LEVEL, form="json"):
        (tmp_path / "circuits.csv").write_text(network)
        (tmp_path / "chart.csv").write_text(chart)
        out, err = StringIO(), StringIO()
        inputs = [
            "--network",
            tmp_path / "circuits.csv",
            "--model",
            CASE / "model.toml",
            "--codes",
            CASE / "codes.csv",
        ]
        arguments = [*([tmp_path / "chart.csv"] if chart else []), *inputs, *flags, "--format", form]
        call_command("calc", "control-lines", *map(str, arguments), stdout=out, stderr=err)
        run.warnings = err.getvalue()
        return json.loads(out.getvalue()) if form == "json" else out.getvalue()

    return run


def codes(rows):
    return {(row["shunt"], row["train"]): row["code_ppm"] for row in rows}


def test_the_published_chart_has_thirteen_short_rows_and_says_what_it_leaves_out(calc):
    rows = calc((CASE / "control-lines.csv").read_text(), network=(CASE / "circuits.csv").read_text())
    assert [row["verdict"] for row in rows] == ["fail"] * 13
    assert (rows[4]["train"], rows[4]["length_ft"], rows[4]["best_code_ppm"]) == ("1T", 370, 0)
    for words in ("fitted", "Not checked: 3T has no row for A1T", "703T has no length or grade"):
        assert words in calc.warnings


@pytest.mark.parametrize(
    "grid",
    [
        "Track 1 control lines\n\nShunt,A,B,C,D,Notes\nD,120,75,0,X,rev B\nC,75,0,0,-,\n",
        "Train,C,D\nA,75,120\nB,0,75\nC,,0\n",
    ],
)
def test_a_grid_is_read_like_its_list(calc, grid):
    assert codes(calc(grid)) == {
        ("D", "A"): 120,
        ("D", "B"): 75,
        ("D", "C"): 0,
        ("C", "A"): 75,
        ("C", "B"): 0,
    }


def test_a_proposal_reads_back_from_its_grid_and_passes(calc):
    proposed = calc("", "--propose")
    again = calc(calc("", "--propose", "--report", "grid", form="csv"))
    assert codes(again) == codes(proposed)
    assert {row["verdict"] for row in again} == {"pass"}
    assert "Not checked" not in calc.warnings


def test_differences_and_cost_compare_the_proposal_with_the_chart(calc):
    chart = "shunt,train,code_ppm\nC,A,120\nC,B,0\n"
    changed = [row for row in calc(chart, "--report", "differences") if row["before_ppm"] is not None]
    assert changed == [{"shunt": "C", "train": "A", "before_ppm": 120, "after_ppm": 75}]
    assert calc(chart, "--report", "cost")[0]["circuits"] == 1


def test_limits_come_from_their_own_file_or_from_the_circuits(calc, tmp_path):
    chart = "shunt,train,code_ppm\nD,A,120\n"
    assert calc(chart)[0]["verdict"] == "pass"
    (tmp_path / "limits.csv").write_text("circuit,limit_mph,direction\nB,25,right\n")
    assert calc(chart, "--limits", tmp_path / "limits.csv")[0]["verdict"] == "fail"
    limited = "circuit,length_ft,grade_pct,right,speed_limit_mph\nA,900,0,B,25\nB,1900,0,D,\nD,900,0,,\n"
    assert calc(chart, network=limited)[0]["best_code_ppm"] == 75


@pytest.mark.parametrize(
    ("chart", "network", "cause"),
    [
        ("shunt,train,code_ppm\nD,Q,0\n", LEVEL, r"row 2.*train.*Q.*no such circuit"),
        ("shunt,train,code_ppm\nD,A,55\n", LEVEL, "no such cab code.*0, 75, 120"),
        ("shunt,train,code_ppm\nD,A,\n", LEVEL, "required"),
        ("shunt,train,code_ppm\nD,D,0\n", LEVEL, "the shunt itself"),
        ("shunt,train,code_ppm\nD,A,0\nD,A,75\n", LEVEL, "Row 2 has the same shunt and train"),
        ("shunt,train,code_ppm\n", LEVEL, "no rows"),
        ("shunt,train,code_ppm\nD,Z,0\n", LEVEL + "Z,900,0,,\n", "No route leads from it to D"),
        ("shunt,A,B,C\nD,120,fast,0\n", LEVEL, "fast"),
        ("shunt,A,,C,D\nD,120,75,0,\n", LEVEL, "required"),
        ("shunt,train,code_ppm\nD,A,0\n", LEVEL.replace("B,900,0", "B,900,40"), "grade_pct"),
        ("shunt,train,code_ppm\nD,A,0\n", LEVEL.replace("B,900,0", "B,-900,0"), "length_ft"),
        ("shunt,train,code_ppm\nD,A,0\n", LEVEL + "D,5,0,C,\n", "same circuit"),
        ("shunt,train,code_ppm\nD,A,0\n", "circuit,length_ft,right\nA,9,D\nD,9,\n", "grade_pct is missing"),
        ("", LEVEL, "--propose"),
    ],
)
def test_bad_input_is_refused_by_name(calc, chart, network, cause):
    with pytest.raises(CommandError, match=cause):
        calc(chart, network=network)
