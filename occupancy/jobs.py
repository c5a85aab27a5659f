"""A job reads each log, and then one for each territory and day that it touches."""

from datetime import date

from assets.models import Line
from occupancy.days import analyze_days, days_touched
from occupancy.live import sealing, silence
from occupancy.live.judging import judge_new_rows
from occupancy.logs.engine import Engine
from occupancy.models import Feed, Log, LogDay
from occupancy.queueing import queue_day
from occupancy.storage import keep_log, local_copy, working
from occupancy.territories import whole_line
from occupancy.watching import take_new_files
from records.errors import Refused
from records.history.acts import acting
from records.jobs.notices import holders, notify
from records.jobs.periodic import every
from records.jobs.runner import enqueue, finish, job, progress
from records.models import Job, User
from records.roles import Role


@job("occupancy-log")
def read_stored_log(
    job: Job, line: int, name: str, sha256: str, positions: str, stated: dict[str, str]
) -> Log:
    progress(job, 10, "Reading the file")
    draft = Log(line=Line.objects.get(pk=line), name=name, **stated)
    try:
        with working() as work, acting(job.user, job.title) as act:
            reports = local_copy(work, positions, "the position reports") if positions else None
            log = keep_log(act, work, draft, local_copy(work, sha256, name), reports)
            queue_days(work, log, job.user)
            finish(job, log)
    except Refused as error:
        if not job.user:
            text = f"A log in the watched folder of {draft.line} was refused. {error}"
            notify(holders(Role.ENGINEER), f"occupancy log refused {job.pk}", text[:1000])
        raise
    return log


def queue_days(work: Engine, log: Log, user: User | None, *, again: bool = False) -> None:
    for day, territory in days_touched(work, log):
        queue_day(user, log.line, day, territory.name, again=again)


@job("occupancy-day")
def analyse_stored_day(job: Job, line: int, day: str, territory: str, again: bool = False) -> LogDay | None:
    on_line = Line.objects.get(pk=line)
    part = next((each for each in whole_line(on_line).parts() if territory in each.network.numbers), None)
    try:
        if part is None:
            raise Refused(f"{territory} is no longer a circuit of {on_line}. Analyze the log again.")
        with working() as work, acting(job.user if again else None, job.title) as act:
            runs = analyze_days(act, work, on_line, [date.fromisoformat(day)])
            return next((run for run in runs if run.territory == part.name), None)
    except Refused as error:
        notify(holders(Role.ENGINEER), f"occupancy day failed {job.pk}", f"{job.title}: it failed. {error}")
        raise


@every(seconds=30)
def watch_folders() -> None:
    take_new_files()


@job("occupancy-seal")
def seal_stream(job: Job, line: int) -> Log | None:
    with working() as work, acting(None, job.title) as act:
        act.measurement = True
        log = sealing.seal(work, Line.objects.get(pk=line))
        if log:
            queue_days(work, log, None)
        finish(job, log)
    return log


@every(seconds=10)
def tend_streams() -> None:
    """Judge the rows whose request was cut off, notice silent loggers, and seal what is due."""
    silence.record_silences()
    for line in Line.objects.filter(pk__in=Feed.objects.values("logger__line")):
        if Feed.objects.filter(logger__line=line, unjudged_from__isnull=False).exists():
            judge_new_rows(line, whole_line(line))
        if sealing.is_due(line):
            enqueue("occupancy-seal", f"Seal the stream of {line} into a log", None, line=line.pk)
