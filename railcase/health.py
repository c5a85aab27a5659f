"""Answers for load balancers and monitoring. They need no account, and say only what works."""

import logging
import os
import shutil
from collections.abc import Callable, Mapping

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from records.errors import Refused
from records.files import blobs
from records.files.storage import FolderStorage
from records.jobs import heartbeat, notices
from records.models import Duty

LEAST_FREE_BYTES = 100 * 2**20

log = logging.getLogger(__name__)


def live(request: HttpRequest) -> JsonResponse:
    return _answer({})


def ready(request: HttpRequest) -> JsonResponse:
    """Whether this web server can do its work."""
    return _answer({"database": _works(Duty.objects.exists), "storage": _works(check_storage)})


def whole(request: HttpRequest) -> JsonResponse:
    checks = {"database": _works(Duty.objects.exists), "storage": _works(check_storage)}
    if checks["database"]:
        checks |= {name: fault is None for name, fault in heartbeat.faults().items()}
        if settings.EMAIL_HOST:
            checks["mail"] = not notices.relay_refuses()
    return _answer(checks)


def check_storage() -> None:
    with blobs.reaching("The stored files cannot be reached"):
        if isinstance(default_storage, FolderStorage):
            folder = settings.MEDIA_ROOT if settings.MEDIA_ROOT.exists() else settings.RAILCASE_HOME
            if not os.access(folder, os.W_OK) or shutil.disk_usage(folder).free < LEAST_FREE_BYTES:
                raise Refused(f"{folder} is nearly full, or cannot be written.")
        else:
            default_storage.listdir("health")


def _works(check: Callable[[], object]) -> bool:
    try:
        check()
    except (Error, Refused) as error:
        log.warning("A health check failed: %s", error)
        return False
    return True


def _answer(checks: Mapping[str, bool]) -> JsonResponse:
    words = {name: "ok" if good else "failing" for name, good in checks.items()}
    well = all(checks.values())
    return JsonResponse({"status": "ok" if well else "failing", **words}, status=200 if well else 503)


urlpatterns = [
    path(f"health/{url}", never_cache(require_safe(view)), name=f"health-{view.__name__}")
    for url, view in (("", whole), ("live/", live), ("ready/", ready))
]
