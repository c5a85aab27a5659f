from datetime import date

from assets.models import Line
from dossiers.models import Dossier
from dossiers.writing import write
from records.jobs import job
from records.models import Job


@job("dossier")
def write_dossier(job: Job, line: int, as_of: str, full: bool) -> Dossier:
    day = date.fromisoformat(as_of) if as_of else None
    return Dossier.objects.filter(job=job.pk).first() or write(
        job.user, Line.objects.get(pk=line), day, full, job.pk
    )
