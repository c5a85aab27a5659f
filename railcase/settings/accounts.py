"""Signing in: passwords, sessions, lockout, second factors and single sign-on."""

import os
from datetime import timedelta
from pathlib import Path


def _number(name: str, default: int, least: int = 1) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or int(text) < least:
        raise SystemExit(f"{name} is “{text}”. It must be a whole number, {least} or more.")
    return int(text)


def _secret(name: str) -> str:
    file = os.environ.get(f"{name}_FILE")
    try:
        return Path(file).read_text().strip() if file else os.environ.get(name, "")
    except OSError as error:
        raise SystemExit(f"{name}_FILE names {file}, which cannot be read: {error.strerror}.") from None


LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"
AUTHENTICATION_BACKENDS = ["accounts.lockout.Gate", "django.contrib.auth.backends.ModelBackend"]
# A hash of the second kind is replaced when its password is next typed.
PASSWORD_HASHERS = ["accounts.hashers.Argon2id", "django.contrib.auth.hashers.PBKDF2PasswordHasher"]
_validation = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_validation}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_validation}.CommonPasswordValidator"},
]

SESSION_ENGINE = "accounts.session_store"
SESSION_COOKIE_AGE = _number("RAILCASE_SESSION_HOURS", 12) * 3600
SESSION_IDLE_SECONDS = _number("RAILCASE_IDLE_MINUTES", 60, least=2) * 60

# The roles whose holders must set up a second factor, or "all".
SECOND_FACTOR_ROLES = os.environ.get("RAILCASE_REQUIRE_TOTP", "").replace(",", " ").split()

# How many proxies add to X-Forwarded-For. An https address means at least one, since `serve` has no TLS.
TRUSTED_PROXIES = _number("RAILCASE_PROXIES", int(os.environ.get("RAILCASE_URL", "").startswith("https:")), 0)

AXES_HANDLER = "accounts.lockout.Handler"
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
ACCOUNT_FAILURE_LIMIT = 20  # From all addresses together.
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_CLIENT_IP_CALLABLE = "accounts.lockout.address"
AXES_CLIENT_STR_CALLABLE = "accounts.lockout.describe"
AXES_LOCKOUT_CALLABLE = "accounts.lockout.answer"
AXES_USERNAME_FORM_FIELD = "username"
AXES_ENABLE_ADMIN = False
AXES_VERBOSE = False

OIDC = {
    "issuer": os.environ.get("RAILCASE_OIDC_ISSUER", ""),
    "client_id": os.environ.get("RAILCASE_OIDC_CLIENT_ID", ""),
    "client_secret": _secret("RAILCASE_OIDC_CLIENT_SECRET"),
    "name": os.environ.get("RAILCASE_OIDC_NAME") or "single sign-on",
    "scopes": os.environ.get("RAILCASE_OIDC_SCOPES") or "openid profile email",
    "groups_claim": os.environ.get("RAILCASE_OIDC_GROUPS_CLAIM") or "groups",
    "roles": os.environ.get("RAILCASE_OIDC_ROLES", ""),
}
