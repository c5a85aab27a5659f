import hashlib
from datetime import timedelta

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from accounts.models import Token
from records.models import User
from tests.accounts.make import JSON, act_on, bearer, is_signed_in, make_token, shown_once, signable
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db
LINE = {"code": "RED", "regime": "FTA", "time_zone": "UTC"}


def test_a_token_is_shown_once_and_stored_as_a_hash(as_role):
    client = as_role("engineer")
    (secret,) = shown_once(client.post("/tokens/new/", {"name": "Sync", "days": 30, "password": PASSWORD}))
    assert Token.objects.get().digest == hashlib.sha256(secret.encode()).hexdigest()
    assert bearer({"token": secret}).get("/api/v1/me/").json()["username"] == "engineer"
    assert client.get("/api/v1/tokens/").json()["results"][0]["used_at"]


def test_it_writes_only_if_made_to_and_only_within_its_holders_roles(as_role):
    def add(role, **fields):
        secret = make_token(as_role(role), **fields)["token"]
        client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})
        return client.post("/api/v1/lines/", LINE, content_type=JSON).status_code

    assert [add("engineer"), add("auditor", can_write=True), add("engineer", can_write=True)] == [
        403,
        403,
        201,
    ]


def test_it_opens_no_page_and_makes_no_other_token(as_role):
    script = bearer(make_token(as_role("engineer"), can_write=True))
    assert script.get("/hazards/").url.startswith("/login/")
    assert "cannot make another" in make_token(script)["detail"]


def test_making_one_needs_the_password(as_role):
    assert "password" in make_token(as_role("engineer"), password="wrong")["errors"]
    assert not Token.objects.exists()


def test_signing_with_a_token_still_needs_the_password(as_role):
    script, (url, body, is_signed) = bearer(make_token(as_role("safety"), can_write=True)), signable()
    assert script.post(f"/api/v1{url}", body).status_code == 400 and not is_signed()
    assert script.post(f"/api/v1{url}", body | {"password": PASSWORD}).status_code == 200 and is_signed()


def test_it_expires(as_role):
    assert "from 1 to 365" in make_token(as_role("engineer"), days=366)["detail"]
    script, end = bearer(make_token(as_role("engineer"), days=2)), Token.objects.get().expires_at
    assert timedelta(days=2, minutes=-1) < end - timezone.now() <= timedelta(days=2)
    with time_machine.travel(end - timedelta(seconds=1), tick=False):
        assert is_signed_in(script)
    with time_machine.travel(end, tick=False):
        answer = script.get("/api/v1/me/")
    assert (answer.status_code, answer["WWW-Authenticate"]) == (401, "Bearer") and "expired" in answer.text


def test_it_ends_with_its_account(as_role):
    script = bearer(make_token(as_role("auditor")))
    User.objects.update(expires_at=timezone.now())
    assert not is_signed_in(script)


@pytest.mark.parametrize(
    ("role", "status"), [("engineer", 200), ("administrator", 200), ("auditor", 403), ("safety", 404)]
)
def test_its_holder_or_an_administrator_revokes_it(as_role, role, status):
    token = make_token(as_role("engineer"))
    assert as_role(role).post(f"/api/v1/tokens/{token['id']}/revoke/", {"version": 1}).status_code == status
    assert is_signed_in(bearer(token)) == (status != 200)


def test_restoring_an_account_does_not_revive_its_tokens(as_role, person):
    script, url = bearer(make_token(as_role("engineer"))), f"/api/v1/accounts/{person('engineer').pk}/"
    for action in ("retire", "restore"):
        assert act_on(as_role("administrator"), f"{url}{action}/").status_code == 200
    assert not is_signed_in(script)


@pytest.mark.parametrize("header", ["Bearer", "Bearer railcase_x", "bearer é"])
def test_a_bad_token_is_not_made_good_by_a_session(as_role, header):
    assert as_role("engineer").get("/api/v1/me/", headers={"Authorization": header}).status_code == 401
