"""Looks for changes to tell of, and hands the sending to a worker."""

from datetime import timedelta

from django.utils import timezone

from records.jobs.periodic import every
from records.jobs.runner import enqueue, job
from records.models import Job
from webhooks import outbox, sending

JOB = "webhooks"


@job(JOB, urgent=True)
def deliver(job: Job) -> None:
    for webhook in outbox.behind():
        outbox.collect(webhook)
    sending.send_due()


@every(seconds=5)
def look_for_work() -> None:
    """One job at a time, so that webhooks never hold up mail and duties."""
    in_hand = Job.objects.filter(name=JOB, state__in=[Job.State.QUEUED, Job.State.RUNNING])
    if (outbox.behind().exists() or sending.due().exists()) and not in_hand.exists():
        enqueue(JOB, "Webhooks", None)


@every(hours=1)
def clear_old() -> None:
    sending.clear_old()
    Job.objects.filter(
        name=JOB, state=Job.State.DONE, touched_at__lt=timezone.now() - timedelta(hours=1)
    ).delete()
