"""Ends sessions that are idle, old or signed out elsewhere, and holds back those lacking a second factor."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.middleware import get_user
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils import timezone

from accounts import second_factor, tokens
from records.history.acts import Act
from records.models import User

BEGAN, SEEN = "signed_in_at", "seen_at"
# Writing the session on every request would cost more than this precision is worth.
SEEN_EVERY_SECONDS = 60
# A page that follows a job asks by itself, with nobody at the screen.
UNATTENDED = {"api-job"}
OPEN_WITHOUT_SECOND_FACTOR = {"second-factor", "logout"}


def begin(request: HttpRequest, **_: Any) -> None:
    request.session[BEGAN] = request.session[SEEN] = timezone.now().timestamp()


def end_all(act: Act, user: User) -> None:
    """Sign the account out on every device, and revoke its tokens."""
    user.signed_out_at = timezone.now()
    user.save(update_fields=["signed_out_at"])
    tokens.revoke_all(act, user)


class SessionRules:
    def __init__(self, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self.respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponse:
        # In place of Django's lazy stand-in, which a page would go through hundreds of times.
        request.user = get_user(request)
        if request.user.is_authenticated and (reason := _why_over(request, request.user)):
            logout(request)
            messages.warning(request, reason)
        return self.respond(request)

    def process_view(self, request: HttpRequest, *_: Any) -> HttpResponse | None:
        user, match, now = request.user, request.resolver_match, timezone.now().timestamp()
        route = (match and match.url_name) or ""
        if not user.is_authenticated:
            return None
        if route not in UNATTENDED and now - request.session[SEEN] >= SEEN_EVERY_SECONDS:
            request.session[SEEN] = now
        if (
            route in OPEN_WITHOUT_SECOND_FACTOR
            or not second_factor.is_required(user)
            or second_factor.of(user)
        ):
            return None
        if route.startswith("api-"):
            return JsonResponse({"detail": "Set up your second factor first."}, status=403)
        return redirect("second-factor")


def _why_over(request: HttpRequest, user: User) -> str | None:
    if BEGAN not in request.session:  # It dates from before sessions were timed.
        request.session[BEGAN] = (user.last_login or timezone.now()).timestamp()
        request.session[SEEN] = timezone.now().timestamp()
    now, began, ended = timezone.now().timestamp(), request.session[BEGAN], user.signed_out_at
    if ended and began <= ended.timestamp():
        return "This account was signed out everywhere. Sign in again."
    if now - began >= settings.SESSION_COOKIE_AGE:
        return f"A session lasts {settings.SESSION_COOKIE_AGE // 3600} hours. Sign in again."
    if now - request.session[SEEN] >= settings.SESSION_IDLE_SECONDS:
        return f"You were signed out after {settings.SESSION_IDLE_SECONDS // 60} idle minutes."
    return None
