"""Speaks OpenID Connect: the code flow with PKCE, to the one provider that the settings name."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from accounts.configuration import is_private
from records.errors import Forbidden, Refused

TIMEOUT_SECONDS = 10
CLOCK_LEEWAY_SECONDS = 60
# Only public-key signatures: never "none", nor one made with a shared secret.
ALGORITHMS = [*(f"{kind}{bits}" for kind in ("RS", "PS", "ES") for bits in (256, 384, 512)), "EdDSA"]
ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")
STATE_KEY = "provider_errand"

log = logging.getLogger(__name__)


def is_configured() -> bool:
    return bool(settings.OIDC["issuer"])


def redirect_url(request: HttpRequest, *, afresh: bool = False, then: str = "") -> str:
    """The address at the provider to send the browser to. `afresh` makes it ask for credentials again."""
    callback = settings.SITE_URL + reverse("sso-callback")
    with _client() as client:
        made = client.create_authorization_url(
            callback, **({"prompt": "login", "max_age": "0"} if afresh else {})
        )
        client.save_authorize_data(request, redirect_uri=callback, **made)
    now = timezone.now().timestamp()
    request.session[STATE_KEY] = {"state": made["state"], "afresh": afresh, "then": then, "at": now}
    return str(made["url"])


def handle_callback(request: HttpRequest) -> tuple[dict[str, Any], dict[str, Any]]:
    """The provider's checked claims about the person, and what `redirect_url` was asked for."""
    state = request.session.pop(STATE_KEY, None)
    if not state or state["state"] != request.GET.get("state"):
        raise Forbidden(
            "This sign-in was not begun in this browser, or a later one replaced it. Start again."
        )
    if "error" in request.GET:
        raise Forbidden(f"The provider did not sign you in ({request.GET['error'][:60]}).")
    expected = {
        "iss": {"essential": True, "value": settings.OIDC["issuer"]},
        "aud": {"essential": True, "value": settings.OIDC["client_id"]},
        "sub": {"essential": True},
    }
    with _client() as client:
        token = client.authorize_access_token(request, claims_options=expected, leeway=CLOCK_LEEWAY_SECONDS)
        claims = dict(token["userinfo"])
        # Some providers keep the groups out of the ID token.
        userinfo = client.server_metadata.get("userinfo_endpoint", "")
        if settings.OIDC["groups_claim"].split(".")[0] not in claims and is_private(userinfo):
            more = client.userinfo(token=token)
            if more["sub"] != claims["sub"]:
                raise Forbidden("The provider's answers name two different people.")
            claims = {**more, **claims, "auth_time": claims.get("auth_time")}
    if state["afresh"] and not claims.get("auth_time"):
        raise Forbidden(
            "The provider does not say when you signed in, so this cannot stand for a signature. Ask whoever "
            "manages sign-on to add the claim auth_time to the ID token."
        )
    if state["afresh"] and claims["auth_time"] < state["at"] - CLOCK_LEEWAY_SECONDS:
        raise Forbidden(
            "The provider did not ask you to sign in again, so this cannot stand for a signature."
        )
    return claims, state


@contextmanager
def _client() -> Iterator[Any]:
    from authlib.common.errors import AuthlibBaseError
    from authlib.integrations.django_client import OAuth
    from joserfc.errors import JoseError
    from requests import RequestException

    if not is_configured():
        raise Refused("Single sign-on is not set up here.")
    options = settings.OIDC
    client = OAuth().register(
        "provider",
        client_id=options["client_id"],
        client_secret=options["client_secret"],
        server_metadata_url=f"{options['issuer'].rstrip('/')}/.well-known/openid-configuration",
        client_kwargs={
            "scope": " ".join(dict.fromkeys(["openid", *options["scopes"].split()])),
            "code_challenge_method": "S256",
            "default_timeout": TIMEOUT_SECONDS,
        },
    )
    try:
        metadata = client.load_server_metadata()
        if metadata["issuer"] != options["issuer"]:
            raise Refused(f"The provider calls itself {metadata['issuer']}, not {options['issuer']}.")
        if not all(is_private(metadata[name]) for name in ENDPOINTS):
            raise Refused("The provider names an address that is not https.")
        metadata["id_token_signing_alg_values_supported"] = ALGORITHMS
        yield client
    except RequestException as error:
        log.warning("The sign-on provider failed: %s", type(error).__name__)
        raise Refused("The sign-on provider cannot be reached, or its answer cannot be read.") from None
    except (AuthlibBaseError, JoseError, KeyError, TypeError, ValueError) as error:
        cause = getattr(error, "error", None) or type(error).__name__
        log.warning("The sign-on provider's answer was refused: %r", cause)
        raise Forbidden(f"The provider's answer was refused ({cause}).") from None
