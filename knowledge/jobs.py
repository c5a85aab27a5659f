"""Keeps the search index warm, and reads the text of attached files."""

from knowledge.search import index
from records.jobs.periodic import every
from records.jobs.runner import enqueue, job
from records.models import Job

JOB = "search-index"


@job(JOB)
def update_index(job: Job) -> None:
    index.catch_up()
    index.read_files()


@every(seconds=30)
def look_for_changes() -> None:
    earlier = Job.objects.filter(name=JOB)
    earlier.filter(state=Job.State.DONE).delete()
    if (index.is_behind() or index.unread_files().exists()) and not earlier.filter(
        state=Job.State.RUNNING
    ).exists():
        enqueue(JOB, "Update the search index", None)
