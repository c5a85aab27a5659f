"""Work for the workers. The job's row is the truth, and the queue only carries its id.

A job may be delivered twice or cut off and started again, so its function must be safe to repeat. One that
adds a record calls `finish` in the transaction that adds it.
"""

import logging
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any, TypeVar

from django.db import InterfaceError, OperationalError, connection, connections, transaction
from django.utils import timezone

from records.discovery import discover
from records.errors import Refused
from records.jobs.periodic import every
from records.models import Job, User

MAX_ATTEMPTS = 3
# How long a message may wait in the queue before it is taken for lost.
PATIENCE = timedelta(minutes=2)

log = logging.getLogger(__name__)
F = TypeVar("F", bound=Callable[..., Any])
_functions: dict[str, Callable[..., Any]] = {}
_urgent: set[str] = set()


def job(name: str, *, urgent: bool = False) -> Callable[[F], F]:
    """Declare `function(job, **arguments)` in the app's `jobs`. It may return the record that it made.

    An urgent job waits behind no ordinary one. It shares a worker with mail, so it must end within a minute.
    """

    def add(function: F) -> F:
        _functions[name] = function
        if urgent:
            _urgent.add(name)
        return function

    return add


def enqueue(name: str, title: str, user: User | None, /, **arguments: Any) -> Job:
    """Queue a job once the transaction commits. The same job, if it is still waiting, is not queued again."""
    with transaction.atomic():
        alike = Job.objects.filter(name=name, arguments=arguments, user=user, state=Job.State.QUEUED)
        # The lock keeps a waiting job from starting before it can see what this transaction writes.
        waiting = alike.select_for_update(skip_locked=True).first()
        made = waiting or Job.objects.create(name=name, title=title, user=user, arguments=arguments)
        transaction.on_commit(lambda: _send(made.pk, name), robust=True)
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


def finish(job: Job, result: Any = None) -> None:
    """Mark the job done. In the transaction that stores its result, this makes both happen once or never."""
    url = result.get_absolute_url() if result else ""
    if not _conclude(job, state=Job.State.DONE, percent=100, message="", result_url=url):
        raise Refused("Another worker has taken this job over.")
    job.state, job.percent, job.message, job.result_url = Job.State.DONE, 100, "", url


def run(job_id: int) -> None:
    """Run a job unless it is finished or another process has it."""
    discover("jobs")
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(hashtext('railcase job'), %s::int)", [job_id])
        if not cursor.fetchone()[0]:
            return
    try:
        if (found := Job.objects.filter(pk=job_id).first()) and not found.finished:
            started = time.monotonic()
            _attempt(found)
            facts = {"job": job_id, "kind": found.name, "seconds": round(time.monotonic() - started, 2)}
            log.info("Job %s ended", job_id, extra=facts)
    except (OperationalError, InterfaceError):
        log.exception("Job %s lost the database, and will be started again", job_id)
        connection.close()
    finally:
        if connection.connection:
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(hashtext('railcase job'), %s::int)", [job_id])


def in_hand() -> list[int]:
    """The jobs that some worker holds at this instant. Its lock goes when its process or connection does."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT objid::bigint FROM pg_locks WHERE locktype = 'advisory' AND granted AND objsubid = 2
            AND classid = hashtext('railcase job')::oid
            AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"""
        )
        return [pk for (pk,) in cursor.fetchall()]


@every(seconds=5)
def send_again() -> None:
    """Recover the jobs whose worker or message was lost."""
    cut_off = Job.objects.filter(state=Job.State.RUNNING).exclude(pk__in=in_hand())
    unheard = Job.objects.filter(state=Job.State.QUEUED, touched_at__lt=timezone.now() - PATIENCE)
    for pk, name in (cut_off | unheard).order_by("pk").values_list("pk", "name"):
        _touch(pk, timezone.now())
        _send(pk, name)


def _send(pk: int, name: str) -> None:
    from celery import current_app

    discover("tasks")
    task = current_app.tasks["records.tasks.run_job"]
    try:
        if name in _urgent:
            task.apply_async([pk], queue="ticks")
        else:
            task.delay(pk)
    except Exception as error:  # Each broker's client has errors of its own.
        log.warning("Job %s waits, because the queue cannot be reached: %s", pk, error)
        _touch(pk, timezone.now() - PATIENCE)


def _touch(pk: int, at: datetime) -> None:
    Job.objects.filter(pk=pk, state=Job.State.QUEUED).update(touched_at=at)


def _conclude(job: Job, **outcome: Any) -> bool:
    """Only the latest attempt may end a job, and only once."""
    mine = Job.objects.filter(pk=job.pk, attempts=job.attempts).exclude(
        state__in=[Job.State.DONE, Job.State.FAILED]
    )
    return bool(mine.update(touched_at=timezone.now(), **outcome))


def _attempt(job: Job) -> None:
    if job.attempts >= MAX_ATTEMPTS:
        _conclude(job, state=Job.State.FAILED, message=f"It was cut off {job.attempts} times, and given up.")
        return
    job.state, job.attempts, job.touched_at = Job.State.RUNNING, job.attempts + 1, timezone.now()
    job.save()
    try:
        result = _functions[job.name](job, **job.arguments)
        if not job.finished:
            finish(job, result)
    except (OperationalError, InterfaceError):
        raise
    except Refused as error:
        _conclude(job, state=Job.State.FAILED, message=str(error))
    except Exception as error:
        log.exception("Job %s failed", job.pk)
        cause = error.strerror if isinstance(error, OSError) and error.strerror else "An unexpected error"
        _conclude(job, state=Job.State.FAILED, message=f"{cause}. The worker's log has the details.")
