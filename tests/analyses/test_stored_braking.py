import json
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from analyses import jobs, methods
from analyses.approvals import adopt_published, approve_model
from analyses.models import BrakingModel, MeasuredStop, Run
from analyses.runs import what_if
from analyses.sheets import sheet_html
from hazards.findings import dismiss
from hazards.models import Finding
from records.errors import Forbidden, Refused
from records.history.acts import acting
from records.jobs.runner import run as run_job
from records.models import Job
from tests.analyses.make import N5, approved_model, change, run, statuses
from tests.assets import make

pytestmark = pytest.mark.django_db


@pytest.fixture
def model(db):
    return approved_model(make.fleet("N-5"))


@pytest.fixture
def block(model):
    """A block whose finding was raised, and has been closed."""
    block = make.block("1T-3T", authorized_mph=15, length_ft=370)
    run("braking")
    assert statuses("braking") == {"1T-3T": "open"}
    change(block, length_ft=640)
    run("braking")
    assert statuses("braking") == {"1T-3T": "closed"}
    return block


def test_shortening_a_block_reopens_its_finding_before_any_run(block):
    change(block, length_ft=370)
    assert statuses("braking") == {"1T-3T": "open"}


def test_another_block_a_relay_or_a_draft_leaves_it_closed(block, model):
    with acting(None):
        make.block()
        make.asset("relay")
        BrakingModel.objects.create(fleet=model.fleet, definition=N5)
    assert statuses("braking") == {"1T-3T": "closed"}


@pytest.mark.parametrize(
    ("upset", "cause"),
    [
        (lambda fleet: make.setting(fleet, "recognition_15_s", 8), "set to 8 s, but its model assumes 7.5"),
        (lambda fleet: make.setting(fleet, "response_s", 3), "response_s set to 3"),
        (lambda fleet: make.fleet("N-6"), "N-6 has no approved"),
        (lambda fleet: make.cab_code(75, 15, overspeed_mph=17), "allows 17 mph"),
        (
            lambda fleet: MeasuredStop.objects.create(
                fleet=fleet, name="A", authorized_mph=15, distance_ft=700
            ),
            "ran further",
        ),
    ],
)
def test_what_contradicts_the_model_reopens_it_and_no_run_closes_it(block, model, upset, cause):
    with acting(None):
        upset(model.fleet)
    assert statuses("braking") == {"1T-3T": "open"}
    (row,) = run("braking").results["rows"]
    assert row["verdict"] == "unknown"
    assert cause in row["summary"]
    assert statuses("braking") == {"1T-3T": "open"}


def test_evidence_expires_when_a_timer_is_due_to_change(block, model):
    tomorrow = timezone.now() + timedelta(days=1)
    make.setting(model.fleet, "response_s", 9, start=tomorrow)
    assert run("braking").evidence.expires_at == tomorrow


def test_the_worst_vehicle_type_governs(block):
    approved_model(make.fleet("SLOW"), N5.replace("1.62", "1.2"))
    (row,) = run("braking").results["rows"]
    assert (row["fleet"], row["verdict"]) == ("SLOW", "fail")


def test_a_what_if_or_an_unapproved_model_closes_nothing(model):
    make.block("B", authorized_mph=15, length_ft=600)
    run("braking")
    draft = BrakingModel.objects.create(fleet=model.fleet, definition=N5.replace("1.62", "2.0"))
    with acting(None) as act:
        tried = what_if(act, make.line(), "braking", {"Longer": {"block.B.length_ft": 900}}, draft)
    assert (tried.results["rows"][0]["verdict"], tried.evidence) == ("pass", None)
    run("braking")
    assert statuses("braking") == {"B": "open"}


def test_an_author_cannot_approve_and_an_approved_model_cannot_change(person, model):
    with acting(person("safety")):
        draft = BrakingModel.objects.create(fleet=model.fleet, definition=N5)
    with pytest.raises(Forbidden), acting(person("safety"), "Mine", signed=True) as act:
        approve_model(act, draft)
    with pytest.raises(Refused):
        change(model, definition=N5.replace("1.62", "3"))


def test_only_a_published_case_adopts_a_model_unsigned():
    draft = BrakingModel.objects.create(fleet=make.fleet(), definition=N5, source="A report")
    with pytest.raises(Refused), acting(None) as act:
        adopt_published(act, draft)


def test_a_run_repeats_from_its_stored_inputs(block):
    stored = Run.objects.first()
    assert methods.compute(stored.service, stored.inputs) == stored.results


def test_the_worker_runs_a_stale_analysis_again(block):
    change(block, length_ft=700)
    assert statuses("braking") == {"1T-3T": "open"}
    jobs.rerun_stale()
    run_job(Job.objects.get().pk)
    assert statuses("braking") == {"1T-3T": "closed"}
    jobs.rerun_stale()
    assert Job.objects.count() == 1


def test_analyze_says_how_to_get_a_model_approved():
    make.block()
    with pytest.raises(CommandError, match="no approved braking model"):
        call_command("analyze", "braking", "--line", "EX")


def test_calc_applies_each_change(settings):
    out, case = StringIO(), settings.FIXTURES / "cases/nhsl"
    changes = ["--set", "response_s=0", "--set", "block_entry_acceleration=false", "--format", "json"]
    call_command("calc", "braking", case / "blocks.csv", "--model", case / "model.toml", *changes, stdout=out)
    assert [row["verdict"] for row in json.loads(out.getvalue())].count("fail") == 4


def test_a_block_page_shows_its_stop_and_says_when_that_is_stale(block, as_role):
    client = as_role("auditor")
    assert "Stop in 1T-3T" in client.get(block.get_absolute_url()).text
    change(block, length_ft=370)
    assert "Its inputs have changed" in client.get(block.get_absolute_url()).text


def test_a_retired_block_stays_open_until_it_is_dismissed(block, person):
    change(block, retired=True)
    assert statuses("braking") == {"1T-3T": "open"}
    with acting(person("safety"), "Taken out", signed=True) as act:
        dismiss(act, Finding.objects.get())
    assert statuses("braking") == {"1T-3T": "dismissed"}


def test_a_what_if_sheet_sets_scenarios_side_by_side(block):
    with acting(None) as act:
        sheet = sheet_html(what_if(act, make.line(), "braking", {"<Wet>": {"brake_rate_mphps": 1.2}}))
    assert "&lt;Wet&gt; (ft)" in sheet
    assert "<h3>1T-3T under each scenario</h3>" in sheet


def test_the_charts_show_a_block_that_only_the_overhang_fails(db):
    """The stop takes 636.4 ft, so it fits 640 ft until 10 ft of car stand ahead of the axle."""
    approved_model(make.fleet("N-5"), N5.replace("overhang_ft = 0", "overhang_ft = 10"))
    make.block("1T-3T", authorized_mph=15, length_ft=640)
    sheet = sheet_html(run("braking"))
    assert statuses("braking") == {"1T-3T": "open"}
    assert "1T-3T: 647<" in sheet and "Overhang: 10<" in sheet
    assert ">End, less 10 ft overhang<" in sheet
