import time
from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from django.utils import timezone

from records.history.acts import acting
from tests.accounts.make import JSON
from tests.accounts.servers import on_loopback
from tests.assets import make
from tests.webhooks.conftest import SECRET, Receiver, answering, listening, told, work
from webhooks import messages, sending, signatures, transport
from webhooks.models import Delivery

pytestmark = pytest.mark.django_db


def test_a_refused_message_is_sent_again_unchanged_and_logged(receiver, subscribe, as_role):
    webhook, receiver.answer = subscribe(receiver.url, "lines"), answering(503)
    make.line()
    with time_machine.travel(timezone.now() + timedelta(minutes=1), tick=False) as clock:
        work()
        clock.shift(59)
        work()
        assert len(receiver.heard) == 1
        assert as_role("auditor").get(f"/api/v1/webhooks/{webhook.pk}/").json()["status"] == "retrying"
        clock.shift(1)
        receiver.answer = answering(200)
        work()
    (first, body), (second, again) = receiver.heard
    assert (first["webhook-id"], body) == (second["webhook-id"], again)
    assert int(second["webhook-timestamp"]) - int(first["webhook-timestamp"]) == 60
    (logged,) = as_role("auditor").get(f"/api/v1/webhooks/{webhook.pk}/deliveries/").json()["results"]
    assert (logged["state"], [each["status"] for each in logged["attempts"]]) == ("delivered", [503, 200])
    assert "Answered 503." in as_role("auditor").get(f"/webhooks/{webhook.pk}/deliveries/").text


def test_after_ten_attempts_it_is_given_up_until_someone_asks_again(receiver, subscribe, as_role, person):
    webhook, receiver.answer = subscribe(receiver.url, "lines"), answering(500)
    line = make.line()
    with time_machine.travel(timezone.now()) as clock:
        for _ in range(12):
            work()
            clock.shift(timedelta(days=1))
        assert (len(receiver.heard), Delivery.objects.get().state) == (10, "failed")
        assert "was given up" in person("administrator").notices.get().text
        receiver.heard, receiver.answer = [], answering(200)
        as_role("administrator").post(f"/webhooks/{webhook.pk}/retry/")
        assert told(receiver) == [("lines.added", [line.pk])]
        for days, kept in ((29, 1), (2, 0)):
            clock.shift(timedelta(days=days))
            sending.clear_old()
            assert Delivery.objects.count() == kept


def test_a_worker_that_dies_after_sending_loses_nothing(receiver, subscribe, monkeypatch):
    subscribe(receiver.url, "lines")
    make.line()
    with monkeypatch.context() as patch, pytest.raises(TypeError):
        patch.setattr(sending, "_note", None)
        work()
    work()
    assert len(receiver.heard) == 2 and len({headers["webhook-id"] for headers, _ in receiver.heard}) == 1


def test_a_message_that_cannot_be_written_stops_no_other(receiver, subscribe, monkeypatch):
    subscribe(receiver.url, "lines", "locations")
    room, body_of = make.location(), messages.body_of
    monkeypatch.setattr(
        messages, "body_of", lambda each: body_of(each if "locations" in each.event else None)
    )
    assert told(receiver) == [("locations.added", [room.pk])]
    assert "could not be written" in Delivery.objects.get(state="pending").attempts[0]["outcome"]


def test_every_kind_can_be_asked_for_its_records():
    for resource in messages.kinds().values():
        assert not messages.tellable(resource).filter(pk=0)


def test_a_receiver_that_drips_its_answer_is_cut_off_and_holds_up_no_other(receiver, subscribe, monkeypatch):
    def drip(handler):
        try:
            while True:
                handler.wfile.write(b"H")
                time.sleep(0.02)
        except OSError:
            pass

    monkeypatch.setattr(transport, "TIMEOUT_SECONDS", 1)
    with on_loopback(Receiver) as slow:
        listening(slow).answer = drip
        stuck = subscribe(slow.url, "lines")
        subscribe(receiver.url, "lines")
        for code in "AB":
            with acting(None):
                make.line(code)
        assert len(told(receiver)) == 2
    assert [len(each.attempts) for each in stuck.deliveries.order_by("pk")] == [1, 0]
    assert "too slow" in stuck.deliveries.order_by("pk")[0].attempts[0]["outcome"]


def two_messages():
    for code in "AB":
        with acting(None):
            make.line(code)


@pytest.mark.parametrize(
    ("status", "retry_after", "seconds"),
    [
        (429, "", 60),
        (502, "soon", 60),
        (503, "900", 900),
        (429, "9" * 9, 6 * 3600),
        (429, "Fri, 01 Jan 2100 00:20:00 GMT", 1200),
    ],
)
def test_a_busy_receiver_is_left_alone_for_as_long_as_it_asks(
    receiver, subscribe, status, retry_after, seconds
):
    subscribe(receiver.url, "lines")
    receiver.answer = answering(status, **{"Retry-After": retry_after})
    two_messages()
    with time_machine.travel(datetime(2100, 1, 1, tzinfo=UTC), tick=False) as clock:
        work()
        clock.shift(seconds - 1)
        work()
        assert len(receiver.heard) == 1
        receiver.heard, receiver.answer = [], answering(200)
        clock.shift(1)
        assert len(told(receiver)) == 2


def test_a_receiver_that_is_gone_is_sent_nothing_until_someone_asks(receiver, subscribe, as_role, person):
    webhook, receiver.answer = subscribe(receiver.url, "lines"), answering(410)
    two_messages()
    work()
    with time_machine.travel(timezone.now() + timedelta(days=2)):
        work()
        assert len(receiver.heard) == 1 and "is gone" in person("administrator").notices.get().text
        assert as_role("auditor").get(f"/api/v1/webhooks/{webhook.pk}/").json()["status"] == "stopped"
        receiver.heard, receiver.answer = [], answering(200)
        as_role("administrator").post(f"/webhooks/{webhook.pk}/retry/")
        assert len(told(receiver)) == 2


@pytest.mark.parametrize(
    ("overlap", "hours", "both"), [(True, 23, True), (True, 25, False), (False, 0, False)]
)
def test_the_old_secret_signs_too_for_a_day_when_asked(receiver, subscribe, as_role, overlap, hours, both):
    webhook, new = subscribe(receiver.url, "lines"), signatures.new_secret()
    change = {"new_secret": new, "overlap": overlap, "version": 1, "why": "Yearly"}
    assert as_role("engineer").patch(f"/api/v1/webhooks/{webhook.pk}/", change, JSON).status_code == 200
    make.line()
    with time_machine.travel(timezone.now() + timedelta(hours=hours, minutes=1)):
        work()
    ((sent, body),) = receiver.heard
    expected = [
        signatures.headers(secret, sent["webhook-id"], sent["webhook-timestamp"], body)["webhook-signature"]
        for secret in ([new, SECRET] if both else [new])
    ]
    assert sent["webhook-signature"].split() == expected
