from datetime import datetime

import pytest

from assets.conditions import condition_of
from exchange.exporting import export_file
from exchange.kinds import kind_named
from hazards.models import Occurrence
from hazards.models.malfunctions import Malfunction
from hazards.occurrences.malfunctions import train_movement
from tests.assets import make
from tests.hazards.make import act_on, edit, load
from tests.hazards.test_deadlines import states

pytestmark = pytest.mark.django_db


@pytest.fixture
def crossing():
    return make.asset("crossing", "XG-1", name="Example Street", dot_number="123456A")


def log(client, kind, **more):
    body = {"crossing": "XG-1", "kind": kind, "received_at": "2025-05-01 09:00"} | more
    assert client.post("/api/v1/malfunctions/", body, "application/json").status_code == 201
    return Malfunction.objects.get()


@pytest.mark.parametrize(
    ("kind", "protection", "out_of_service", "rule"),
    [
        ("activation_failure", "flaggers", False, "normal speed"),
        ("activation_failure", "officer", False, "normal speed"),
        ("activation_failure", "some_flaggers", False, "15 mph"),
        ("activation_failure", "none", False, "must stop"),
        ("false_activation", "none", False, "shoving move"),
        ("partial_activation", "some_flaggers", False, "shoving move"),
        ("false_activation", "none", True, "must stop"),
    ],
)
def test_train_movement_follows_234_105_and_234_107(kind, protection, out_of_service, rule):
    assert rule in train_movement(
        Malfunction(kind=kind, protection=protection, taken_out_of_service=out_of_service)
    )


def test_an_activation_failure_starts_its_clock_and_cannot_be_talked_down(crossing, as_role):
    logged = log(as_role("maintainer"), "activation_failure")
    assert (logged.highway, logged.dot_number) == ("Example Street", "123456A")
    found = states(logged.occurrence)
    assert (found["234.9"], found["234.7"]) == ("overdue", "undecided")
    assert condition_of(crossing).level == "unsafe"
    assert edit(as_role("safety"), logged, kind="false_activation").status_code == 400
    assert "Tell the local police" in as_role("auditor").get(logged.get_absolute_url()).text


def test_a_false_activation_owes_no_report_and_its_repair_needs_the_actions(crossing, as_role):
    client = as_role("maintainer")
    logged = log(client, "false_activation")
    assert (Occurrence.objects.count(), condition_of(crossing).level) == (0, "restricted")
    repair = {"repaired_at": "2025-05-01 12:00", "repair": "Replaced a bond wire"}
    assert "234.109" in act_on(client, logged, "repair", **repair).text
    early = repair | {"repaired_at": "2025-05-01 08:00", "actions": "Flagged"}
    assert "between the report and now" in act_on(client, logged, "repair", **early).text
    assert act_on(client, logged, "repair", actions="Flagged", **repair).json()["status"] == "repaired"
    assert condition_of(crossing).level != "restricted"


def test_an_imported_log_enters_each_activation_failure_once(crossing):
    load("malfunctions", "crossing,received,kind\nXG-1,2025-05-01 09:00,Activation failure\n")
    table = export_file(kind_named("malfunctions"), "csv", line=crossing.line).decode()
    assert str(load("malfunctions", table)) == "0 added, 0 changed, 1 unchanged"
    assert Malfunction.objects.get().occurrence == Occurrence.objects.get()


def test_an_imported_activation_failure_takes_the_occurrence_of_its_own_moment(crossing):
    at = datetime(2025, 5, 2, 9, tzinfo=crossing.zone)
    entered = Occurrence.objects.create(
        own_line=crossing.line, asset=crossing, occurred_at=at, discovered_at=at, activation_failure=True
    )
    kinds = ("Activation failure", "Activation failure", "False activation")
    rows = "".join(f"XG-1,2025-05-0{day} 09:00,{kind}\n" for day, kind in enumerate(kinds, 1))
    load("malfunctions", f"crossing,received,kind\n{rows}")
    first, second, third = Malfunction.objects.order_by("received_at")
    assert first.occurrence.discovered_at == first.received_at
    assert (second.occurrence, third.occurrence, Occurrence.objects.count()) == (entered, None, 2)
