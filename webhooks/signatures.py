"""Signs a message as the Standard Webhooks specification does, so that a receiver can use a ready library."""

import base64
import hmac
import secrets

from django.core.exceptions import ValidationError

PREFIX = "whsec_"


def new_secret() -> str:
    return PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def check_secret(secret: str) -> None:
    try:
        sound = secret.startswith(PREFIX) and 24 <= len(_key(secret)) <= 64
    except ValueError:
        sound = False
    if not sound:
        raise ValidationError(f"A secret is {PREFIX} followed by 24 to 64 random bytes in base64.")


def headers(
    secret: str, message_id: str, timestamp: int, body: bytes, former_secret: str = ""
) -> dict[str, str]:
    signed = f"{message_id}.{timestamp}.".encode() + body
    digests = [hmac.digest(_key(each), signed, "sha256") for each in (secret, former_secret) if each]
    return {
        "webhook-id": message_id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": " ".join(f"v1,{base64.b64encode(digest).decode()}" for digest in digests),
    }


def _key(secret: str) -> bytes:
    return base64.b64decode(secret.removeprefix(PREFIX), validate=True)
