import re
from datetime import timedelta
from io import StringIO

import pytest
import time_machine
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from records.models import Job, User
from tests.accounts.make import (
    JSON,
    NEW_PASSWORD,
    act_on,
    bearer,
    is_signed_in,
    make_token,
    new_passwords,
    sign_in,
)
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db


@pytest.fixture
def mailed(person, mailoutbox, django_capture_on_commit_callbacks):
    """`mailed(request)` gives the links that the request caused to be sent."""
    User.objects.filter(pk=person("safety").pk).update(email="safety@example.org")

    def links(request):
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            request()
        return [re.search(r"http\S+", mail.body)[0] for mail in mailoutbox]

    return links


def forgot(name="safety"):
    return Client().post("/password/forgot/", {"name": name}, follow=True)


def account(*arguments):
    call_command("account", *arguments, stdout=(out := StringIO()))
    return out.getvalue().strip()


def test_a_mailed_link_sets_the_password_once_and_ends_all_other_access(mailed, as_role, client):
    session = as_role("safety")
    script = bearer(make_token(session))
    for _ in range(5):
        sign_in("safety", "forgotten")
    (link,) = mailed(lambda: forgot("Safety@example.org"))
    assert client.post(link, new_passwords("password1234")).status_code == 400
    assert client.post(link, new_passwords()).url == "/login/"
    assert client.post(link, new_passwords("yet another long one")).status_code == 403
    assert is_signed_in(sign_in("safety", NEW_PASSWORD)[0])
    assert not any(map(is_signed_in, (session, script, client, sign_in("safety")[0])))
    assert link.partition("=")[2] not in str(list(Job.objects.values()))


def test_the_link_lasts_an_hour_and_asking_again_floods_nobody(mailed, client):
    (link,) = mailed(forgot)
    assert mailed(forgot) == []
    with time_machine.travel(timezone.now() + timedelta(hours=1)):
        assert client.get(link).status_code == 403
        assert len(mailed(forgot)) == 1


def test_the_answer_does_not_say_whether_an_account_exists(mailed):
    assert [str(each) for each in forgot().context["messages"]] == [
        str(each) for each in forgot("nobody").context["messages"]
    ]
    assert mailed(lambda: forgot("nobody")) == []


def test_an_administrator_cannot_divert_a_signers_link(mailed, as_role, person):
    administrator, url = as_role("administrator"), f"/api/v1/accounts/{person('safety').pk}/"
    assert act_on(administrator, url, email="administrator@example.org").status_code == 200
    assert mailed(forgot) == []
    assert "has not confirmed" in act_on(administrator, f"{url}send-link/").text
    assert act_on(administrator, url, reset_by_mail=True).status_code == 400
    assert act_on(administrator, url, first_password=NEW_PASSWORD).status_code == 400
    as_role("safety").post("/me/address/", {"email": "new@example.org", "password": PASSWORD})
    assert len(mailed(lambda: act_on(administrator, f"{url}send-link/"))) == 1


def test_a_new_account_is_invited_by_mail(mailed, as_role, client):
    body = {"username": "new", "roles": ["engineer"], "email": "new@example.org"}
    (link,) = mailed(lambda: as_role("administrator").post("/api/v1/accounts/", body, content_type=JSON))
    with time_machine.travel(timezone.now() + timedelta(days=2)):
        client.post(link, new_passwords())
    assert is_signed_in(sign_in("new", NEW_PASSWORD)[0])


def test_with_no_mail_the_command_prints_the_link(settings, as_role, client):
    settings.EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"
    assert "--link" in forgot().text
    body = {"username": "new", "roles": ["engineer"], "email": "new@example.org"}
    assert (
        "first_password" in as_role("administrator").post("/api/v1/accounts/", body, content_type=JSON).text
    )
    client.post(account("new", "--role", "engineer", "--link"), new_passwords())
    assert is_signed_in(sign_in("new", NEW_PASSWORD)[0])


def test_the_command_resets_unlocks_and_limits(person):
    person("auditor")
    for _ in range(5):
        sign_in("auditor", "forgotten")
    assert is_signed_in(sign_in("auditor", account("auditor", "--expires", "2200-03-31"))[0])
    assert f"{person('auditor').expires_at:%F %R}" == "2200-03-31 23:59"


def test_changing_a_first_password_clears_the_warning_and_ends_other_sessions(as_role):
    body = {"username": "new", "roles": ["engineer"], "first_password": PASSWORD}
    as_role("administrator").post("/api/v1/accounts/", body, content_type=JSON)
    (client, _), (other, _) = sign_in("new"), sign_in("new")
    assert "An administrator knows your password" in client.get("/").text
    client.post("/password/", {"old_password": PASSWORD, **new_passwords()})
    assert is_signed_in(client) and not is_signed_in(other)
    assert "An administrator knows" not in client.get("/").text


def test_a_first_password_leaves_the_administrator_no_way_back_in(mailed, as_role):
    body = {"username": "new", "roles": ["safety"], "first_password": PASSWORD, "email": "admin@example.org"}
    as_role("administrator").post("/api/v1/accounts/", body, content_type=JSON)
    early, _ = sign_in("new")
    script = bearer(make_token(early))
    assert early.post("/me/address/", {"email": body["email"], "password": PASSWORD}).status_code == 403
    sign_in("new")[0].post("/password/", {"old_password": PASSWORD, **new_passwords()})
    assert mailed(lambda: forgot("new")) == [] and not is_signed_in(script)
