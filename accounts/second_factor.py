"""Time-based codes (RFC 6238), and recovery codes for a lost phone."""

import secrets

import pyotp
from django.conf import settings
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from accounts.models import SecondFactor
from records import crypto
from records.errors import Refused
from records.framework.editing import lock
from records.history.acts import Act, acting
from records.models import User

STEP_SECONDS = 30
RECOVERY_CODES = 10


def of(user: User) -> SecondFactor | None:
    return user.second_factors.first()


def is_required(user: User) -> bool:
    """A provider asks for its own second factor."""
    return not user.uses_provider and bool({"all", *user.roles} & set(settings.SECOND_FACTOR_ROLES))


def address(user: User, secret: str) -> str:
    """What an authenticator app reads from the QR code."""
    return pyotp.TOTP(secret).provisioning_uri(user.username, issuer_name="Railcase")


def enrol(act: Act, user: User, secret: str, code: str) -> list[str]:
    """Turn it on, once a code shows that the app has the secret. Returns the recovery codes."""
    step = _step_of(secret, _tidy(code))
    if step is None:
        raise Refused("That is not the app's present code. Check that its clock is right.", field="code")
    return new_recovery_codes(act, SecondFactor(user=user, secret=crypto.encrypt(secret), last_step=step))


def new_recovery_codes(act: Act, factor: SecondFactor) -> list[str]:
    codes = ["-".join(secrets.token_hex(2) for _ in range(5)) for _ in range(RECOVERY_CODES)]
    factor.recovery_digests = [crypto.digest(_tidy(code)) for code in codes]
    factor.codes_left, factor.codes_made_at = len(codes), timezone.now()
    factor.save()
    return codes


def remove(act: Act, user: User) -> None:
    if not user.second_factors.update(retired=True, secret="", recovery_digests=[]):
        raise Refused("This account has no second factor.")


def accepts(factor: SecondFactor, code: str) -> bool:
    """Whether this is a present code or a recovery code. Either is used up."""
    code = _tidy(code)
    with acting(factor.user, "Signed in with a recovery code"):
        factor = lock(factor)
        if crypto.digest(code) in factor.recovery_digests:
            factor.recovery_digests.remove(crypto.digest(code))
            factor.codes_left = len(factor.recovery_digests)
        elif (step := _step_of(crypto.decrypt(factor.secret), code)) and step > factor.last_step:
            factor.last_step = step
        else:
            return False
        factor.save()
    return True


def _tidy(code: str) -> str:
    return "".join(code.lower().replace("-", " ").split())


def _step_of(secret: str, code: str) -> int | None:
    """One step either way allows for a clock that is a little out."""
    present = int(timezone.now().timestamp()) // STEP_SECONDS
    steps = (present + 1, present, present - 1)
    return next((step for step in steps if constant_time_compare(pyotp.HOTP(secret).at(step), code)), None)
