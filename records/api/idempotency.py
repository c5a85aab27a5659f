"""Makes a write safe to send again. Its answer is kept in the same transaction as what it changed."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db import connection, transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from rest_framework.authentication import SessionAuthentication
from rest_framework.exceptions import APIException
from rest_framework.settings import api_settings

from records import crypto
from records.api.access import is_api
from records.models import Reply, User
from records.roles import EVERYONE

KEPT = timedelta(hours=24)
# A phone that lost its answer may not have a connection again for weeks.
LASTING_PREFIX, LASTING = "offline-", timedelta(days=365)
HEADERS = ("Content-Type", "ETag", "Location")


class Idempotency:
    def __init__(self, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self.respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponse:
        given = request.headers.get("Idempotency-Key")
        if given is None or request.method not in ("POST", "PATCH") or not is_api(request):
            return self.respond(request)
        if not re.fullmatch(r"[ -~]{1,255}", given):
            return _refusal("An Idempotency-Key is 1 to 255 printable ASCII characters.", 400)
        if not (user := _asker(request)):
            return self.respond(request)
        key, asked = _hash([user.pk, given]), _hash(_substance(request))
        with transaction.atomic():
            if not _take(key):
                return _refusal(
                    "A request with this Idempotency-Key is still running. Send it again shortly.", 409
                )
            if kept := Reply.objects.filter(~_expired(), key=key).first():
                if kept.request != asked:
                    return _refusal("This Idempotency-Key was used for a different request.", 422)
                return _replay(kept)
            response = self.respond(request)
            if response.status_code >= 500:
                transaction.set_rollback(True)
            elif response.status_code < 300:
                fields = {"request": asked, "answer": _pack(response), "at": timezone.now()}
                fields["lasting"] = given.startswith(LASTING_PREFIX)
                Reply.objects.update_or_create(key=key, defaults=fields)
        return response


def clear_expired() -> None:
    Reply.objects.filter(_expired()).delete()


def _expired() -> Q:
    now = timezone.now()
    return Q(lasting=False, at__lte=now - KEPT) | Q(at__lte=now - LASTING)


def _asker(request: HttpRequest) -> User | None:
    """Who the API will take this to be. With nobody, the API itself refuses."""
    kinds: Any = api_settings.DEFAULT_AUTHENTICATION_CLASSES
    try:
        found = (kind().authenticate(request) for kind in kinds if kind is not SessionAuthentication)
        user = next(filter(None, found), [request.user])[0]
    except APIException:
        return None
    return user if isinstance(user, User) and user.holds(*EVERYONE) else None


def _substance(request: HttpRequest) -> list[object]:
    """What makes two requests the same. Not the password, which a kept answer must give no way to test."""
    body: Any
    if request.method == "POST" and request.content_type in (
        "multipart/form-data",
        "application/x-www-form-urlencoded",
    ):
        body = dict(request.POST.lists())
        body |= {name: [*map(_file_hash, files)] for name, files in request.FILES.lists()}
    else:
        try:
            body = json.loads(request.body)
        except (ValueError, RecursionError):
            body = hashlib.sha256(request.body).hexdigest()
    if isinstance(body, dict):
        body.pop("password", None)
    return [request.method, request.get_full_path(), request.headers.get("If-Match"), body]


def _file_hash(file: Any) -> list[str]:
    digest = hashlib.file_digest(file.file, "sha256").hexdigest()
    file.seek(0)
    return [file.name, digest]


def _hash(value: object) -> str:
    return salted_hmac("idempotency", json.dumps(value, sort_keys=True), algorithm="sha256").hexdigest()


def _take(key: str) -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(hashtextextended(%s, 0))", [key])
        return bool(cursor.fetchone()[0])


def _pack(response: HttpResponse) -> str:
    if response.streaming or "no-store" in response.get("Cache-Control", ""):
        response = _refusal("This was done already. Its answer is given only once, and was not kept.", 409)
    headers = {name: response[name] for name in HEADERS if name in response}
    return crypto.encrypt(json.dumps([response.status_code, headers, response.content.decode()]))


def _replay(kept: Reply) -> HttpResponse:
    status, headers, body = json.loads(crypto.decrypt(kept.answer))
    return HttpResponse(body, status=status, headers=headers | {"Idempotent-Replayed": "true"})


def _refusal(detail: str, status: int) -> HttpResponse:
    return JsonResponse({"detail": detail}, status=status)
