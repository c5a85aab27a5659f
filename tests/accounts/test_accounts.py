from datetime import timedelta

import pytest
from django.utils import timezone

from records.models import Notice, User
from tests.accounts.make import JSON, NEW_PASSWORD, act_on, new_passwords, sign_in, signable
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db


def test_a_new_account_can_sign_in_until_its_access_ends(as_role, client):
    body = {"username": "visitor", "roles": ["auditor"], "first_password": "a long first password"}
    answer = as_role("administrator").post("/api/v1/accounts/", body, content_type=JSON)
    assert "password" not in answer.json()
    assert client.login(username="visitor", password="a long first password")
    User.objects.filter(username="visitor").update(expires_at=timezone.now() - timedelta(seconds=1))
    assert client.get("/").url.startswith("/login/")


def test_an_administrator_cannot_take_a_signing_role(as_role, person):
    body = {"roles": ["administrator", "safety"], "why": "Cover", "version": 1}
    url = f"/api/v1/accounts/{person('administrator').pk}/"
    assert as_role("administrator").patch(url, body, content_type=JSON).status_code == 403


def add(client, username, *roles, **fields):
    body = {"username": username, "roles": roles, "first_password": PASSWORD} | fields
    return client.post("/api/v1/accounts/", body, content_type=JSON).json()


def test_nor_through_administrators_whom_they_appoint(as_role, person):
    url = f"/api/v1/accounts/{person('administrator').pk}/"
    add(as_role("administrator"), "second", "administrator")
    add(sign_in("second")[0], "third", "administrator")
    for name in ("second", "third"):
        assert act_on(sign_in(name)[0], url, roles=["administrator", "safety"]).status_code == 403
    independent = as_role("administrator", "independent")
    assert act_on(independent, url, roles=["administrator", "safety"]).status_code == 200


def test_an_administrators_password_signs_nothing(as_role):
    url, body, is_signed = signable()
    assert as_role("administrator").post(url, body | {"password": PASSWORD}).status_code == 403
    assert not is_signed()


def test_a_password_that_an_administrator_chose_signs_nothing(as_role):
    add(as_role("administrator"), "new", "safety")
    (client, _), (url, body, is_signed) = sign_in("new"), signable()
    assert client.post(url, body | {"password": PASSWORD}).status_code == 403
    assert client.post("/password/", {"old_password": PASSWORD, **new_passwords(PASSWORD)}).status_code == 400
    assert not is_signed()
    client.post("/password/", {"old_password": PASSWORD, **new_passwords()})
    client.post(url, body | {"password": NEW_PASSWORD})
    assert is_signed()


def test_safety_officers_and_managers_hear_of_each_new_signer(as_role, person):
    told = [person("safety"), person("manager")]
    add(as_role("administrator"), "visitor", "auditor")
    add(as_role("administrator"), "new", "safety")
    assert sorted(Notice.objects.values_list("user", "text")) == [
        (user.pk, "administrator gave the account new the right to sign, as safety officer.") for user in told
    ]


def test_an_auditors_access_always_has_an_end(as_role):
    administrator = as_role("administrator")
    url = f"/api/v1/accounts/{add(administrator, 'visitor', 'auditor')['id']}/"
    assert (User.objects.get(username="visitor").expires_at - timezone.now()).days == 89
    assert act_on(administrator, url, expires_at=None).json()["expires_at"]
    assert add(administrator, "staff", "engineer")["expires_at"] is None


def test_an_administrator_cannot_extend_their_own_access_or_leave_none_behind(as_role, person):
    administrator, url = as_role("administrator"), f"/api/v1/accounts/{person('administrator').pk}/"
    assert act_on(administrator, url, expires_at="2200-01-01").status_code == 403
    assert "only administrator" in act_on(administrator, f"{url}retire/").text
    assert act_on(administrator, url, name="Renamed").status_code == 200
