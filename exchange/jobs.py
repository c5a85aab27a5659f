"""Large files are previewed and imported by a worker."""

from functools import partial

from exchange.models import Upload
from exchange.uploads import process
from records.jobs.runner import job, progress
from records.models import Job


@job("import")
def import_upload(running: Job, upload: int, dry_run: bool, expected: str) -> Upload:
    return process(upload, dry_run, expected, partial(progress, running))
