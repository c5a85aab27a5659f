"""How passwords are hashed."""

from django.contrib.auth.hashers import Argon2PasswordHasher


class Argon2id(Argon2PasswordHasher):
    """Each signature checks a password, so the hash must cost an attacker much and the server little.

    OWASP ranks three passes over 12 MiB with 600,000 rounds of PBKDF2. This is in the same proportion to the
    million rounds that version 0.1.0 used.
    """

    memory_cost = 20 * 1024
    time_cost = 3
    parallelism = 1
