"""A job reads each log, and then one for each territory and day that it touches."""

from datetime import date

from assets.models import Line
from occupancy.days import analyze_days, days_touched
from occupancy.logs.engine import Engine
from occupancy.models import Log, LogDay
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


def queue_days(work: Engine, log: Log, user: User | None) -> None:
    for day, territory in days_touched(work, log):
        title = f"Find lost trains on {log.line} on {day}, from {territory.name}"
        enqueue("occupancy-day", title, user, line=log.line_id, day=day.isoformat(), territory=territory.name)


@job("occupancy-day")
def analyse_stored_day(job: Job, line: int, day: str, territory: str) -> LogDay | None:
    on_line = Line.objects.get(pk=line)
    part = next((each for each in whole_line(on_line).parts() if territory in each.network.numbers), None)
    try:
        if part is None:
            raise Refused(f"{territory} is no longer a circuit of {on_line}. Analyze the log again.")
        with working() as work, acting(None, job.title) as act:
            runs = analyze_days(act, work, on_line, [date.fromisoformat(day)])
            return next((run for run in runs if run.territory == part.name), None)
    except Refused as error:
        notify(holders(Role.ENGINEER), f"occupancy day failed {job.pk}", f"{job.title}: it failed. {error}")
        raise


@every(seconds=30)
def watch_folders() -> None:
    take_new_files()
