import json
from datetime import timedelta

import pytest
import requests
import time_machine
from django.core.management import call_command
from django.test import Client
from django.utils import timezone
from joserfc import jwt
from joserfc.jwk import ECKey, OctKey

from accounts.configuration import faults
from records.errors import Refused
from records.models import User
from tests.accounts.make import JSON, act_on, bearer, is_signed_in, sign_in, signable
from tests.accounts.provider import SECRET, encoded

pytestmark = pytest.mark.django_db


def to_provider(client, start="/sso/"):
    """The address that the provider sends the browser back to."""
    return requests.get(client.get(start).url, allow_redirects=False, timeout=10).headers["Location"]


def sign_on(client=None, start="/sso/"):
    client = client or Client()
    return client, client.get(to_provider(client, start))


def test_the_first_sign_on_makes_an_account_with_the_roles_of_its_groups(provider):
    provider.person |= {"groups": ["CN=Signals,OU=Rail", "rail-design", "canteen"], "name": "A Visitor"}
    client, answer = sign_on(start="/sso/?next=/hazards/")
    me = client.get("/api/v1/me/").json()
    assert (answer.url, me["username"], me["name"]) == ("/hazards/", "visitor", "A Visitor")
    assert me["roles"] == ["maintainer", "engineer"]
    assert not User.objects.get().has_usable_password()


def test_it_returns_only_to_this_site(provider):
    assert sign_on(start="/sso/?next=https://elsewhere.invalid/")[1].url == "/"
    assert sign_on(start="/sso/?next=nowhere")[1].url == "nowhere"


def test_roles_follow_the_groups_and_leaving_them_all_ends_access(provider):
    first, _ = sign_on()
    provider.person |= {"groups": "rail-design", "preferred_username": "renamed"}
    sign_on()
    assert User.objects.values_list("username", "roles").get() == ("visitor", ["engineer"])
    provider.person["groups"] = []
    client, answer = sign_on()
    assert "no group that has a role" in answer.text and not is_signed_in(client)
    assert first.get("/hazards/").status_code == 403
    assert not is_signed_in(first)


def test_someone_in_no_group_gets_no_account(provider):
    provider.person["groups"] = ["canteen"]
    assert sign_on()[1].status_code == 403
    assert not User.objects.exists()


def test_groups_may_be_nested_or_come_from_the_userinfo_endpoint(provider, settings):
    settings.OIDC["groups_claim"] = "realm_access.roles"
    provider.userinfo = {"realm_access": {"roles": ["visitors"]}}
    sign_on()
    user = User.objects.get()
    assert user.roles == ["auditor"] and user.expires_at
    provider.userinfo["sub"] = "u-2"
    assert "two different people" in sign_on()[1].text


def test_a_matching_name_does_not_take_over_a_local_account(provider, person):
    person("manager", "visitor")
    client, answer = sign_on()
    assert "--subject u-1" in answer.text and not is_signed_in(client)
    call_command("account", "visitor", subject="u-1")
    assert is_signed_in(sign_on()[0]) and User.objects.count() == 1
    assert not is_signed_in(sign_in("visitor")[0])
    with pytest.raises(Refused, match="--local"):
        call_command("account", "visitor")


def test_a_retired_account_stays_out(provider):
    sign_on()
    User.objects.update(retired=True)
    assert "has ended" in sign_on()[1].text


@pytest.mark.parametrize(
    "claims",
    [
        {"iss": "https://another.invalid"},
        {"aud": "another"},
        {"aud": "another", "azp": "railcase"},
        {"exp": 1_000_000_000},
        {"nonce": "another"},
        {"nonce": None},
        {"sub": None},
        {"sub": ""},
    ],
)
def test_a_token_with_a_wrong_claim_is_refused(provider, claims):
    provider.person |= claims
    assert sign_on()[1].status_code == 403
    assert not User.objects.exists()


@pytest.mark.parametrize(
    "sign",
    [
        lambda claims: jwt.encode({"alg": "ES256", "kid": "one"}, claims, ECKey.generate_key("P-256")),
        lambda claims: jwt.encode({"alg": "HS256", "kid": "one"}, claims, OctKey.import_key(SECRET)),
        lambda claims: (
            ".".join(encoded(json.dumps(part).encode()) for part in ({"alg": "none"}, claims)) + "."
        ),
        lambda claims: "nonsense",
    ],
)
def test_a_token_that_the_provider_did_not_sign_is_refused(provider, sign):
    provider.sign = sign
    assert sign_on()[1].status_code == 403
    assert not User.objects.exists()


def test_an_answer_works_once_and_only_in_the_browser_that_asked(provider, client):
    back = to_provider(client)
    assert Client().get(back).status_code == 403
    assert client.get(back).status_code == 302
    assert client.get(back).status_code == 403


def test_a_provider_that_is_wrongly_set_up_is_explained(provider, settings, client, caplog):
    settings.OIDC["client_secret"] = "a mistyped secret"
    assert "invalid_client" in sign_on()[1].text
    provider.metadata = {"issuer": "https://another.invalid"}
    assert "calls itself" in client.get("/sso/").text
    settings.OIDC["issuer"] += "/missing"
    assert "cannot be reached" in client.get("/sso/").text
    assert "mistyped" not in caplog.text


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"roles": "safty=x"}, "“safty”"),
        ({"roles": "safety"}, "no group"),
        ({"issuer": "http://provider.invalid"}, "https://"),
        ({"client_secret": ""}, "RAILCASE_OIDC_CLIENT_SECRET"),
    ],
)
def test_a_slip_in_the_settings_is_named(provider, settings, change, fault):
    assert faults() == []
    settings.OIDC |= change
    assert fault in faults()[0].msg


@pytest.mark.parametrize("prefix", ["", "/api/v1"])
def test_signing_takes_a_fresh_sign_in_at_the_provider(provider, prefix):
    (client, _), (url, body, is_signed) = sign_on(), signable()
    page = client.get(url).text
    assert "/sso/confirm/" in page and 'name="password"' not in page
    assert "Confirm who you are at" in client.post(prefix + url, body | {"password": "anything"}).text
    sign_on(client, "/sso/confirm/")
    with time_machine.travel(timezone.now() + timedelta(minutes=5)):
        assert client.post(prefix + url, body).status_code == 400
    assert not is_signed()
    client.post(prefix + url, body)
    assert is_signed()


@pytest.mark.parametrize("fault", ["old sign-in", "no time", "someone else", "role gone"])
def test_what_is_not_a_fresh_sign_in_by_the_signer_signs_nothing(provider, fault):
    (client, _), (url, body, is_signed) = sign_on(), signable()
    provider.honours_prompt = fault != "old sign-in"
    changes = {"no time": {"auth_time": None}, "someone else": {"sub": "u-2"}, "role gone": {"groups": []}}
    provider.person |= changes.get(fault, {})
    assert sign_on(client, "/sso/confirm/")[1].status_code == 403
    client.post(url, body)
    assert not is_signed()


def test_a_token_of_such_an_account_is_short_lived_and_cannot_sign(provider):
    (client, _), (url, body, is_signed) = sign_on(), signable()
    sign_on(client, "/sso/confirm/")
    asked = {"name": "A script", "can_write": True}
    assert client.post("/api/v1/tokens/new/", asked | {"days": 31}, content_type=JSON).status_code == 400
    token = client.post("/api/v1/tokens/new/", asked, content_type=JSON).json()
    assert bearer(token).post(f"/api/v1{url}", body).status_code == 400
    assert not is_signed()


def test_an_administrator_cannot_edit_what_the_provider_decides(provider, as_role):
    sign_on()
    url, administrator = f"/api/v1/accounts/{User.objects.get().pk}/", as_role("administrator")
    assert act_on(administrator, url, roles=["manager"]).status_code == 400
    assert act_on(administrator, f"{url}send-link/").status_code == 400
    assert act_on(administrator, url, expires_at="2200-01-01").status_code == 200


def test_too_many_groups_to_list_is_said_and_wipes_no_role(provider):
    sign_on()
    provider.person |= {"groups": None, "_claim_names": {"groups": "src1"}}
    client, answer = sign_on()
    assert "too many groups" in answer.text and not is_signed_in(client)
    assert User.objects.get().roles == ["safety"]


def test_a_provider_that_sends_no_auth_time_is_named_as_the_cause(provider):
    client, _ = sign_on()
    provider.person["auth_time"] = None
    assert "add the claim auth_time" in sign_on(client, "/sso/confirm/")[1].text
