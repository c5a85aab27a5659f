import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from hazards.models import Hazard
from records.models import Attachment
from tests.assets import make

pytestmark = pytest.mark.django_db


@pytest.fixture
def hazard():
    return Hazard.objects.create(line=make.line(), code="H-1", title="Lost train", owner="Signals")


def form(hazard, **values):
    return {"line": f"#{hazard.line_id}", "code": "H-1", "title": "Lost train", "why": "Review", **values}


def patch(client, hazard, body, **headers):
    return client.patch(
        f"/api/v1/hazards/{hazard.pk}/", body, content_type="application/json", headers=headers
    )


def test_the_second_editor_sees_the_first_ones_change_and_keeps_what_was_typed(as_role, hazard):
    url = f"/hazards/{hazard.pk}/edit/"
    assert as_role("safety", "first").post(url, form(hazard, owner="Track", version=1)).status_code == 302
    page = as_role("safety", "second").post(url, form(hazard, owner="Vehicles", version=1))
    assert page.status_code == 409
    assert "<del>Signals</del> → Track" in page.text
    assert 'value="Vehicles"' in page.text
    assert Hazard.objects.get().owner == "Track"


def test_an_edit_without_a_version_is_refused(as_role, hazard):
    client = as_role("safety")
    assert client.post(f"/hazards/{hazard.pk}/edit/", form(hazard, owner="Track")).status_code == 428
    assert patch(client, hazard, {"owner": "Track", "why": "Review"}).status_code == 428
    assert Hazard.objects.get().owner == "Signals"


def test_a_patch_changes_only_what_it_names(as_role, hazard):
    hazard.assets.add(circuit := make.circuit(line=hazard.line))
    answer = patch(
        as_role("safety"), hazard, {"severity": 1, "probability": "D", "why": "Rated"}, if_match='"1"'
    )
    assert answer.headers["ETag"] == '"2"'
    assert [answer.json()[key] for key in ("risk", "owner", "assets")] == ["Serious", "Signals", [circuit.pk]]


def test_changing_only_links_still_outdates_older_forms(as_role, hazard):
    client, circuit = as_role("safety"), make.circuit(line=hazard.line)
    assert patch(client, hazard, {"assets": [circuit.code], "why": "Found", "version": 1}).status_code == 200
    stale = patch(client, hazard, {"assets": [], "why": "Tidy", "version": 1})
    assert stale.status_code == 409
    assert f"Linked to asset {circuit}" in stale.text


@pytest.mark.parametrize(
    "body", [{"colour": "red"}, {"title": ["a"]}, {"severity": "9"}, {"line": {}}, {"why": ""}]
)
def test_bad_bodies_are_refused_by_name(as_role, hazard, body):
    answer = patch(as_role("safety"), hazard, {"why": "Review", "version": 1, **body})
    assert answer.status_code == 400
    assert next(iter(body)) in answer.json()["detail"]


def test_the_api_pages_by_cursor_and_refuses_a_bad_filter(as_role, hazard):
    client = as_role("safety")
    body = {"line": hazard.line.code, "code": "H-2", "title": "Second"}
    assert client.post("/api/v1/hazards/", body, content_type="application/json").status_code == 201
    first = client.get("/api/v1/hazards/?limit=1").json()
    assert [row["code"] for row in first["results"] + client.get(first["next"]).json()["results"]] == [
        "H-1",
        "H-2",
    ]
    assert client.get("/api/v1/hazards/?line=NOWHERE").status_code == 400


def test_markup_stays_text(as_role, hazard):
    Hazard.objects.update(title="<script>x</script>", description="<script>y</script>")
    for url in ("/hazards/", f"/hazards/{hazard.pk}/", f"/hazards/{hazard.pk}/history/", "/search/?q=script"):
        text = as_role("auditor").get(url).text
        assert "&lt;script&gt;" in text
        assert "<script>" not in text


def test_an_attachment_comes_back_as_a_download(as_role, hazard):
    client = as_role("maintainer")
    client.post(f"/hazards/{hazard.pk}/attach/", {"file": SimpleUploadedFile("note.html", b"<b>hi</b>")})
    answer = client.get(f"/attachments/{Attachment.objects.get().pk}/")
    assert b"".join(answer.streaming_content) == b"<b>hi</b>"
    assert answer.headers["Content-Type"] == "application/octet-stream"


def test_search_finds_a_circuit_by_parts_of_its_name(as_role):
    make.circuits("B06-B2-304", "B06-B1-304")
    text = as_role("maintainer").get("/search/?q=b2+304").text
    assert "B06-B2-304" in text
    assert "B06-B1-304" not in text
