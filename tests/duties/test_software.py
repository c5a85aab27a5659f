from datetime import timedelta

import pytest
from django.utils import timezone

from assets.conditions import condition_of
from compliance.models import ApprovedSoftware, InstalledSoftware
from compliance.software.versions import approve, record_reading
from hazards.models import Finding, with_status
from records.errors import Forbidden
from records.history.acts import acting
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards.make import act_on, load, signed

pytestmark = pytest.mark.django_db


@pytest.fixture
def site():
    return make.asset("interlocking", "CP-1")


@pytest.fixture
def intend(site, person):
    def run(release, checksum="", approver="safety"):
        with acting(person("engineer")):
            version = ApprovedSoftware.objects.create(
                asset=site, program="Logic", release=release, checksum=checksum
            )
        if approver:
            signed(person(approver), approve, version)

    return run


@pytest.fixture
def read(site, person):
    return lambda *found: signed(person("maintainer"), record_reading, site, "logic", *found)


def status():
    finding = with_status(Finding.objects.filter(rule="software")).first()
    return finding and (finding.status, finding.evidence.severity)


def test_a_version_that_differs_is_unsafe_until_the_right_one_is_read(site, intend, read, as_role):
    intend("4.2")
    assert status() == ("open", "compliance")
    read("4.1")
    assert (status(), condition_of(site).level) == (("open", "unsafe"), "unsafe")
    client = as_role("maintainer")
    assert "4.1 is installed, but 4.2 is approved" in client.get(site.get_absolute_url()).text
    body = {"asset": "CP-1", "program": "Logic", "release": "4.2", "password": PASSWORD}
    assert client.post("/api/v1/software-readings/record/", body, "application/json").status_code == 200
    assert status()[0] == "closed"
    assert client.get("/api/v1/software/").json()["results"][0]["status"] == "matches"


@pytest.mark.parametrize(("checksum", "expected"), [("ab12", "closed"), ("", "open"), ("AB13", "open")])
def test_the_checksum_must_match_too(intend, read, checksum, expected):
    intend("4.2", "AB12")
    read("4.2", checksum)
    assert status()[0] == expected


def test_one_person_cannot_approve_what_happens_to_be_installed(intend, read):
    intend("4.2")
    read("4.1")
    with pytest.raises(Forbidden):
        intend("4.1", approver="engineer")
    assert status() == ("open", "unsafe")


def test_software_that_nobody_approved_is_a_finding(read):
    read("4.1")
    assert status() == ("open", "compliance")


@pytest.mark.parametrize("dated", [True, False])
def test_it_is_confirmed_again_after_a_modification(site, intend, read, dated):
    intend("4.2")
    read("4.2")
    with acting(None):
        site.modifications.create(title="New processor card", made_at=timezone.now() if dated else None)
    assert status()[0] == "open"
    read("4.2", "", timezone.now() - timedelta(days=1))
    assert status()[0] == "open"
    read("4.2")
    assert status()[0] == "closed"


def test_of_two_readings_with_one_date_the_worse_counts(intend):
    intend("4.2")
    header = "asset,program,version,read,read_by\n"
    load("software-readings", header + "CP-1,Logic,4.1,2025-05-01,A\nCP-1,Logic,4.2,2025-05-01,A\n")
    assert status() == ("open", "unsafe")


@pytest.mark.parametrize("earlier", [True, False])
def test_withdrawing_a_bad_reading_closes_the_finding_unconfirmed(intend, read, as_role, earlier):
    if earlier:
        intend("4.2")
        read("4.2")
    read("4.1")
    assert act_on(as_role("engineer"), InstalledSoftware.objects.first(), "withdraw").json()["retired"]
    finding = with_status(Finding.objects.filter(rule="software")).get()
    assert (finding.status, finding.confirmed) == ("closed", False)
