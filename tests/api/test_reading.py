import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from records.files.attachments import attach
from records.history.acts import acting
from records.jobs.notices import notify
from records.models import Attachment
from tests.accounts.make import signable
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards.make import closed_finding, resize

pytestmark = pytest.mark.django_db
PAGE = b"<script>alert(1)</script>"


def test_paging_misses_and_repeats_nothing_while_others_write(as_role):
    client, made = as_role("auditor"), [make.location() for _ in range(5)]
    page = client.get("/api/v1/locations/?limit=2").json()
    seen = [row["id"] for row in page["results"]]
    type(made[0]).objects.filter(pk=made[0].pk).update(retired=True)
    made.append(make.location())
    while page["next"]:
        page = client.get(page["next"]).json()
        seen += [row["id"] for row in page["results"]]
    assert seen == [each.pk for each in made]
    assert [row["id"] for row in client.get(page["previous"]).json()["results"]] == seen[2:4]


@pytest.mark.parametrize("query", ["lien=EX", "limit=0", "limit=ten", "retired=yes", "line=NOWHERE"])
def test_a_query_that_is_not_understood_is_refused_and_named(as_role, query):
    answer = as_role("auditor").get(f"/api/v1/locations/?{query}")
    assert answer.status_code == 400 and query.partition("=")[0] in answer.json()["detail"]


def test_an_unknown_address_is_answered_in_json(as_role):
    answer = as_role("auditor").get("/api/v1/locations/first/")
    assert answer.status_code == 404 and "no such address" in answer.json()["detail"]
    assert "<html" in as_role("auditor").get("/locations/first/").text


def test_an_unchanged_list_answers_304(as_role):
    client = as_role("auditor")
    known = {"If-None-Match": client.get("/api/v1/locations/")["ETag"]}
    assert client.get("/api/v1/locations/", headers=known).status_code == 304
    make.location()
    assert client.get("/api/v1/locations/", headers=known).status_code == 200


def test_a_finding_that_reopens_with_no_new_version_is_not_304(as_role):
    client, finding = as_role("auditor"), closed_finding(block := make.block())
    url = f"/api/v1/findings/{finding.pk}/"
    version = client.get(url)["ETag"]
    whole = client.get(url, headers={"If-None-Match": version})["ETag"]
    assert client.get(url, headers={"If-None-Match": whole}).status_code == 304
    resize(block, 400)
    assert client.get(url)["ETag"] == version
    for tag in (version, whole):
        assert client.get(url, headers={"If-None-Match": tag}).json()["status"] == "open"


def test_a_record_with_nothing_derived_answers_304_to_its_version(as_role):
    url = f"/api/v1/locations/{make.location().pk}/"
    statuses = [
        as_role("auditor").get(url, headers={"If-None-Match": tag}).status_code for tag in ('"1"', '"2"')
    ]
    assert statuses == [304, 200]


def attached(record, name="report.html"):
    with acting(None) as act:
        attach(act, record, SimpleUploadedFile(name, PAGE, "text/html"))
    return Attachment.objects.last()


@pytest.mark.parametrize("prefix", ["", "/api/v1"])
@pytest.mark.parametrize("name", ["report.html", "drawing.svg", 'a"; b=é.js'])
def test_an_attachment_is_never_active_content(as_role, prefix, name):
    answer = as_role("auditor").get(f"{prefix}/attachments/{attached(make.line(), name).pk}/")
    assert b"".join(answer.streaming_content) == PAGE
    assert (answer["Content-Type"], answer["X-Content-Type-Options"]) == (
        "application/octet-stream",
        "nosniff",
    )
    assert answer["Content-Disposition"].startswith("attachment;")
    assert answer["Content-Security-Policy"].startswith("sandbox")


@pytest.mark.parametrize("prefix", ["", "/api/v1"])
def test_an_attachment_is_only_for_those_who_may_open_its_record(as_role, person, prefix):
    account = person("manager")
    file = attached(account)
    url, listed = f"{prefix}/attachments/{file.pk}/", f"/api/v1/attachments/?kind=accounts&id={account.pk}"
    assert [as_role(role).get(url).status_code for role in ("auditor", "engineer")] == [200, 404]
    assert as_role("auditor").get(listed).json()[0]["download"] == f"/api/v1/attachments/{file.pk}/"
    assert as_role("engineer").get(listed).status_code == 404
    # A record with no page has nobody who may open it.
    assert as_role("auditor").get(f"{prefix}/attachments/{attached(file, 'b').pk}/").status_code == 404


def test_signatures_are_listed(as_role):
    client, (url, body, _) = as_role("safety"), signable()
    signed = client.post(f"/api/v1{url}", body | {"password": PASSWORD}).json()
    (signature,) = client.get(f"/api/v1/signatures/?kind=specifications&id={signed['id']}").json()
    assert (signature["name"], signature["why"]) == ("safety", "Checked")


def test_evidence_lists_the_versions_that_it_read(as_role):
    finding = closed_finding(block := make.block())
    pins = as_role("auditor").get(f"/api/v1/evidence/{finding.evidence_id}/inputs/").json()["results"]
    assert {pin["table_name"]: pin["versions"] for pin in pins}["assets_block"] == {
        str(block.pk): block.version
    }


def test_notices_are_ones_own(as_role, person):
    notify([person("safety")], "one", "For safety")
    assert as_role("engineer").get("/api/v1/notices/").json()["results"] == []
    marked = [as_role(role).post("/api/v1/notices/read/").json()["marked"] for role in ("engineer", "safety")]
    assert marked == [0, 1] and as_role("safety").get("/api/v1/notices/").json()["results"][0]["read"]


def test_search_and_today_show_only_what_the_role_may_see(as_role, person):
    found = {"kind": "accounts", "id": person("manager", "unusual").pk, "name": "unusual"}
    assert as_role("auditor").get("/api/v1/search/?q=unusual").json() == [found]
    assert as_role("engineer").get("/api/v1/search/?q=unusual").json() == []
    counts = {work["title"]: work["count"] for work in as_role("administrator").get("/api/v1/today/").json()}
    assert counts["Accounts never used"] == 1
    assert "Accounts never used" not in as_role("engineer").get("/api/v1/today/").text
