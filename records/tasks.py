"""The Celery tasks."""

from celery import shared_task

from records import jobs, notices, periodic


@shared_task
def run_job(job_id: int) -> None:
    jobs.run(job_id)


@shared_task
def tick() -> None:
    periodic.run_due()
    notices.mail_waiting()
