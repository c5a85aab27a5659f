import errno
import json
import logging
from datetime import timedelta

import pytest
from django.conf import settings as installed
from django.db import OperationalError, connection
from django.test import Client
from django.utils import timezone

from railcase import health
from railcase.logs import NoAddresses
from records.jobs import heartbeat
from records.models import Duty, Job

pytestmark = pytest.mark.django_db


@pytest.fixture
def heard(settings, monkeypatch):
    """`heard(scheduler=10)` says how many seconds ago, on a site that has long been running."""
    settings.CELERY_TASK_ALWAYS_EAGER = False
    monkeypatch.setattr(heartbeat, "_started", timezone.now() - timedelta(days=1))

    def mark(**ago):
        for name, seconds in ago.items():
            Duty.objects.create(name=name, ran_at=timezone.now() - timedelta(seconds=seconds))

    return mark


@pytest.mark.parametrize(
    ("scheduler", "worker", "silent"),
    [(5, 5, None), (5, 80, None), (5, 100, "worker"), (100, 100, "scheduler")],
)
def test_a_silent_process_shows_on_every_page_and_in_health(heard, as_role, scheduler, worker, silent):
    heard(scheduler=scheduler, worker=worker)
    page, answer = as_role("maintainer").get("/lines/").text, Client().get("/health/")
    assert ("has not been heard from" in page, answer.status_code) == (bool(silent), 503 if silent else 200)
    if silent:
        assert f"The {silent} has not" in page
        assert answer.json()[silent] == "failing"
    assert Client().get("/health/ready/").status_code == 200


def hold_a_job():
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext('railcase job'), 7)")


def test_a_long_job_does_not_hide_that_duties_have_stopped(heard):
    heard(scheduler=5, worker=3600)
    hold_a_job()
    assert "has not been heard from" in heartbeat.faults()["worker"]


def test_a_job_that_waits_long_is_a_fault_unless_the_worker_is_busy(heard):
    heard(scheduler=5, worker=5)
    Job.objects.create(name="work", title="Work", queued_at=timezone.now() - timedelta(minutes=11))
    assert heartbeat.faults()["worker"] == "The worker is taking no jobs."
    hold_a_job()
    assert heartbeat.faults() == {"scheduler": None, "worker": None}


def test_a_full_disk_is_not_ready_but_is_alive(monkeypatch):
    monkeypatch.setattr(health, "LEAST_FREE_BYTES", 2**62)
    answer = Client().get("/health/ready/")
    assert (answer.status_code, answer.json()["storage"]) == (503, "failing")
    assert Client().get("/health/live/").json() == {"status": "ok"}


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (OperationalError("gone"), 503, "The database cannot take this now"),
        (OSError(errno.ENOSPC, "full"), 503, "no room left"),
        (KeyError("a secret"), 500, "Something went wrong"),
    ],
)
def test_an_outage_is_explained(as_role, monkeypatch, error, status, words):
    def fail(*_):
        raise error

    client = as_role("engineer")
    client.raise_request_exception = False
    monkeypatch.setattr("records.templatetags.railcase.menu.entries_for", fail)
    answer = client.get("/lines/")
    assert answer.status_code == status
    assert words in answer.text and answer["X-Request-ID"] in answer.text and "secret" not in answer.text


def test_a_request_is_logged_as_json_by_its_route(as_role, caplog):
    with caplog.at_level(logging.INFO, "railcase.requests"):
        answer = as_role("engineer").get("/lines/987654/?q=private")
    options = dict(installed.LOGGING["formatters"]["json"])
    formatter = logging.config.DictConfigurator({}).configure_custom(options)
    written = [formatter.format(record) for record in caplog.records if NoAddresses().filter(record)]
    entry = json.loads(written[-1])
    assert (entry["message"], entry["status"], entry["level"]) == ("GET /lines/<int:pk>/", 404, "INFO")
    assert entry["request_id"] == answer["X-Request-ID"]
    assert "987654" not in "".join(written)


@pytest.mark.parametrize(("days", "well"), [(None, False), (6, True), (8, False)])
def test_the_administrator_sees_whether_there_is_a_recent_backup(heard, as_role, days, well):
    if days:
        heard(backup=days * 24 * 3600)
    parts = {part["name"]: part["well"] for part in as_role("administrator").get("/api/v1/system/").json()}
    assert (parts["Backup"], parts["Stored files"], parts["Worker"]) == (well, True, False)
    assert (">Backup</a>" in as_role("administrator").get("/").text) != well


def test_users_see_their_own_jobs_and_the_administrator_sees_all(as_role, person):
    for role in ("engineer", "manager"):
        Job.objects.create(name="work", title=f"Asked by the {role}", user=person(role))
    for path in ("/jobs/", "/api/v1/jobs/"):
        seen = [as_role(role).get(path).text.count("Asked by the") for role in ("engineer", "administrator")]
        assert seen == [1, 2]
