"""Signs in to the mail relay with OAuth 2.0, as Microsoft 365 asks in place of a password."""

import time
from functools import lru_cache
from smtplib import SMTPAuthenticationError

from django.conf import settings
from django.core.mail.backends import smtp

from accounts.configuration import is_private

TOKEN_KEPT_SECONDS = 300


class OAuthBackend(smtp.EmailBackend):
    def open(self) -> bool | None:
        self.password = ""
        if opened := super().open():
            try:
                self._sign_in()
            except OSError:
                self.close()
                raise
        return opened

    def _sign_in(self) -> None:
        assert self.connection
        login = f"user={self.username}\x01auth=Bearer {_token(time.time() // TOKEN_KEPT_SECONDS)}\x01\x01"
        self.connection.ehlo_or_helo_if_needed()
        # A relay that refuses the token sends a challenge, and gives its reason after an empty answer.
        self.connection.auth("XOAUTH2", lambda challenge=None: login if challenge is None else "")


@lru_cache(maxsize=1)
def _token(period: float) -> str:
    """By the client credentials grant, once in each period."""
    from authlib.integrations.requests_client import OAuth2Session, OAuthError

    options = settings.EMAIL_OAUTH
    if not is_private(options["token_url"]):
        raise SMTPAuthenticationError(535, "RAILCASE_SMTP_TOKEN_URL must be an https address.")
    with OAuth2Session(
        options["client_id"],
        options["client_secret"],
        scope=options["scope"],
        token_endpoint_auth_method="client_secret_post",
        default_timeout=settings.EMAIL_TIMEOUT,
    ) as session:
        try:
            token = session.fetch_token(options["token_url"], grant_type="client_credentials")
            return str(token["access_token"])
        except (OAuthError, KeyError) as error:
            cause = getattr(error, "error", "no token")
            raise SMTPAuthenticationError(535, f"The token service refused the client ({cause}).") from None
