"""Analyses on the workers: on request, and again when their evidence goes stale."""

from datetime import timedelta

from django.utils import timezone

from analyses.kinds import AnalysisKind
from analyses.models import BrakingModel, Run
from analyses.runs import analyze, latest_runs, offers_on, what_if
from assets.models import Line
from records.history.acts import acting
from records.jobs.periodic import every
from records.jobs.runner import enqueue, finish, job
from records.models import Job, User, is_current


def queue_analysis(user: User | None, line: Line, service: str) -> Job:
    return enqueue(
        "analysis", f"{AnalysisKind(service).label} on {line.code}", user, line=line.pk, service=service
    )


@job("analysis")
def run_analysis(job: Job, line: int, service: str) -> Run:
    with acting(job.user, job.title if job.user else "Run again, because its evidence went stale") as act:
        run = analyze(act, Line.objects.get(pk=line), service)
        finish(job, run)
    return run


@job("what-if")
def run_what_if(job: Job, line: int, service: str, model: int | None) -> Run:
    with acting(job.user, job.title) as act:
        on_line = Line.objects.get(pk=line)
        trial = BrakingModel.everything.get(pk=model) if model else None
        run = what_if(act, on_line, service, offers_on(on_line), trial)
        finish(job, run)
    return run


@every(minutes=1)
def rerun_stale() -> None:
    """A rerun that was refused waits an hour, so that the list of jobs does not fill with it."""
    hour_ago = timezone.now() - timedelta(hours=1)
    held = Job.objects.filter(name="analysis", user=None, touched_at__gt=hour_ago).exclude(
        state=Job.State.DONE
    )
    stale = latest_runs().filter(~is_current("evidence"), line__retired=False)
    for run in stale.select_related("line").defer("inputs", "results"):
        if not held.filter(arguments={"line": run.line_id, "service": run.service}).exists():
            queue_analysis(None, run.line, run.service)
