from datetime import timedelta
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.utils import timezone

from assets.conditions import condition_of
from assets.service import out_of_service
from hazards.models.clearances import Clearance
from maintenance.models import PeriodicTest
from records.files.attachments import attachments_of
from records.history.acts import acting
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards.make import act_on, confirm_all
from tests.maintenance.make import GOOD, adjustment, finding, row, signed


def ago(days):
    return timezone.now() - timedelta(days)


@pytest.fixture
def pair(builtin):
    with acting(None, "Test"):
        circuits = make.circuits("A", "B")
    for circuit in circuits:
        adjustment(circuit, ago(10))
    return circuits


@pytest.fixture
def failure(pair, person):
    return signed(person("maintainer"), pair[0], "TC-QUARTERLY", ago(1), **GOOD | {"shunt_mid": "fail"})


def waiting():
    return [each for each in Clearance.objects.all() if each.status == "waiting"]


def test_voiding_a_failure_leaves_a_clearance_and_the_record(pair, failure, as_role):
    client = as_role("maintainer")
    answer = act_on(client, failure, "void", why="Entered twice").json()
    assert answer["verdict"] == "voided" and answer["reason"].endswith("Entered twice")
    assert row(pair[0]).status == "ok"
    assert len(waiting()) == 1 and condition_of(pair[0]).level == "attention"
    confirm_all()
    assert not waiting()
    assert "Entered twice" in client.get(failure.get_absolute_url()).text
    assert act_on(client, failure, "void").status_code == 400


def test_voiding_an_assets_only_test_leaves_a_clearance_too(circuit, person, as_role):
    only = signed(person("maintainer"), circuit, "TC-ADJUST", ago(1), **GOOD | {"shunt_mid": "fail"})
    assert act_on(as_role("maintainer"), only, "void").status_code == 200
    assert len(waiting()) == 1


def test_a_moved_failure_fails_the_other_circuit_and_takes_its_photos(pair, failure, as_role):
    client, (wrong, right) = as_role("maintainer"), pair
    client.post(f"/api/v1/tests/{failure.pk}/attach/", {"file": SimpleUploadedFile("bond.jpg", b"x")})
    assert "already on A" in act_on(client, failure, "move", asset="A").json()["detail"]
    moved = PeriodicTest.objects.get(pk=act_on(client, failure, "move", asset="B").json()["id"])
    assert (moved.asset.code, moved.performed, moved.readings) == ("B", failure.performed, failure.readings)
    assert [file.name for file in attachments_of(moved)] == ["bond.jpg"]
    assert (row(wrong).status, row(right).status, finding("test_failed", right)) == ("ok", "failed", "open")
    assert len(waiting()) == 1


def test_a_move_to_another_kind_of_asset_changes_nothing(pair, failure, as_role):
    make.asset("switch", "SW-1")
    assert act_on(as_role("maintainer"), failure, "move", asset="SW-1").status_code == 400
    assert row(pair[0]).status == "failed"


def test_a_pass_moved_onto_a_failed_circuit_needs_a_second_person(pair, failure, person, as_role):
    passed = signed(person("maintainer"), pair[1], "TC-ADJUST", **GOOD)
    assert act_on(as_role("maintainer"), passed, "move", asset="A").status_code == 200
    assert len(waiting()) == 1 and condition_of(pair[0]).level == "attention"


def test_voiding_a_repair_brings_back_the_failure_and_the_outage(pair, person, as_role):
    tester, circuit = person("maintainer"), pair[0]
    bad = GOOD | {"shunt_mid": "fail", "condition_left": "Out of service"}
    signed(tester, circuit, "TC-QUARTERLY", ago(2), **bad)
    repair = signed(tester, circuit, "TC-ADJUST", ago(1), **GOOD, condition_left="In service")
    assert not out_of_service([circuit])
    assert act_on(as_role("maintainer"), repair, "void").status_code == 200
    assert circuit.pk in out_of_service([circuit]) and row(circuit).series.failures


def test_voiding_a_correction_does_not_bring_back_its_original(pair, person, as_role):
    client = as_role("maintainer")
    first = signed(person("maintainer"), pair[0], "TC-QUARTERLY", ago(1), **GOOD)
    second = PeriodicTest.objects.get(pk=act_on(client, first, "correct", note="Wet").json()["id"])
    assert "superseded" in act_on(client, first, "void").json()["detail"]
    act_on(client, second, "void")
    assert [test.procedure for test in row(pair[0]).series.judged] == ["TC-ADJUST"]


def test_sending_a_voided_test_again_does_not_bring_it_back(pair, as_role):
    client = as_role("maintainer")
    body = GOOD | {"asset": "A", "procedure": "TC-QUARTERLY", "condition_left": "Good", "key": uuid4()}
    body |= {"password": PASSWORD}
    test = PeriodicTest.objects.get(pk=client.post("/api/v1/tests/record/", body).json()["id"])
    act_on(client, test, "void")
    assert client.post("/api/v1/tests/record/", body).json()["verdict"] == "voided"


@pytest.mark.parametrize(
    "change", [{"retired": True}, {"voided": "Why"}, {"retired": True, "voided": "Why", "note": "x"}]
)
def test_voiding_is_the_only_change_that_the_database_allows(failure, change):
    with pytest.raises(DatabaseError), transaction.atomic():
        PeriodicTest.objects.filter(pk=failure.pk).update(**change)
