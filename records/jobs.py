"""Work for the workers. The job's row is the truth, and the queue only carries its id.

A job may be delivered twice or cut off and started again, so its function must be safe to repeat.
"""

import logging
from collections.abc import Callable
from datetime import timedelta
from typing import Any, TypeVar

from django.db import connection, connections, transaction
from django.utils import timezone

from records.discovery import discover
from records.errors import Refused
from records.models import Job, User
from records.periodic import every

MAX_ATTEMPTS = 3

log = logging.getLogger(__name__)
F = TypeVar("F", bound=Callable[..., Any])
_functions: dict[str, Callable[..., Any]] = {}


def job(name: str) -> Callable[[F], F]:
    """Declare `function(job, **arguments)` in the app's `jobs`. It may return the record that it made."""

    def add(function: F) -> F:
        _functions[name] = function
        return function

    return add


def enqueue(name: str, title: str, user: User | None, /, **arguments: Any) -> Job:
    """Queue a job once the transaction commits. The same job, if it is still waiting, is not queued again."""
    from records.tasks import run_job

    waiting = Job.objects.filter(name=name, arguments=arguments, user=user, state=Job.State.QUEUED).first()
    made = waiting or Job.objects.create(name=name, title=title, user=user, arguments=arguments)
    transaction.on_commit(lambda: run_job.delay(made.pk), robust=True)
    return made


def progress(job: Job, percent: float, message: str = "") -> None:
    """Report on a connection of its own, so that it shows while the job's transaction is open."""
    other = connections.create_connection("default")
    try:
        with other.cursor() as cursor:
            cursor.execute(
                """UPDATE records_job SET percent = %s, message = %s, touched_at = now()
                WHERE id IN (SELECT id FROM records_job WHERE id = %s FOR UPDATE SKIP LOCKED)""",
                [int(percent), message, job.pk],
            )
    finally:
        other.close()


def run(job_id: int) -> None:
    """Run a job unless it is finished or another process has it."""
    discover("jobs")
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(hashtext('railcase job'), %s::int)", [job_id])
        if not cursor.fetchone()[0]:
            return
        try:
            _attempt(Job.objects.get(pk=job_id))
        finally:
            cursor.execute("SELECT pg_advisory_unlock(hashtext('railcase job'), %s::int)", [job_id])


@every(minutes=1)
def send_again() -> None:
    """Recover jobs whose message or worker was lost. One that is really running ignores the new message."""
    from records.tasks import run_job

    unfinished = Job.objects.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING])
    for pk in unfinished.filter(touched_at__lt=timezone.now() - timedelta(minutes=2)).values_list(
        "pk", flat=True
    ):
        run_job.delay(pk)


def _attempt(job: Job) -> None:
    if job.finished:
        return
    if job.attempts >= MAX_ATTEMPTS:
        job.state, job.message = Job.State.FAILED, f"It was cut off {job.attempts} times, and was given up."
        job.save()
        return
    job.state, job.attempts, job.touched_at = Job.State.RUNNING, job.attempts + 1, timezone.now()
    job.save()
    try:
        result = _functions[job.name](job, **job.arguments)
    except Refused as error:
        job.state, job.message = Job.State.FAILED, str(error)
    except Exception:
        log.exception("Job %s failed", job.pk)
        job.state, job.message = (
            Job.State.FAILED,
            "An unexpected error stopped it. The worker's log has the details.",
        )
    else:
        job.state, job.percent, job.message = Job.State.DONE, 100, ""
        job.result_url = result.get_absolute_url() if result else ""
    job.touched_at = timezone.now()
    job.save()
