from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from records.models import Job
from tests.accounts.make import act_on, bearer, is_signed_in, make_token
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db


@pytest.fixture
def wait():
    with time_machine.travel(timezone.now(), tick=False) as clock:
        yield lambda **span: clock.shift(timedelta(**span))


def test_a_session_ends_after_an_idle_hour(wait, as_role):
    client = as_role("engineer")
    wait(minutes=59, seconds=59)
    assert is_signed_in(client)
    wait(minutes=60)
    assert "60 idle minutes" in client.get("/", follow=True).text
    assert not is_signed_in(client)


def test_a_busy_session_still_ends_after_twelve_hours(wait, as_role):
    client = as_role("engineer")
    for _ in range(15):
        wait(minutes=45)
        assert is_signed_in(client)
    wait(minutes=45)
    assert "lasts 12 hours" in client.get("/", follow=True).text


def test_a_page_that_follows_a_job_does_not_keep_the_session(wait, as_role, person):
    client, job = as_role("engineer"), Job.objects.create(name="x", user=person("engineer"))
    wait(minutes=40)
    assert client.get(f"/api/v1/jobs/{job.pk}/").status_code == 200
    wait(minutes=20)
    assert not is_signed_in(client)


def test_a_session_from_before_the_timing_goes_on(as_role):
    client = as_role("engineer")
    session = client.session
    del session["signed_in_at"], session["seen_at"]
    session.save()
    assert is_signed_in(client)


@pytest.mark.parametrize("by", ["holder", "administrator"])
def test_signing_out_everywhere_ends_sessions_and_tokens(as_role, person, by):
    phone = as_role("engineer")
    script = bearer(make_token(phone))
    if by == "holder":
        as_role("engineer").post("/me/sign-out/", {"password": PASSWORD})
    else:
        act_on(as_role("administrator"), f"/api/v1/accounts/{person('engineer').pk}/sign-out/")
    assert not is_signed_in(phone) and not is_signed_in(script)
    assert is_signed_in(as_role("engineer"))


@pytest.mark.parametrize("url", ["/login/", "/first-start/", "/nowhere/"])
def test_pages_allow_no_inline_or_foreign_content(client, url):
    policy = dict(part.split(" ", 1) for part in client.get(url)["Content-Security-Policy"].split("; "))
    assert set(" ".join(policy.values()).split()) == {"'self'", "'none'", "data:"}
    assert (policy["default-src"], policy["frame-ancestors"]) == ("'self'", "'none'")
