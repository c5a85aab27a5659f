from datetime import timedelta

import pytest
import time_machine
from axes.models import AccessAttempt
from django.test import RequestFactory
from django.utils import timezone

from accounts.lockout import address
from tests.accounts.make import JSON, is_signed_in, new_passwords, sign_in, signable
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db


def fail(times, username="engineer", **extra):
    return [sign_in(username, "wrong", **extra)[1] for _ in range(times)][-1]


def gets_in(username="engineer", **extra):
    return is_signed_in(sign_in(username, **extra)[0])


def test_the_fifth_wrong_password_locks_for_fifteen_minutes(person):
    person("engineer")
    fail(4)
    assert gets_in()
    assert fail(4).status_code == 200
    locked = fail(1)
    assert (locked.status_code, locked["Retry-After"]) == (429, "900")
    assert "Too many wrong tries" in locked.text
    start = timezone.now()
    with time_machine.travel(start + timedelta(minutes=14)):
        assert not gets_in()
    with time_machine.travel(start + timedelta(minutes=15)):
        assert gets_in()


def test_behind_a_proxy_one_person_does_not_lock_out_another(person, settings):
    settings.TRUSTED_PROXIES = 1
    person("engineer"), person("safety")
    for n in range(5):  # What the client writes in the header changes nothing.
        fail(1, HTTP_X_FORWARDED_FOR=f"198.51.100.{n}, 192.0.2.1")
    assert not gets_in(HTTP_X_FORWARDED_FOR="192.0.2.1")
    assert gets_in("safety", HTTP_X_FORWARDED_FOR="192.0.2.1")
    assert gets_in(HTTP_X_FORWARDED_FOR="192.0.2.2")


def test_wrong_passwords_from_many_addresses_add_up(person):
    person("engineer")
    for n in range(19):
        fail(1, REMOTE_ADDR=f"192.0.2.{n}")
    assert gets_in(REMOTE_ADDR="192.0.2.100")
    fail(1, REMOTE_ADDR="192.0.2.19")
    assert not gets_in(REMOTE_ADDR="192.0.2.100")


@pytest.mark.parametrize(
    ("proxies", "header", "expected"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (1, "nonsense", "127.0.0.1"),
        (1, "192.0.2.1:5000", "192.0.2.1"),
        (1, "[2001:db8::1]:5000", "2001:db8::1"),
        (1, "2001:db8::1", "2001:db8::1"),
        (2, "192.0.2.9, 192.0.2.1, 192.0.2.2", "192.0.2.1"),
        (2, "192.0.2.9", "127.0.0.1"),
    ],
)
def test_the_address_is_the_one_that_the_trusted_proxies_saw(settings, proxies, header, expected):
    settings.TRUSTED_PROXIES = proxies
    assert address(RequestFactory().get("/", HTTP_X_FORWARDED_FOR=header)) == expected


@pytest.mark.parametrize("how", ["page", "api", "api with a key"])
def test_wrong_passwords_when_signing_lock_too(as_role, how):
    client, (url, body, is_signed) = as_role("safety"), signable()

    def sign(password):
        if how == "page":
            return client.post(url, body | {"password": password})
        headers = {"Idempotency-Key": "one"} if "key" in how else {}
        return client.post(f"/api/v1{url}", body | {"password": password}, content_type=JSON, headers=headers)

    assert [sign("wrong").status_code for _ in range(5)] == [400, 400, 400, 400, 429]
    refused = sign(PASSWORD)
    assert refused.status_code == 429 and "Too many wrong tries" in refused.text
    assert not is_signed() and not gets_in("safety")
    with time_machine.travel(timezone.now() + timedelta(minutes=15)):
        sign(PASSWORD)
    assert is_signed()


def test_a_preview_does_not_test_a_password(as_role):
    url, body, is_signed = signable()
    for password in ("wrong", PASSWORD):
        answer = as_role("safety").post(url, body | {"password": password, "preview": ""})
        assert "cannot be previewed" in answer.text
    assert not is_signed()


def test_changing_the_password_counts_wrong_tries_and_keeps_none_of_them(as_role):
    client = as_role("engineer")
    for _ in range(5):
        answer = client.post("/password/", {"old_password": "nearly right", **new_passwords()})
    assert answer.status_code == 429
    assert AccessAttempt.objects.get().post_data.strip("\n-") == ""


def test_an_administrator_sees_the_lock_and_lifts_it(as_role, person):
    url, administrator = f"/api/v1/accounts/{person('engineer').pk}/", as_role("administrator")
    fail(5)
    assert administrator.get(url).json()["status"] == "locked"
    assert "<b>1</b> Accounts locked" in administrator.get("/").text
    assert administrator.post(f"{url}unlock/").json()["status"] == "active"
    assert gets_in()
