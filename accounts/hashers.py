"""How passwords are hashed."""

from django.contrib.auth.hashers import BasePasswordHasher
from django.utils.encoding import force_bytes
from nacl.exceptions import CryptoError
from nacl.pwhash import argon2id

# tobtu.com/minimum-password-settings ranks five passes over 7 MiB with 600,000 rounds of PBKDF2. This is in
# at least that proportion to the million rounds of version 0.1.0.
PASSES, KIB = 5, 12 * 1024


class Argon2id(BasePasswordHasher):
    """In the form of Django's own. Each signature checks a password, and libsodium takes half as long."""

    algorithm = "argon2"

    def encode(self, password: str, salt: str) -> str:
        """libsodium draws the salt itself."""
        return self.algorithm + argon2id.str(force_bytes(password), PASSES, KIB * 1024).decode()

    def verify(self, password: str, encoded: str) -> bool:
        try:
            return argon2id.verify(encoded.removeprefix(self.algorithm).encode(), force_bytes(password))
        except CryptoError:
            return False

    def must_update(self, encoded: str) -> bool:
        return f"$m={KIB},t={PASSES}," not in encoded

    def harden_runtime(self, password: str, encoded: str) -> None:
        """The time that another cost would take cannot be made up exactly."""
