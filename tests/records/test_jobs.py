from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.db import connection
from django.utils import timezone

from records.errors import Refused
from records.jobs import runner
from records.models import Job
from records.tasks import run_job

pytestmark = pytest.mark.django_db


@pytest.fixture
def calls(monkeypatch):
    made = []

    def work(job, refuse=False):
        made.append(job.pk)
        if refuse:
            raise Refused("No model is approved.")

    monkeypatch.setitem(runner._functions, "work", work)
    return made


def test_a_job_delivered_twice_runs_once(calls):
    job = Job.objects.create(name="work")
    runner.run(job.pk)
    runner.run(job.pk)
    assert (calls, Job.objects.get().state) == ([job.pk], "done")


def test_a_refusal_fails_the_job_with_its_cause(calls):
    runner.run(Job.objects.create(name="work", arguments={"refuse": True}).pk)
    assert Job.objects.values_list("state", "message").get() == ("failed", "No model is approved.")


@pytest.mark.parametrize(("attempts", "state"), [(1, "done"), (3, "failed")])
def test_a_job_whose_worker_died_does_not_run_for_ever(calls, attempts, state):
    Job.objects.create(
        name="work", state="running", attempts=attempts, touched_at=timezone.now() - timedelta(hours=1)
    )
    runner.send_again()
    assert Job.objects.get().state == state


def test_a_job_waits_while_the_broker_is_down(calls, monkeypatch, django_capture_on_commit_callbacks):
    with monkeypatch.context() as outage, django_capture_on_commit_callbacks(execute=True):
        outage.setattr(run_job, "delay", Mock(side_effect=ConnectionRefusedError))
        job = runner.enqueue("work", "Work", None)
    assert calls == []
    runner.send_again()
    assert calls == [job.pk]


def test_a_job_that_a_worker_holds_is_not_sent_again(monkeypatch):
    monkeypatch.setattr(run_job, "delay", sent := Mock())
    held, cut_off = (Job.objects.create(name="work", state="running") for _ in range(2))
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext('railcase job'), %s::int)", [held.pk])
    runner.send_again()
    sent.assert_called_once_with(cut_off.pk)


def test_an_attempt_that_was_taken_over_cannot_store_its_result():
    job = Job.objects.create(name="work", state="running", attempts=1)
    Job.objects.update(attempts=2)
    with pytest.raises(Refused, match="taken this job over"):
        runner.finish(job)
