"""Passwords are as hard to crack as the release's, and its hashes still open."""

from base64 import b64encode

import pytest
from cryptography.hazmat.primitives.kdf.argon2 import Argon2id
from django.contrib.auth.hashers import PBKDF2PasswordHasher, check_password, make_password

from railcase.settings.accounts import PASSWORD_HASHERS
from records.models import User
from tests.accounts.make import is_signed_in, sign_in, signable
from tests.conftest import PASSWORD


@pytest.fixture(autouse=True)
def real_hashers(settings):
    settings.PASSWORD_HASHERS = PASSWORD_HASHERS


def with_the_releases_hash(user):
    user.password = PBKDF2PasswordHasher().encode(PASSWORD, "seasalt", 1000)
    user.save()
    return user


def test_a_hash_costs_an_attacker_what_a_million_rounds_of_pbkdf2_did():
    _, kind, _, costs, *_ = make_password(PASSWORD).split("$")
    costs = {name: int(value) for name, value in (each.split("=") for each in costs.split(","))}
    # tobtu.com/minimum-password-settings ranks five passes over 7,168 KiB with 600,000 rounds.
    assert (kind, costs["t"]) == ("argon2id", 5)
    assert costs["m"] / 7_168 >= 1_000_000 / 600_000


def test_an_older_hash_is_replaced_when_its_owner_signs_in(person):
    with_the_releases_hash(person("engineer"))
    assert not is_signed_in(sign_in("engineer", "wrong")[0])
    assert User.objects.get().password.startswith("pbkdf2_sha256$")
    assert is_signed_in(sign_in("engineer")[0])
    assert User.objects.get().password.startswith("argon2$")
    assert is_signed_in(sign_in("engineer")[0])


@pytest.mark.parametrize("prefix", ["", "/api/v1"])
def test_a_session_from_before_the_upgrade_outlasts_its_first_signature(person, client, prefix):
    client.force_login(with_the_releases_hash(person("safety")))
    url, body, is_signed = signable()
    client.post(prefix + url, body | {"password": PASSWORD})
    assert is_signed() and User.objects.get(username="safety").password.startswith("argon2$")
    assert is_signed_in(client)


def test_it_agrees_with_another_implementation_and_renews_a_cheaper_hash():
    salt = b"sixteen bytes..."
    digest = Argon2id(salt=salt, length=32, iterations=2, lanes=1, memory_cost=64).derive("pässwörd".encode())
    stored = "$".join(
        [
            "argon2$argon2id$v=19$m=64,t=2,p=1",
            *(b64encode(each).decode().rstrip("=") for each in (salt, digest)),
        ]
    )
    renewed = []
    assert check_password("pässwörd", stored, renewed.append) and renewed == ["pässwörd"]
    assert not any(check_password(wrong, stored) for wrong in ("", "passwörd", "pässwörd\x00"))
    assert not check_password("pässwörd", stored[:-4]) and not check_password("pässwörd", stored * 3)
    assert make_password("same") != make_password("same")
