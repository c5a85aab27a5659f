"""API tokens. One acts as its account, is shown once, and is kept only as a hash."""

import secrets
from datetime import timedelta

from django.http import HttpRequest
from django.utils import timezone
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import SAFE_METHODS

from accounts.models import Token
from records import crypto
from records.errors import Refused
from records.history.acts import Act
from records.models import User
from records.roles import Role

PREFIX = "railcase_"
MOST_DAYS = 365
# Railcase learns that someone has left the provider only when they next sign in.
MOST_DAYS_WITH_PROVIDER = 30
USE_NOTED_EVERY = timedelta(minutes=1)


def issue(act: Act, name: str, days: int, can_write: bool) -> tuple[Token, str]:
    """A token for the one who acts, and its secret."""
    assert act.user
    most = MOST_DAYS_WITH_PROVIDER if act.user.uses_provider else MOST_DAYS
    if not 1 <= days <= most:
        raise Refused(f"A token of this account lasts from 1 to {most} days.", field="days")
    secret = PREFIX + secrets.token_urlsafe(32)
    end = min(filter(None, (timezone.now() + timedelta(days=days), act.user.expires_at)))
    token = Token.objects.create(
        user=act.user, name=name, can_write=can_write, expires_at=end, digest=crypto.digest(secret)
    )
    return token, secret


def revoke(act: Act, token: Token) -> None:
    if act.user != token.user:
        act.require(Role.ADMINISTRATOR)
    if token.revoked_at:
        raise Refused("This token is already revoked.")
    token.revoked_at = timezone.now()
    token.save(update_fields=["revoked_at"])


def revoke_all(act: Act, user: User) -> None:
    now = timezone.now()
    user.tokens.filter(revoked_at=None, expires_at__gt=now).update(revoked_at=now)


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: HttpRequest) -> tuple[User, Token] | None:
        if not self.authenticate_header(request):
            return None
        secret = request.headers["Authorization"].partition(" ")[2].strip()
        token = Token.objects.select_related("user").filter(digest=crypto.digest(secret)).first()
        if token is None:
            raise AuthenticationFailed("That is not a token of this installation.")
        if token.status != "valid":
            raise AuthenticationFailed(f"That token is {token.status}.")
        if request.method not in SAFE_METHODS and not token.can_write:
            raise PermissionDenied("That token may only read.")
        _note_use(token)
        return token.user, token

    def authenticate_header(self, request: HttpRequest) -> str | None:
        """Only a request that offered a token is answered 401; one with no credentials gets 403."""
        scheme = request.headers.get("Authorization", "").partition(" ")[0]
        return "Bearer" if scheme.lower() == "bearer" else None


def _note_use(token: Token) -> None:
    now = timezone.now()
    if token.used_at is None or token.used_at < now - USE_NOTED_EVERY:
        Token.objects.filter(pk=token.pk, revoked_at=None).update(used_at=now)
