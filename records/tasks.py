"""The Celery tasks."""

from celery import shared_task

from records import jobs, notices, periodic, pulse


@shared_task
def run_job(job_id: int) -> None:
    jobs.run(job_id)


@shared_task
def tick() -> None:
    pulse.beat(pulse.WORKER)
    periodic.run_due()
    notices.mail_waiting()
