from datetime import timedelta

import pytest
from django.utils import timezone

from records import jobs
from records.errors import Refused
from records.models import Job

pytestmark = pytest.mark.django_db


@pytest.fixture
def calls(monkeypatch):
    made = []

    def work(job, refuse=False):
        made.append(job.pk)
        if refuse:
            raise Refused("No model is approved.")

    monkeypatch.setitem(jobs._functions, "work", work)
    return made


def test_a_job_delivered_twice_runs_once(calls):
    job = Job.objects.create(name="work")
    jobs.run(job.pk)
    jobs.run(job.pk)
    assert (calls, Job.objects.get().state) == ([job.pk], "done")


def test_a_refusal_fails_the_job_with_its_cause(calls):
    jobs.run(Job.objects.create(name="work", arguments={"refuse": True}).pk)
    assert Job.objects.values_list("state", "message").get() == ("failed", "No model is approved.")


@pytest.mark.parametrize(("attempts", "state"), [(1, "done"), (3, "failed")])
def test_a_job_whose_worker_died_does_not_run_for_ever(calls, attempts, state):
    Job.objects.create(
        name="work", state="running", attempts=attempts, touched_at=timezone.now() - timedelta(hours=1)
    )
    jobs.send_again()
    assert Job.objects.get().state == state
