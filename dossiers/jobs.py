"""Dossiers are written and issued by workers."""

from collections.abc import Mapping
from dataclasses import fields
from datetime import date
from typing import Any

from dossiers import schedules
from dossiers.content.assembly import Progress
from dossiers.models import Dossier, Schedule
from dossiers.scope import Scope
from dossiers.writing import issue, reword, write
from records.jobs.periodic import every
from records.jobs.runner import enqueue, job, progress
from records.models import Job, Record, Signature, User


def request_writing(
    user: User | None,
    scope: Scope,
    paper: str,
    why: str = "Written",
    statements: Mapping[str, str] | None = None,
) -> Job:
    scope.check()
    chosen = {field.name: getattr(scope, field.name) for field in fields(Scope)}
    arguments = {
        name: value.pk if isinstance(value, Record) else str(value) if isinstance(value, date) else value
        for name, value in chosen.items()
    }
    return enqueue(
        "dossier",
        f"Dossier of {scope.subject}",
        user,
        paper=paper,
        why=why,
        statements=statements,
        **arguments,
    )


@job("dossier")
def write_dossier(
    job: Job, paper: str, why: str = "Written", statements: Mapping[str, str] | None = None, **chosen: object
) -> Dossier:
    values = {name: _restored(name, value) for name, value in chosen.items()}
    return Dossier.objects.filter(job=job.pk).first() or write(
        job.user,
        paper=paper,
        job=job.pk,
        progress=_progress_of(job),
        why=why,
        statements=statements,
        **values,
    )


@job("reword dossier")
def reword_dossier(job: Job, draft: int, statements: Mapping[str, str]) -> Dossier:
    return Dossier.objects.filter(job=job.pk).first() or reword(
        job.user, Dossier.objects.get(pk=draft), statements, job.pk, _progress_of(job)
    )


@job("issue dossier")
def issue_dossier(job: Job, signature: int) -> Dossier:
    return issue(Signature.objects.get(pk=signature), _progress_of(job))


@job("quarterly dossier")
def write_quarterly(job: Job, schedule: int, last: str) -> Dossier | None:
    found = Schedule.everything.get(pk=schedule)
    return schedules.write_quarter(found, date.fromisoformat(last), job.pk, _progress_of(job))


@every(hours=1)
def queue_quarterly() -> None:
    for schedule in schedules.owed():
        arguments = {"schedule": schedule.pk, "last": str(schedules.next_quarter(schedule))}
        if not Job.objects.filter(name="quarterly dossier", arguments=arguments, state=Job.State.RUNNING):
            enqueue("quarterly dossier", str(schedule), None, **arguments)


def _restored(name: str, value: object) -> Any:
    field: Any = Dossier._meta.get_field(name)
    if value in (None, ""):
        return None
    return field.related_model.everything.get(pk=value) if field.is_relation else field.to_python(value)


def _progress_of(job: Job) -> Progress:
    return lambda fraction, step: progress(job, 100 * fraction, step)
