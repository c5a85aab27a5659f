import csv
import re
import subprocess
import sys
from io import BytesIO, StringIO

import pytest
from django.core.management import load_command_class
from django.utils.html import strip_tags
from openpyxl import load_workbook

from analyses import sheets
from analyses.models import Run, Scenario
from analyses.sheets import sheet_html, sheet_of
from dossiers.integrity.checking import _repeat, check
from records.history.acts import acting
from tests.analyses.make import N5, approved_model, run
from tests.assets import make


@pytest.fixture
def braking(db):
    fleet = approved_model(make.fleet("N-5")).fleet
    make.setting(fleet, "recognition_15_s", 7.5)
    make.setting(make.asset("car", "135", fleet=fleet), "response_s", 2.8)
    make.block("A-long", authorized_mph=15, length_ft=900)
    make.block("=B-short", authorized_mph=15, length_ft=370)
    return run("braking")


def test_a_run_opens_with_its_warnings_then_its_answer_and_links_the_worst_first(braking, as_role):
    page = as_role("auditor").get(braking.get_absolute_url()).text
    short, long = (braking.line.blocks.get(code=code) for code in ("=B-short", "A-long"))
    order = [
        "was fitted",
        "Blocks too short: 1 of 2",
        short.get_absolute_url(),
        long.get_absolute_url(),
        "<h3>Method",
    ]
    assert sorted(order, key=page.index) == order
    assert "needs 637 ft by the fitted model: 267 ft short" in page
    assert ">Overrun<" in page


def test_a_sheet_prints_no_internal_name(braking):
    assert re.findall(r"\b[a-z]+_[a-z0-9_]+\b", strip_tags(sheet_html(braking))) == []


def test_a_checker_can_repeat_a_stop_from_the_printed_inputs_alone(braking):
    blocks, model, speeds, _ = (
        [dict(zip(table.headings, cells, strict=True)) for cells in table.cells]
        for table in sheet_of(braking).tables
        if table.inputs
    )
    given = {row["Item"]: row["Value"] for row in model}
    (speed,) = (row for row in speeds if row["Authorized speed (mph)"] == blocks[0]["Authorized speed (mph)"])
    entry, held = float(speed["Entry speed (mph)"]), float(speed["Code recognition time (s)"])
    powered = float(given["Response time (s)"]) + float(given["Mode change time (s)"])
    coasting = float(given["Dead time (s)"]) + float(given["Brake build-up time (s)"])
    top = entry + float(speed["Acceleration (mph/s)"]) * powered
    stopping = top**2 / 2 / float(given["Brake rate (mph/s)"])
    feet = (entry * held + (entry + top) / 2 * powered + top * coasting + stopping) * 1.4667
    assert (blocks[0]["Grade (%)"], round(feet - float(blocks[0]["Length (ft)"]))) == ("0", 266)


def test_only_the_n5_model_cites_the_n5(db):
    approved_model(make.fleet("D-1"), N5.replace("3.19", "2.4"))
    make.block()
    assert "N-5" not in sheet_html(run("braking"))


def test_a_run_downloads_worst_first_and_names_stay_text(braking, as_role):
    client, url = as_role("auditor"), f"{braking.get_absolute_url()}download/"
    rows = list(csv.DictReader(StringIO(client.get(url).getvalue().decode("utf-8-sig"))))
    assert [row["verdict"] for row in rows] == ["fail", "unknown"]
    results = load_workbook(BytesIO(client.get(url, {"format": "xlsx"}).getvalue()))["1 Results and fixes"]
    assert (results["A2"].value, results["A2"].data_type) == ("=B-short", "s")
    assert "csv or xlsx" in client.get(url, {"format": "pdf"}).text


def test_a_run_of_the_first_release_still_opens(braking):
    old = Run.objects.get(pk=braking.pk)
    old.method_version = 1
    for added in ("readings", "worst_stop"):
        del old.inputs["fleets"][0][added]
    for row in old.results["rows"]:
        del row["worst_margin_ft"], row["at_worst"], row["lacking"]
    assert "An earlier version of the method" in sheet_html(old)


def test_a_scenario_is_built_in_a_form(braking, as_role):
    client = as_role("engineer")
    filled = {"line": "EX", "name": "Restore", "speed": 15, "speed_recognition_s": 3.2}
    assert "lists only 15, 30, 55 mph" in client.post("/scenarios/build/", filled | {"speed": 20}).text
    assert "Say which block" in client.post("/scenarios/build/", filled | {"block_length_ft": 640}).text
    client.post("/scenarios/build/", filled | {"block_entry_acceleration": "off"})
    scenario = Scenario.objects.get()
    more = {"version": scenario.version, "block": "A-long", "block_length_ft": 640}
    page = client.post(f"{scenario.get_absolute_url()}add-change/", more, follow=True)
    assert Scenario.objects.get().parsed == {
        "block_entry_acceleration": False,
        "speed.15.recognition_s": 3.2,
        "block.A-long.length_ft": 640,
    }
    assert "Code recognition time at 15 mph: 3.2 s" in page.text


def test_a_new_block_says_that_no_run_has_examined_it(braking, as_role):
    with acting(None):
        block = make.block("New")
    assert "No run has examined it" in as_role("auditor").get(block.get_absolute_url()).text


def test_the_help_of_calc_describes_each_calculation_with_an_example():
    command = load_command_class("analyses", "calc")
    text = command.create_parser("railcase", "calc").format_help()
    assert "Safe braking distance for each block" in text
    assert [name for name in command.names() if f"$ railcase calc {name} " not in text] == []


def test_no_calculation_of_this_package_needs_django(settings):
    script = (
        "import sys, pkgutil, importlib; from analyses import calculators, invoking\n"
        "for each in pkgutil.iter_modules(calculators.__path__):\n"
        "    importlib.import_module(f'analyses.calculators.{each.name}')\n"
        "invoking.calculate(sys.argv[1:]); sys.exit('django' in sys.modules)"
    )
    arguments = ["curves", settings.FIXTURES / "cases/samples/curves.csv"]
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
    assert (done.returncode, "vmax_mph" in done.stdout) == (0, True), done.stderr


def test_every_run_in_a_released_dossier_is_repeated(settings):
    lines = check((settings.FIXTURES.parent / "tests/dossiers/format-1.pdf").read_bytes()).lines
    runs = [line for line in lines if ", run " in line]
    assert len(runs) == 6
    assert [line for line in runs if "with the same results" not in line and "logs" not in line] == []


def test_a_released_run_that_the_corrected_method_overturns_is_named(db):
    approved_model()
    make.block("B", authorized_mph=15.5, length_ft=625)
    made = run("braking")
    made.results["rows"][0]["verdict"] = "pass"
    stored = {"title": "Run 1", "service": "braking", "method_version": 1, "inputs": made.inputs}
    assert "other results" in _repeat(stored | {"results": made.results}, {})


def test_a_long_table_of_the_working_is_fetched_when_it_is_opened(braking, visit, monkeypatch):
    monkeypatch.setattr(sheets, "OPEN_ROWS", 1)
    monkeypatch.setattr(sheets, "FOLDED_ROWS", 1)
    page = visit("auditor")
    page.goto(braking.get_absolute_url())
    whole = page.locator("details", has=page.locator("summary", has_text="Results")).first
    assert whole.locator("table").count() == 0
    whole.locator("summary").click()
    whole.locator("table").wait_for()
    assert whole.locator("tbody tr td:first-child").all_inner_texts() == ["=B-short", "A-long"]
    assert "data-include" not in sheet_html(braking)
