from datetime import date

from assets.models import Line
from dossiers.models import Dossier
from dossiers.writing import issue, write
from records.jobs import job
from records.models import Job, Signature


@job("dossier")
def write_dossier(job: Job, line: int, as_of: str, full: bool, paper: str) -> Dossier:
    day = date.fromisoformat(as_of) if as_of else None
    return Dossier.objects.filter(job=job.pk).first() or write(
        job.user, Line.objects.get(pk=line), day, full, paper, job.pk
    )


@job("issue dossier")
def issue_dossier(job: Job, signature: int) -> Dossier:
    return issue(Signature.objects.get(pk=signature))
