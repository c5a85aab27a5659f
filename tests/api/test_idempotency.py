from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Event

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connections
from django.utils import timezone

from accounts.models import Token
from assets.models import Line
from records.api import idempotency
from records.api.views import ResourceView
from records.models import Attachment, Reply
from tests.accounts.make import JSON, bearer, make_token
from tests.assets import make
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db
KEY = {"Idempotency-Key": "one"}


def add(client, code="RED"):
    body = {"code": code, "regime": "FTA", "time_zone": "UTC"}
    return client.post("/api/v1/lines/", body, content_type=JSON, headers=KEY)


def test_a_repeat_gets_the_first_answer_and_changes_nothing(as_role):
    script = bearer(make_token(as_role("engineer"), can_write=True))
    first, second = add(script), add(script)
    assert (second.status_code, second.json(), second["ETag"]) == (201, first.json(), '"1"')
    assert second["Location"] == f"/api/v1/lines/{Line.objects.get().pk}/"
    assert "Idempotent-Replayed" in second and "Idempotent-Replayed" not in first
    Token.objects.update(revoked_at=timezone.now())
    assert add(script).status_code == 401


def test_a_key_is_for_one_request_of_one_account_for_a_day(as_role):
    add(as_role("engineer"))
    assert add(as_role("engineer"), "BLUE").status_code == 422
    assert add(as_role("engineer", "second"), "BLUE").status_code == 201
    with time_machine.travel(timezone.now() + timedelta(hours=24)):
        assert add(as_role("engineer"), "GREEN").status_code == 201
        idempotency.clear_expired()
    assert Reply.objects.count() == 1


def test_a_refusal_does_not_use_the_key_up(as_role):
    assert [add(as_role("engineer"), code).status_code for code in ("", "RED")] == [400, 201]


def test_a_file_is_known_by_its_content(as_role):
    url = f"/api/v1/circuits/{make.circuit().pk}/attach/"
    answers = [
        as_role("engineer").post(url, {"file": SimpleUploadedFile("a.txt", content)}, headers=KEY)
        for content in (b"one", b"one", b"two")
    ]
    assert [each.status_code for each in answers] == [200, 200, 422]
    assert "Idempotent-Replayed" in answers[1] and Attachment.objects.get().size == 3


def test_a_secret_is_not_kept_for_a_repeat(as_role):
    body = {"name": "A script", "password": PASSWORD}
    first, second = (as_role("engineer").post("/api/v1/tokens/new/", body, JSON, headers=KEY) for _ in "12")
    assert (first.status_code, second.status_code, Token.objects.count()) == (201, 409, 1)


def test_a_write_whose_answer_fails_is_undone_so_that_the_repeat_doubles_nothing(as_role, monkeypatch):
    client = as_role("engineer")
    client.raise_request_exception = False
    with monkeypatch.context() as patch:
        patch.setattr(ResourceView, "show", None)
        assert add(client).status_code == 500
    assert add(client).status_code == 201


@pytest.mark.django_db(transaction=True)
def test_of_two_at_once_only_one_runs(as_role, monkeypatch):
    clients, inside, go_on, show = [as_role("engineer") for _ in "12"], Event(), Event(), ResourceView.show

    def slow_show(*args):
        inside.set()
        go_on.wait(30)
        return show(*args)

    monkeypatch.setattr(ResourceView, "show", slow_show)
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(add, clients[0])
        assert inside.wait(30)
        second = add(clients[1])
        go_on.set()
        pool.submit(connections.close_all)
    assert (first.result().status_code, second.status_code, add(clients[1]).status_code) == (201, 409, 201)
    assert Line.objects.count() == 1
