"""Passwords are hashed exactly as Django hashes them."""

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.utils.module_loading import import_string

from railcase.settings.accounts import PASSWORD_HASHERS

HASHER = import_string(PASSWORD_HASHERS[0])()


@pytest.mark.parametrize("password", ["", "correct horse", "pässwörd ✓", "x" * 500])
def test_the_hash_is_that_of_djangos_own_hasher(password):
    stored = PBKDF2PasswordHasher().encode(password, "seasalt", 1000)
    assert HASHER.encode(password, "seasalt", 1000) == stored
    assert HASHER.verify(password, stored) and not HASHER.verify(f"{password}!", stored)


def test_it_takes_as_many_rounds():
    assert HASHER.iterations == PBKDF2PasswordHasher.iterations >= 1_000_000
