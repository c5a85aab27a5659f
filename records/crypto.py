"""Keeps secrets in the database in a form that is useless without the installation's key."""

import base64
import hashlib

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac

from records.errors import Refused


def digest(secret: str) -> str:
    """For a long random secret that only has to be recognized. Passwords need a slow hash instead."""
    return hashlib.sha256(secret.encode(errors="backslashreplace")).hexdigest()


def encrypt(secret: str) -> str:
    """For a secret that has to be used again."""
    return _cipher().encrypt(secret.encode()).decode()


def decrypt(encrypted: str) -> str:
    try:
        return _cipher().decrypt(encrypted).decode()
    except InvalidToken:
        raise Refused("The stored secret cannot be read: the installation's key has changed.") from None


def _cipher() -> Fernet:
    return Fernet(base64.urlsafe_b64encode(salted_hmac("vault", "", algorithm="sha256").digest()))
