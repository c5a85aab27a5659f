"""Django's PBKDF2, with the same work and the same hashes, on the OpenSSL that `cryptography` brings."""

from base64 import b64encode

from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.pbkdf2 import PBKDF2HMAC
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.utils.encoding import force_bytes


class Pbkdf2(PBKDF2PasswordHasher):
    """Each signature checks a password, and OpenSSL 3.0 takes more than twice as long over it."""

    def encode(self, password: str, salt: str, iterations: int | None = None) -> str:
        if password is None or not salt or "$" in salt:
            return super().encode(password, salt, iterations)  # Django refuses these.
        iterations = iterations or self.iterations
        key = PBKDF2HMAC(SHA256(), SHA256.digest_size, force_bytes(salt), iterations)
        return f"{self.algorithm}${iterations}${salt}${b64encode(key.derive(force_bytes(password))).decode()}"
