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


def headers(secret: str, message_id: str, timestamp: int, body: bytes) -> dict[str, str]:
    signature = hmac.digest(_key(secret), f"{message_id}.{timestamp}.".encode() + body, "sha256")
    return {
        "webhook-id": message_id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
    }


def _key(secret: str) -> bytes:
    return base64.b64decode(secret.removeprefix(PREFIX), validate=True)
