"""Locks an account after wrong passwords or codes: soon for one address, later for all of them."""

import copy
from ipaddress import ip_address
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.handlers.database import AxesDatabaseHandler
from axes.handlers.proxy import AxesProxyHandler
from axes.helpers import get_client_username
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.signals import user_login_failed
from django.db.models import QuerySet, Sum
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils import timezone

from records.django_internals.subqueries import given, prepared_list
from records.errors import LockedOut
from records.models import User


class Gate(AxesStandaloneBackend):
    def authenticate(self, request: Any, *args: Any, **kwargs: Any) -> None:
        """Code on the server, which has no request, is not locked out."""
        if request is not None:
            super().authenticate(request, *args, **kwargs)


class Handler(AxesDatabaseHandler):
    def is_locked(self, request: HttpRequest, credentials: dict[str, str] | None = None) -> bool:
        since = timezone.now() - settings.AXES_COOLOFF_TIME
        everywhere = sum(prepared_list(_failures, also=[get_client_username(request, credentials), since]))
        if everywhere >= settings.ACCOUNT_FAILURE_LIMIT:
            return True
        return everywhere >= settings.AXES_FAILURE_LIMIT and super().is_locked(request, credentials)

    def user_login_failed(self, sender: Any, credentials: Any, request: Any = None, **kwargs: Any) -> None:
        """Count the failure without what was posted, which may hold codes or a confidential report."""
        if request is not None:
            bare = copy.copy(request)
            bare.GET = bare.POST = QueryDict()
            super().user_login_failed(sender, credentials, bare, **kwargs)
            request.axes_locked_out = bare.axes_locked_out


def address(request: HttpRequest) -> str | None:
    """Each proxy appends the address that it heard from. Whatever stands before theirs, the client wrote."""
    hops = [hop.strip() for hop in request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")]
    peer = request.META.get("REMOTE_ADDR", "")
    proxies = settings.TRUSTED_PROXIES
    for text in (hops[-proxies] if 0 < proxies <= len(hops) else "", peer):
        # Some proxies add the port: 192.0.2.1:5000, or [2001:db8::1]:5000.
        bare = text.partition(":")[0] if text.count(":") == 1 else text.removeprefix("[").partition("]")[0]
        try:
            return str(ip_address(bare.partition("%")[0]))
        except ValueError:
            continue
    return None


def describe(username: str, ip: str, *_: str) -> str:
    """For the log. A name that is no account's may be a password typed in the wrong box."""
    return f"{username if User.everything.filter(username=username).exists() else 'an unknown name'} at {ip}"


def answer(request: HttpRequest, response: HttpResponse, credentials: dict[str, str] | None) -> HttpResponse:
    """Keep the view's own page, with what was typed in it."""
    response.status_code = LockedOut.status
    response["Retry-After"] = settings.AXES_COOLOFF_TIME.seconds
    return response


def refuse_if_locked(request: Any, user: User) -> None:
    if not AxesProxyHandler.is_allowed(request, {"username": user.username}):
        request.axes_locked_out = True
        raise LockedOut


def count_failure(request: HttpRequest, user: User) -> None:
    user_login_failed.send(__name__, credentials={"username": user.username}, request=request)


def locked_names() -> set[str]:
    """The accounts that are locked, for one address or for all."""
    names: set[str] = set()
    for group, limit in (
        (["username", "ip_address"], settings.AXES_FAILURE_LIMIT),
        (["username"], settings.ACCOUNT_FAILURE_LIMIT),
    ):
        counted = _recent().values(*group).annotate(n=Sum(_COUNT)).filter(n__gte=limit)
        names.update(row["username"] for row in counted)
    return names


def unlock(user: User) -> None:
    AccessAttempt.objects.filter(username=user.username).delete()


_COUNT = "failures_since_start"


def _recent() -> QuerySet[AccessAttempt]:
    return AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME)


def _failures() -> QuerySet[AccessAttempt, int]:
    recent = AccessAttempt.objects.filter(
        username=given(1, "text"), attempt_time__gte=given(2, "timestamptz")
    )
    return recent.values_list(_COUNT, flat=True)
