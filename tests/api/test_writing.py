import pytest

from assets.models import Location
from records.models import Change, Signature
from tests.accounts.make import JSON, signable
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards.make import closed_finding
from tests.maintenance.make import adjustment

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("tag", "status"), [('"1"', 200), ('W/"1-a0"', 200), ('"2"', 409), ("1", 400), ("*", 428)]
)
def test_if_match_guards_an_edit(as_role, tag, status):
    url, body = f"/api/v1/locations/{make.location().pk}/", {"name": "New", "why": "Renamed"}
    answer = as_role("engineer").patch(url, body, content_type=JSON, headers={"If-Match": tag})
    assert (answer.status_code, Location.objects.get().name == "New") == (status, status == 200)


def test_a_preview_tells_what_would_reopen_and_saves_nothing(as_role):
    client, finding = as_role("engineer"), closed_finding(block := make.block())
    url, changes = f"/api/v1/blocks/{block.pk}/", Change.objects.count()
    body = {"length_ft": 400, "why": "Moved", "version": block.version}
    effects = client.patch(f"{url}?preview=true", body, content_type=JSON).json()["effects"]
    assert {"name": f"Finding {finding}", "before": "closed", "after": "open"} in effects
    for slip in ("preview=yes", "preveiw=true", "preview"):
        assert client.patch(f"{url}?{slip}", body, content_type=JSON).status_code == 400
    assert Change.objects.count() == changes


def test_the_page_offers_a_preview_before_and_after_one(as_role):
    client, url = as_role("engineer"), f"/locations/{make.location().pk}/retire/"
    previewed = client.post(url, {"why": "Gone", "version": 1, "preview": ""}).text
    assert "Nothing has been saved yet" in previewed
    assert 'name="preview"' in previewed and 'name="preview"' in client.get(url).text


def test_a_signature_cannot_be_previewed(as_role):
    url, body, is_signed = signable()
    assert (
        as_role("safety").post(f"/api/v1{url}?preview=true", body | {"password": PASSWORD}).status_code == 400
    )
    assert not is_signed()


def test_a_bulk_action_takes_all_rows_or_none(as_role, builtin):
    first, second = (adjustment(circuit, "2025-01-10") for circuit in make.circuits("A", "B"))

    def review(version):
        rows = [{"id": first.pk, "version": 1}, {"id": second.pk, "version": version}]
        body = {"rows": rows, "why": "Read", "password": PASSWORD}
        answer = as_role("safety").post("/api/v1/tests/bulk/review/", body, content_type=JSON)
        return answer.status_code, Signature.objects.count()

    assert [review("x"), review(7), review(1)] == [(400, 0), (409, 0), (204, 2)]


@pytest.mark.parametrize(
    "body", ['{"code": "\\ud800"}', '{"\\u0000": 1}', "[" * 5000 + "]" * 5000, "[]", "{"], ids=range(5)
)
@pytest.mark.parametrize("headers", [{}, {"Idempotency-Key": "one"}])
def test_a_broken_body_is_refused(as_role, body, headers):
    answer = as_role("engineer").post("/api/v1/lines/", body, content_type=JSON, headers=headers)
    assert answer.status_code == 400 and answer.json()["detail"]
