"""Writes a draft for each quarter that has ended, and tells the managers."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from dateutil.relativedelta import relativedelta

from dossiers.content.assembly import Progress
from dossiers.models import Dossier, Schedule
from dossiers.scope import Kind
from dossiers.writing import write
from records import clock
from records.errors import Refused
from records.history.acts import acting
from records.jobs.notices import holders, notify
from records.roles import Role


def quarter_of(day: date) -> tuple[date, date]:
    """Its first and last days."""
    first = date(day.year, day.month - (day.month - 1) % 3, 1)
    return first, first + relativedelta(months=3, days=-1)


def next_quarter(schedule: Schedule) -> date:
    """The last day of the first quarter that has not been written."""
    made = schedule.made_at.astimezone(schedule.zone).date()
    return quarter_of(schedule.last_quarter + timedelta(days=1) if schedule.last_quarter else made)[1]


def next_writing(schedule: Schedule) -> date:
    return next_quarter(schedule) + timedelta(days=schedule.wait_days + 1)


def owed() -> Iterator[Schedule]:
    """A quarter that passed while the workers were stopped is still owed, and is written as it stood."""
    for schedule in Schedule.objects.select_related("line"):
        if next_writing(schedule) <= clock.today(schedule.zone):
            yield schedule


def write_quarter(schedule: Schedule, last: date, job: int, progress: Progress) -> Dossier | None:
    if schedule.retired or next_quarter(schedule) != last:
        return None
    known_at = clock.end_of(last + timedelta(days=schedule.wait_days), schedule.zone)
    choices: dict[str, Any] = {
        "kind": schedule.kind,
        "since": quarter_of(last)[0] if schedule.kind != Kind.COVERAGE else None,
        "known_at": known_at if schedule.wait_days else None,
    }
    managers, occasion = holders(Role.MANAGER), f"quarter {last} of schedule {schedule.pk}"
    try:
        draft = Dossier.objects.filter(job=job).first() or write(
            None, schedule.line, last, schedule.full, schedule.paper, job, progress, **choices
        )
    except Refused as error:
        text = f"The dossier of {schedule.line} for the quarter to {last} could not be written. {error}"
        notify(managers, f"{occasion} failed", text, schedule.get_absolute_url())
        raise
    with acting(None, f"Wrote the quarter to {last}"):
        Schedule.objects.filter(pk=schedule.pk).update(last_quarter=last)
        text = f"The dossier of {schedule.line} for the quarter to {last} is ready to read and issue."
        notify(managers, occasion, text, draft.get_absolute_url())
    return draft
