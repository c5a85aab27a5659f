"""The Celery tasks."""

from celery import shared_task
from django.conf import settings
from django.utils.module_loading import import_string

from records.jobs import heartbeat, notices, periodic, runner

# So that jobs go to this installation's queue. Only now, since most commands queue none.
import_string(settings.RAILCASE_CELERY_APP)


@shared_task
def run_job(job_id: int) -> None:
    runner.run(job_id)


@shared_task
def tick() -> None:
    heartbeat.beat(heartbeat.WORKER)
    # Mail goes first, so that an alert does not wait for a slow duty. What they add goes at the next tick.
    notices.mail_waiting()
    periodic.run_due()
