from dataclasses import replace
from io import StringIO

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from analyses import methods, sheets
from analyses.control_lines import revisions, stored
from analyses.methods.sheets import DrawnOnDemand
from analyses.models import ChangePoint, ChartRevision, CircuitSpeed, ControlLine
from assets.conditions import condition_of
from assets.models import Block, CabCode, Circuit
from exchange.importing import import_file
from exchange.kinds import kind_named
from hazards.finding_order import by_danger
from hazards.models import Finding, with_status
from records.errors import Forbidden, Refused
from records.history.acts import acting
from tabular import TableError
from tests.analyses.make import approved_model, change, run, statuses
from tests.assets import make
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db
CASE = settings.FIXTURES / "cases/nhsl"


def load(kind, text):
    return import_file(kind_named(kind), text.encode(), line=make.line(), name=f"{kind}.csv")


def circuit(code):
    return Circuit.objects.get(code=code)


def row(name):
    train, shunt = name.split("-")
    return ControlLine.objects.get(train__code=train, shunt__code=shunt)


@pytest.fixture
def fleet(db):
    for ppm, mph in ((0, 0), (75, 15), (120, 30), (270, 55)):
        make.cab_code(ppm, mph)
    return approved_model(make.fleet("N-5")).fleet


@pytest.fixture
def short(fleet):
    """30 mph needs 1,243 ft on the level, and A-D has 1,200."""
    with acting(None):
        make.circuits("A", "B", "C", "D", "E", length_ft=600, grade_pct=0)
    load("control-lines", "shunt,train,code_ppm\nD,A,120\nD,B,0\nD,C,0\n")
    run("control-lines")
    assert statuses("braking") == {"A-D": "open"}


@pytest.fixture
def mended(short):
    change(circuit("B"), length_ft=700)
    run("control-lines")
    assert statuses("braking") == {"A-D": "closed"}


@pytest.mark.parametrize(
    "order", [("blocks", "braking", "chart"), ("blocks", "chart", "braking"), ("chart", "blocks", "braking")]
)
def test_norristown_has_23_findings_in_whichever_order_it_is_loaded(fleet, order):
    for kind in ("circuits", "control-lines"):
        load(kind, (CASE / f"{kind}.csv").read_text())
    steps = {
        "blocks": lambda: load("blocks", (CASE / "blocks.csv").read_text()),
        "braking": lambda: run("braking"),
        "chart": lambda: run("control-lines"),
    }
    for step in (*order, "chart", "braking"):
        steps[step]()
        assert Finding.objects.filter(rule="braking").count() <= 23
    assert statuses("braking") == dict.fromkeys(Block.objects.values_list("code", flat=True), "open")
    assert statuses("block_circuits") == {}
    assert stored.runs_of(make.line()).first().summary.startswith("Control lines on EX: 13 fail")
    assert "The stop 703T-1T, which includes it" in condition_of(circuit("705T")).in_words


def test_a_run_lists_what_is_not_checked_and_repeats_from_its_inputs(mended):
    load("control-lines", "shunt,train,code_ppm\nB,C,0\nB,A,0\n")
    latest = run("control-lines")
    assert latest.evidence.passed is None
    assert "Not checked: E has no control line, for trains running right." in [
        r["summary"] for r in latest.results["rows"]
    ]
    latest.refresh_from_db()
    assert methods.compute("control-lines", latest.inputs) == latest.results


def add_a_short_siding():
    siding = make.circuit("S", length_ft=100, grade_pct=0)
    make.link(circuit("A"), siding)
    make.link(siding, circuit("D"))


def add_a_change_point():
    timer = make.asset("timer")
    make.setting(timer, "delay_s", 5)
    block = make.block("A-D", train="a", shunt="d", length_ft=1300, authorized_mph=30)
    ChangePoint.objects.create(block=block, timer=timer)


UPSETS = {
    "a shorter circuit": lambda: change(circuit("C"), length_ft=500),
    "a downgrade": lambda: change(circuit("C"), grade_pct=-3),
    "a grade removed": lambda: change(circuit("C"), grade_pct=None),
    "a length removed": lambda: change(circuit("C"), length_ft=None),
    "a circuit retired": lambda: change(circuit("C"), retired=True),
    "the shunt retired": lambda: change(circuit("D"), retired=True),
    "the code retired": lambda: change(CabCode.objects.get(code_ppm=120), retired=True),
    "a faster code": lambda: change(CabCode.objects.get(code_ppm=120), passenger_mph=40),
    "a step down": lambda: change(row("B-D"), code_ppm=75),
    "the next row retired": lambda: change(row("B-D"), retired=True),
    "the row retired": lambda: change(row("A-D"), retired=True),
    "a limit": lambda: CircuitSpeed.objects.create(line=make.line(), circuit=circuit("B"), limit_mph=20),
    "a fleet with no model": lambda: make.fleet("N-6"),
    "a longer timer": lambda: make.setting(make.line().assets.get(code="N-5"), "response_s", 2.8),
    "a new route": add_a_short_siding,
    "a change point": add_a_change_point,
}


@pytest.mark.parametrize("upset", UPSETS)
def test_a_change_reopens_the_row_at_once_and_another_run_does_not_close_it(mended, upset):
    with acting(None):
        UPSETS[upset]()
    assert statuses("braking")["A-D"] == "open"
    run("control-lines")
    assert statuses("braking")["A-D"] == "open"


def test_a_circuit_that_the_row_does_not_cross_leaves_it_closed(mended):
    change(circuit("E"), length_ft=100)
    assert statuses("braking") == {"A-D": "closed"}


def test_a_row_that_is_retired_and_added_again_keeps_its_one_finding(short):
    change(row("A-D"), retired=True)
    load("control-lines", "shunt,train,code_ppm\nD,A,120\n")
    run("control-lines")
    assert [finding.about for finding in Finding.objects.filter(rule="braking")] == [row("A-D")]


def test_a_short_row_makes_its_circuits_unsafe(short):
    assert [str(condition_of(circuit(code))) == "unsafe" for code in "ABCDE"] == [True] * 4 + [False]


def test_a_row_mended_by_an_edit_waits_for_a_second_person(mended):
    assert with_status().get(rule="braking").confirmed is False
    assert "waits for a second person" in condition_of(circuit("C")).in_words


def test_findings_come_first_where_a_lost_train_would_be_met_fastest(short):
    CircuitSpeed.objects.create(line=make.line(), circuit=circuit("A"), limit_mph=15)
    load("control-lines", "shunt,train,code_ppm\nE,D,75\n")
    run("control-lines")
    ranked = by_danger(with_status().filter(rule="braking"))
    assert [finding.subject for finding in ranked] == ["D-E", "A-D"]


def test_a_block_typed_longer_than_its_circuits_is_flagged_and_hides_nothing(short):
    load("blocks", "block,train,shunt,grade_pct,authorized_mph,length_ft\nK,A,D,0,30,1300\n")
    run("braking")
    run("control-lines")
    assert (statuses("braking"), statuses("block_circuits")) == ({"A-D": "open"}, {"K": "open"})
    flag = Finding.objects.get(rule="block_circuits").evidence
    assert (flag.summary, flag.severity) == (
        "Its length is typed as 1,300 ft, but its circuits have 1,200 ft.",
        "unsafe",
    )
    change(circuit("B"), length_ft=700)
    assert statuses("block_circuits") == {"K": "closed"}
    change(row("A-D"), code_ppm=270)
    assert statuses("block_circuits") == {"K": "open"}


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("D,Q,0", "no such circuit"),
        ("D,A,30", "no such cab code"),
        ("D,D,0", "shunt itself"),
        ("E,A,0\nE,A,75", "same"),
    ],
)
def test_a_bad_row_refuses_the_import(short, rows, cause):
    with pytest.raises(TableError, match=cause):
        load("control-lines", f"shunt,train,code_ppm\nE,D,0\n{rows}\n")
    assert ControlLine.objects.count() == 3


def test_a_grid_is_imported_and_takes_no_row_out(short):
    report = load("control-lines", "shunt,A,B,C,D,E\nD,75,,0,X,0\nB,0,X,0,,\n")
    assert str(report) == "3 added, 1 changed, 1 unchanged"
    assert stored.chart_in_service(make.line())["D"] == {"A": 75, "B": 0, "C": 0, "E": 0}
    assert any("stay in service (1): B-D" in warning for warning in report.warnings)


@pytest.mark.parametrize("kind", ["control-lines", "speed-limits"])
def test_an_export_reads_back_unchanged(short, kind, tmp_path):
    make.curve("C-1")
    load("speed-limits", "circuit,direction,curve,limit_mph\n,left,,0\nB,,C-1,\nB,,,40\n")
    call_command(
        "export",
        kind,
        "--line",
        "EX",
        "--out",
        str(tmp_path / "out.csv"),
        stdout=StringIO(),
        stderr=StringIO(),
    )
    assert str(load(kind, (tmp_path / "out.csv").read_text())) == "0 added, 0 changed, 3 unchanged"


@pytest.fixture
def act_as(person):
    def do(role, rule, *arguments):
        with acting(person(role), "Checked", signed=True) as act:
            return rule(act, *arguments)

    return do


def test_a_proposal_changes_nothing_until_it_is_approved_and_put_in_service(short, act_as):
    before = stored.chart_in_service(make.line())
    proposal = act_as("engineer", revisions.propose_fastest, make.line(), "CL-1 A")
    assert proposal.chart["D"]["A"] == 75
    assert "1 changed" in proposal.summary
    with pytest.raises(Refused, match="Only an approved"):
        act_as("engineer", revisions.put_in_service, proposal)
    act_as("safety", revisions.approve, proposal)
    assert (stored.chart_in_service(make.line()), statuses("braking")) == (before, {"A-D": "open"})
    act_as("engineer", revisions.put_in_service, proposal)
    assert stored.chart_in_service(make.line()) == proposal.chart
    assert statuses("braking") == {"A-D": "closed"}
    assert stored.runs_of(make.line()).first().evidence.passed is True


def test_nobody_approves_their_own_chart(short, person):
    both = person("engineer")
    both.roles = ["engineer", "safety"]
    with acting(both) as act:
        proposal = revisions.propose_fastest(act, make.line(), "A")
    with pytest.raises(Forbidden, match="someone else"), acting(both, "Mine", signed=True) as act:
        revisions.approve(act, proposal)
    assert ChartRevision.objects.get().standing == "what-if"


@pytest.mark.parametrize(
    ("upset", "cause"), [("a shorter circuit", "does not pass"), ("a step down", "has changed.*B-D")]
)
def test_an_approved_chart_that_events_overtook_is_not_put_in_service(mended, act_as, upset, cause):
    proposal = act_as("engineer", revisions.propose_fastest, make.line(), "A")
    act_as("safety", revisions.approve, proposal)
    UPSETS[upset]()
    with pytest.raises(Refused, match=cause):
        act_as("engineer", revisions.put_in_service, proposal)


def test_an_incomplete_design_is_not_approved(short, act_as):
    file = SimpleUploadedFile("mine.csv", b"shunt,A,B,C\nD,75,0,0\n")
    design = act_as("engineer", revisions.propose_from_file, make.line(), "A", file)
    with pytest.raises(Refused, match="no control line"):
        act_as("safety", revisions.approve, design)


def test_a_proposal_keeps_to_curve_speeds_and_needs_each_curve_placed(mended, act_as):
    """√(3 in / (0.0007 × 10°)) is 20.7 mph."""
    curve = make.curve("C-1", degrees=10, elevation_in=0, cant_deficiency_in=3)
    with pytest.raises(Refused, match="C-1 is in no circuit"):
        act_as("engineer", revisions.propose_fastest, make.line(), "A")
    CircuitSpeed.objects.create(line=make.line(), circuit=circuit("B"), curve=curve)
    assert act_as("engineer", revisions.propose_fastest, make.line(), "A").chart["D"]["A"] == 75


def test_a_curve_with_no_geometry_needs_a_limit_in_each_of_its_circuits(mended, act_as):
    make.curve("C-1", degrees=None)
    load("speed-limits", "circuit,curve,limit_mph\nB,C-1,20\nC,C-1,\n")
    with pytest.raises(Refused, match="C-1 has no known speed"):
        act_as("engineer", revisions.propose_fastest, make.line(), "A")
    with pytest.raises(TableError, match="both ways"):
        load("speed-limits", "circuit,curve,direction\nD,C-1,left\n")


def test_a_change_in_the_field_is_a_finding_until_it_is_drawn(short, act_as):
    act_as("safety", revisions.approve, act_as("engineer", revisions.draw_as_in_service, make.line(), "A"))
    assert (statuses("chart_drawing"), statuses("braking")) == ({}, {"A-D": "open"})
    change(row("A-D"), code_ppm=75)
    assert "A-D has 75 ppm, drawn as 120 ppm" in Finding.objects.get(rule="chart_drawing").evidence.summary
    redrawn = act_as("engineer", revisions.draw_as_in_service, make.line(), "B")
    assert statuses("chart_drawing") == {"EX": "open"}
    act_as("safety", revisions.approve, redrawn)
    assert statuses("chart_drawing") == {"EX": "closed"}
    with pytest.raises(Refused, match="stays on record"):
        act_as("engineer", revisions.discard, redrawn)


def test_the_pages_draw_the_chart_and_the_stop(short, as_role):
    change(circuit("C"), code="<i>C")
    latest, client = run("control-lines"), as_role("auditor")
    chart = f"/lines/{make.line().pk}/control-lines/"
    for url in (f"{chart}?shunt=D&train=A", row("A-D").get_absolute_url(), latest.get_absolute_url()):
        page = client.get(url).text
        assert "Stop from A, with D occupied" in page
        assert "<i>C" not in page
    assert "up to <b>32 mph" in client.get(circuit("B").get_absolute_url()).text
    assert client.get(f"{chart}?sheet=99").status_code == 404
    assert b"D,120,0,0,X" in b"".join(client.get(f"{chart}grid/").streaming_content)


def test_a_chart_is_proposed_and_approved_by_api(short, as_role):
    engineer, json = as_role("engineer"), "application/json"
    made = engineer.post("/api/v1/chart-revisions/propose/", {"line": make.line().pk, "drawing": "A"}, json)
    assert made.status_code in (200, 201), made.text
    revision = ChartRevision.objects.get()
    url = f"/api/v1/chart-revisions/{revision.pk}/"
    assert engineer.get(url).json()["chart"]["D"]["A"] == 75
    assert "Cost in run time" in engineer.get(revision.get_absolute_url()).text
    signature = {"password": PASSWORD, "why": "Checked", "version": revision.version}
    assert as_role("safety").post(f"{url}approve/", signature, json).status_code == 200
    moved = {"train": circuit("E").pk, "version": row("A-D").version, "why": "Moved"}
    refusal = engineer.patch(f"/api/v1/control-lines/{row('A-D').pk}/", moved, json)
    assert refusal.status_code == 400
    assert "keeps its circuits" in refusal.text


def test_a_runs_further_charts_are_drawn_a_few_at_a_time_as_they_are_opened(short, visit, monkeypatch):
    def with_three_charts(run):
        sheet = sheet_of(run)
        return replace(sheet, charts=DrawnOnDemand([sheet.charts.drawers[0]] * 3))

    sheet_of = sheets.sheet_of
    monkeypatch.setattr(sheets, "OPEN_CHARTS", 1)
    monkeypatch.setattr(sheets, "sheet_of", with_three_charts)
    checked, page = run("control-lines"), visit("auditor")
    page.goto(checked.get_absolute_url())
    charts = page.locator("svg.chart")
    for drawn in (1, 2):
        assert charts.count() == drawn
        page.get_by_text(f"Further charts: {3 - drawn}").click()
        charts.nth(drawn).wait_for()
    assert page.get_by_text("Show the next charts").count() == 0
    assert sheets.sheet_html(checked).count('class="chart"') == 3
