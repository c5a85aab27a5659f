from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest
import time_machine

from dossiers import schedules
from dossiers.integrity import certificates
from dossiers.jobs import queue_quarterly
from dossiers.models import Dossier, Letterhead, Schedule
from records import clock
from records.models import Notice

CHICAGO = ZoneInfo("America/Chicago")
# The database stamps history by its own clock, so these quarters lie ahead of it.
YEAR = date.today().year + 1


def at(*parts):
    return time_machine.travel(datetime(*parts, tzinfo=CHICAGO), tick=False)


@pytest.fixture
def tick(django_capture_on_commit_callbacks, unprinted):
    # It is made on first use, and one made in the future would refuse every later test's dossier.
    certificates.in_use(issuing=False)

    def run(*parts):
        with at(*parts), django_capture_on_commit_callbacks(execute=True):
            queue_quarterly()
        return [(each.since, each.as_of) for each in Dossier.objects.order_by("pk")]

    return run


def test_each_quarter_is_written_once_when_it_has_ended_locally_and_none_is_lost(line, person, tick):
    person("manager")
    Schedule.objects.create(line=line, made_at=datetime(YEAR, 11, 15, tzinfo=CHICAGO))
    fourth = (date(YEAR, 10, 1), date(YEAR, 12, 31))
    assert tick(YEAR, 12, 31, 23, 59) == []
    assert tick(YEAR + 1, 1, 1, 0, 1) == tick(YEAR + 1, 3, 31, 23) == [fourth]
    assert Notice.objects.get(text__contains="ready to read").url == Dossier.objects.get().get_absolute_url()
    tick(YEAR + 1, 8, 1)
    assert [last for _, last in tick(YEAR + 1, 8, 1, 1)[1:]] == [date(YEAR + 1, 3, 31), date(YEAR + 1, 6, 30)]
    assert len(tick(YEAR + 1, 8, 1, 2)) == 3


def test_a_wait_lets_late_entries_count_and_a_retired_schedule_writes_nothing(line, tick):
    made = datetime(YEAR, 1, 1, tzinfo=CHICAGO)
    schedule = Schedule.objects.create(line=line, kind="tests", wait_days=10, made_at=made)
    assert schedules.next_writing(schedule) == date(YEAR, 4, 11)
    assert tick(YEAR, 4, 10, 23) == [] and len(tick(YEAR, 4, 11, 1)) == 1
    assert Dossier.objects.get().known_at == clock.end_of(date(YEAR, 4, 10), CHICAGO)
    Schedule.objects.update(retired=True)
    assert len(tick(YEAR, 12, 1)) == 1


def test_managers_hear_of_a_quarter_that_could_not_be_written_and_it_is_tried_again(line, person, tick):
    person("manager")
    Schedule.objects.create(line=line, made_at=datetime(YEAR, 1, 1, tzinfo=CHICAGO))
    Letterhead.objects.create(agency=line.agency, sha256="0" * 64)
    assert tick(YEAR, 4, 2) == [] and Notice.objects.filter(text__contains="stored logo").count() == 1
    Letterhead.objects.update(sha256="")
    assert len(tick(YEAR, 4, 3)) == 1
