"""Whether the scheduler and the workers are alive.

The scheduler leaves a mark when it sends a tick, and a worker when it handles one.
"""

from datetime import datetime, timedelta

from django.conf import settings
from django.utils import timezone

from records.jobs import runner
from records.models import Duty, Job

SCHEDULER, WORKER, BACKUP = "scheduler", "worker", "backup"
SILENCE = timedelta(seconds=90)
STALL = timedelta(minutes=10)
_started = timezone.now()


def beat(name: str) -> None:
    Duty.objects.bulk_create(
        [Duty(name, timezone.now())], update_conflicts=True, unique_fields=["name"], update_fields=["ran_at"]
    )


def faults() -> dict[str, str | None]:
    """What is wrong with each, or None."""
    heard = dict(Duty.objects.filter(name__in=[SCHEDULER, WORKER]).values_list("name", "ran_at"))
    recently = timezone.now() - SILENCE
    alive = {name for name, at in heard.items() if at > recently}
    found = {
        name: None if name in alive else f"The {name} has not been heard from{_since(heard.get(name))}."
        for name in (SCHEDULER, WORKER)
    }
    if not found[WORKER] and _jobs_are_stalled():
        found[WORKER] = "The worker is taking no jobs."
    return found


def _jobs_are_stalled() -> bool:
    """Ticks have a worker process of their own, so they say nothing of the one that takes jobs."""
    long_ago = timezone.now() - STALL
    if not Job.objects.filter(state=Job.State.QUEUED, queued_at__lt=long_ago).exists():
        return False
    return not runner.in_hand()


def warning() -> str | None:
    """For the top of every page. A site that has just started gives them time to start too."""
    if getattr(settings, "CELERY_TASK_ALWAYS_EAGER", False) or timezone.now() - _started < SILENCE:
        return None
    found = faults()
    # With no ticks to handle, an idle worker is silent too.
    if fault := found[SCHEDULER] or found[WORKER]:
        return (
            f"{fault} Analyses, dossiers, large imports and e-mail may be waiting. Tell your administrator: "
            "it has stopped, or cannot reach the queue."
        )
    return None


def _since(at: datetime | None) -> str:
    return f" since {at:%Y-%m-%d %H:%M} UTC" if at else ""
