"""Writes a draft for each quarter that has ended, and tells the managers."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.utils import timezone

from assets.models import Line
from compliance.indicators.periods import Period, period_named, period_of
from dossiers.content.assembly import Progress, first_recorded
from dossiers.models import Dossier, Schedule
from dossiers.scope import Kind, Scope
from dossiers.writing import write
from records import clock
from records.errors import Refused
from records.history.acts import acting
from records.jobs.notices import holders, notify
from records.roles import Role


def quarter_of(day: date) -> tuple[date, date]:
    """Its first and last days."""
    quarter = period_of(day, "quarter")
    return quarter.first, quarter.last


def last_quarter(today: date) -> Period:
    """The last that has ended."""
    return period_of(quarter_of(today)[0] - timedelta(days=1), "quarter")


def scope_of_quarter(line: Line, name: str = "") -> Scope:
    """The line as it stood at the quarter's end, with every test that has been entered since."""
    today = clock.today(line.zone)
    try:
        quarter = period_named(name) if name else last_quarter(today)
    except Refused as error:
        raise Refused("Write a quarter such as 2026 Q3.", field="quarter") from error
    if quarter.by != "quarter" or quarter.last >= today:
        raise Refused(f"{quarter.label} is not a quarter that has ended.", field="quarter")
    recorded = first_recorded(line)
    if recorded and recorded > clock.end_of(quarter.last, line.zone):
        # Its hazards and findings are not known for that day, so they are shown as they are now.
        return Scope(line, since=quarter.first, until=quarter.last)
    return Scope(line, as_of=quarter.last, since=quarter.first, known_at=timezone.now())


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
