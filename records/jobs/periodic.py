"""Duties that recur. Celery beat ticks every few seconds, and each duty runs when its time has come."""

import logging
from collections.abc import Callable
from datetime import timedelta

from django.utils import timezone

from records.discovery import discover
from records.models import Duty

log = logging.getLogger(__name__)
Function = Callable[[], object]
_duties: dict[str, tuple[timedelta, Function]] = {}


def every(**interval: float) -> Callable[[Function], Function]:
    """Declare a duty in the app's `jobs`: `@every(minutes=5)`. Hand anything slow on to a job."""

    def add(function: Function) -> Function:
        # The key is stored, so it names the app and not the file, which may move.
        app = function.__module__.partition(".")[0]
        _duties[f"{app}.jobs.{function.__name__}"] = (timedelta(**interval), function)
        return function

    return add


def run_due() -> None:
    discover("jobs")
    for name, (interval, function) in _duties.items():
        if _claim(name, interval):
            try:
                function()
            except Exception:
                log.exception("The duty %s failed", name)


def _claim(name: str, interval: timedelta) -> bool:
    """Only one of several workers wins the update."""
    now = timezone.now()
    _, first = Duty.objects.get_or_create(name=name, defaults={"ran_at": now})
    return first or bool(Duty.objects.filter(name=name, ran_at__lte=now - interval).update(ran_at=now))
