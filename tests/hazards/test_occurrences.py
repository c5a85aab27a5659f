import json
from datetime import timedelta
from html import unescape
from re import search

import pytest
from django.utils import timezone

from exchange.exporting import export_file
from exchange.kinds import kind_named
from hazards.models import Occurrence
from occupancy.models import Event
from records import clock
from tabular import TableError
from tests.assets import make
from tests.hazards.make import act_on, confirm_all, edit, load
from tests.hazards.test_deadlines import at, occur, send, states

pytestmark = pytest.mark.django_db
EVENT = {"description": "Seen", "occurred_at": "2025-05-01 09:00", "discovered_at": "2025-05-01 09:30"}


def add(client, **values):
    return client.post("/api/v1/occurrences/", EVENT | values, "application/json")


def exported(line=None):
    return json.loads(export_file(kind_named("occurrences"), "json", line=line or make.line()))


def test_one_stands_without_a_hazard_on_the_line_of_its_asset(as_role):
    circuit = make.circuit("1T")
    made = add(as_role("maintainer"), asset="1T", signal_failure=True).json()
    assert (made["line"], made["hazard"], made["status"]) == (circuit.line_id, None, "overdue")
    assert made["occurred_at"].startswith("2025-05-01T14:00")
    assert "233.7 overdue, due 2025-05-16 23:59" in exported()[0]["reports"]
    assert "Seen" in as_role("auditor").get(circuit.get_absolute_url()).text


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({}, "Give its line"),
        ({"line": "OTHER", "asset": "1T"}, "1T is not on OTHER"),
        ({"line": "EX", "injured": -1}, "greater than or equal to 0"),
        ({"line": "EX", "killed": 1, "occurred_at": "2025-05-01"}, "Give the time of day"),
        ({"line": "EX", "cause": "Mine to say"}, "safety officer"),
    ],
)
def test_bad_input_is_refused_with_its_cause(as_role, values, cause):
    make.circuit("1T"), make.line("OTHER")
    assert cause in add(as_role("maintainer"), **values).text
    assert not Occurrence.objects.exists()


def test_a_question_left_open_on_the_page_never_reads_as_nothing_owed(as_role):
    line, client = make.line(), as_role("safety")
    form = client.get("/occurrences/add/").context["form"]
    assert [form[name].value() for name in ("accident", "signal_failure", "ptc")] == [None] * 3
    unknown = dict.fromkeys(["accident", "signal_failure", "activation_failure", "ptc"], "unknown")
    client.post("/occurrences/add/", EVENT | unknown | {"line": f"#{line.pk}"})
    occurrence = Occurrence.objects.get()
    assert set(states(occurrence).values()) == {"undecided"}
    assert {"233.7", "840.3", "225.11", "236.1023"} <= states(occurrence).keys()
    for url in ("/", "/occurrences/?unsent=true", "/reporting-clocks/", occurrence.get_absolute_url()):
        assert "undecided" in client.get(url).text.lower(), url
    asked = client.get(f"{occurrence.get_absolute_url()}answer/").context["form"].visible_fields()
    assert {"accident", "signal_failure", "ptc"} <= {field.name for field in asked}
    answers = dict.fromkeys(["accident", "signal_failure", "ptc", "processor_based"], "false")
    act_on(client, occurrence, "answer", prefix="", **answers)
    confirm_all()
    assert states(occurrence) == {}


def test_open_questions_survive_export_and_import_into_another_line():
    Occurrence.objects.create(
        line=make.line(),
        description="Seen",
        occurred_at=at("2025-05-01"),
        discovered_at=at("2025-05-01"),
        ptc=None,
    )
    table = export_file(kind_named("occurrences"), "csv", line=make.line()).decode()
    assert str(load("occurrences", table, line=make.line())) == "0 added, 0 changed, 1 unchanged"
    load("occurrences", table, line=make.line("TWO"))
    assert exported(make.line("TWO")) == exported()


def test_a_file_can_add_the_hazard_later_but_cannot_take_back_a_death():
    make.line().hazards.create(code="H-1", title="Lost")
    table = "hazard,occurred,description,discovered,accident,killed\n"
    table += "{},2025-05-01 09:00,Seen,2025-05-01 09:00,y,{}"
    load("occurrences", table.format("", 1))
    assert str(load("occurrences", table.format("H-1", ""))) == "0 added, 1 changed, 0 unchanged"
    with pytest.raises(TableError, match=r"would stop the reporting clock of 49 CFR 840\.3"):
        load("occurrences", table.format("H-1", 0))
    assert Occurrence.objects.get().killed == 1


def test_the_edit_form_saves_an_investigation_and_changes_no_answer(as_role):
    occurrence = occur("2025-05-01 09:00", accident=True, evacuated=True)
    before = states(occurrence)
    assert edit(as_role("safety"), occurrence, "page", cause="A broken rail").status_code == 302
    assert (Occurrence.objects.get().cause, states(occurrence)) == ("A broken rail", before)


def test_overdue_comes_first_and_a_running_clock_is_not_crowded_out(as_role):
    now = timezone.now().astimezone(at("2025-01-01").tzinfo).replace(tzinfo=None)
    facts = {"signal_failure": True, "processor_based": False}
    late = [occur(f"2025-0{month}-01", **facts) for month in range(1, 7)]
    running = occur((now - timedelta(days=1)).isoformat(), **facts)
    client = as_role("safety")
    listed = [record.pk for record, _ in client.get("/occurrences/").context["table"].rows]
    assert listed == [each.pk for each in (*late, running)]
    assert [each["occurrence"] for each in client.get("/api/v1/reporting-clocks/").json()["duties"]] == listed
    home = client.get("/").text
    assert home.index(f'"{late[0].get_absolute_url()}"') < home.index(f'"{running.get_absolute_url()}"')
    assert "Seen</p>" in home and '<div class="where"><b>EX</b>' in home


def test_as_of_a_date_a_later_report_does_not_count():
    occurrence = occur("2025-05-01", signal_failure=True, processor_based=False)
    send(occurrence, "233.7", "2025-05-20", "FRA")
    for day, expected in (("04-30", {}), ("05-10", {"233.7": "pending"}), ("05-18", {"233.7": "overdue"})):
        with clock.as_of(at(f"2025-{day}").date()):
            assert states(occurrence) == expected


def test_an_owner_marks_their_own_action_done_and_nobody_elses(as_role):
    occurrence = occur("2025-05-01")
    mine, theirs = (
        occurrence.follow_ups.create(title="Fix", owner=owner, due="2025-06-01")
        for owner in ("maintainer", "x")
    )
    client = as_role("maintainer")
    assert act_on(client, theirs, "done", outcome="Fixed").status_code == 403
    assert act_on(client, mine, "done", outcome="Fixed").json()["status"] == "done"
    assert client.get(f"/api/v1{theirs.get_absolute_url()}").json()["status"] == "overdue"


def offered(client, record):
    link = search(r'href="([^"]+)">Enter an occurrence', client.get(record.get_absolute_url()).text)
    return link and unescape(link[1])


def test_a_detected_loss_of_shunt_offers_an_occurrence_once(as_role):
    circuit, client = make.circuit("1T"), as_role("maintainer")
    los, arb = (
        Event.objects.create(
            line=circuit.line, circuit=circuit, kind=kind, start=make.at("2025-05-01 09:00:07")
        )
        for kind in ("los", "arb")
    )
    assert not offered(client, arb)
    assert not offered(as_role("auditor"), los)
    form = client.get(offered(client, los)).context["form"]
    filled = {field.name: field.value() for field in form if field.value() is not None}
    client.post("/occurrences/add/", filled | {"discovered_at": "2025-05-02T08:00"})
    assert states(circuit.occurrences.get())["233.7"] == "overdue"
    assert "See its occurrence" in client.get(los.get_absolute_url()).text


def test_a_failed_shunt_test_offers_an_occurrence(builtin, as_role):
    circuit = make.circuit("1T")
    header = "asset,procedure,performed,shunt_tx,shunt_mid,shunt_rx\n"
    load(
        "tests",
        header + "1T,TC-QUARTERLY,2025-05-01,pass,fail,pass\n1T,TC-QUARTERLY,2025-06-01,pass,pass,pass",
    )
    tests = circuit.tests.order_by("performed")
    assert [bool(offered(as_role("maintainer"), each)) for each in tests] == [True, False]
