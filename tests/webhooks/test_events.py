import base64
import hashlib
import hmac
import json
import time

import pytest
from django.core.management import call_command
from django.utils import timezone

from assets.models import Location
from hazards.models import Hazard
from railcase import demo
from records.errors import Refused
from records.history.acts import acting, as_dry_run
from records.jobs import periodic
from tests.accounts.make import JSON, act_on
from tests.assets import make
from tests.hazards.make import closed_finding, resize
from tests.webhooks.conftest import SECRET, commit, told, work
from webhooks import jobs, messages, outbox, signatures
from webhooks.models import Webhook

pytestmark = pytest.mark.django_db


def test_the_signature_of_the_specifications_example():
    body = b'{"test": 2432232314}'
    made = signatures.headers(SECRET, "msg_p5jXN8AQM9LWM0D4loKWxJek", 1614265330, body)
    assert made["webhook-signature"] == "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="


def test_a_receiver_can_check_a_message(receiver, subscribe, as_role):
    webhook = subscribe(receiver.url, "findings")
    as_role("engineer").post(f"/webhooks/{webhook.pk}/test/")
    work()
    ((headers, body),) = receiver.heard
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    expected = hmac.new(base64.b64decode(SECRET[6:]), signed, hashlib.sha256).digest()
    assert base64.b64decode(headers["webhook-signature"].removeprefix("v1,")) == expected
    assert abs(int(headers["webhook-timestamp"]) - time.time()) < 60 and json.loads(body)["type"] == "test"


def test_it_tells_once_of_each_later_change_to_its_kinds(receiver, subscribe, as_role):
    make.location()
    subscribe(receiver.url, "locations")
    room = make.location()
    make.circuit()
    assert told(receiver) == [("locations.added", [room.pk])]
    assert told(receiver) == []
    url, engineer = f"/api/v1/locations/{room.pk}/", as_role("engineer")
    for action, fields in (("", {"name": "New"}), ("retire/", {}), ("restore/", {})):
        act_on(engineer, url + action, **fields)
    assert [event for event, _ in told(receiver)] == [
        f"locations.{what}" for what in ("changed", "retired", "changed")
    ]


def test_a_large_change_comes_in_messages_of_a_hundred(receiver, subscribe):
    subscribe(receiver.url, "locations")
    line = make.line()
    made = Location.objects.bulk_create(Location(line=line, code=f"R{n}") for n in range(201))
    sent = [ids for _, ids in told(receiver)]
    assert [len(ids) for ids in sent] == [100, 100, 1]
    assert [pk for ids in sent for pk in ids] == [each.pk for each in made]


def test_a_finding_that_reopens_on_stale_evidence_is_told_of(receiver, subscribe):
    finding = closed_finding(block := make.block())
    subscribe(receiver.url, "findings")
    resize(block, 400)
    work()
    (message,) = [json.loads(body) for _, body in receiver.heard]
    (record,) = message["data"]["records"]
    assert (message["type"], record["id"], record["statuses"]["status"]) == (
        "findings.stale",
        finding.pk,
        "open",
    )


@pytest.mark.django_db(transaction=True)
def test_nothing_fires_for_a_dry_run_a_preview_a_rehearsal_or_a_rollback(
    receiver, subscribe, as_role, tmp_path
):
    subscribe(receiver.url, "lines")
    (table := tmp_path / "lines.csv").write_text("line,regime,time_zone\nRED,FTA,UTC\n")
    call_command("import", "lines", str(table), "--dry-run")
    body = {"code": "BLUE", "regime": "FTA", "time_zone": "UTC"}
    assert as_role("engineer").post("/api/v1/lines/?preview=true", body, JSON).status_code == 200
    with as_dry_run(), acting(None):
        make.line("GREEN")
    with pytest.raises(Refused), acting(None):
        make.line("GREY")
        raise Refused("Undone")
    jobs.look_for_work()
    assert receiver.heard == []
    call_command("import", "lines", str(table))
    periodic.run_due()
    assert [json.loads(body)["type"] for _, body in receiver.heard] == ["lines.added"]
    jobs.look_for_work()
    assert len(receiver.heard) == 1


def test_a_confidential_report_is_never_told_of_and_no_message_names_a_person(receiver, subscribe, as_role):
    webhook, line = subscribe(receiver.url, "hazards", "controls", "comments"), make.line()
    for confidential in (True, False):
        body = {
            "line": line.pk,
            "title": "Loose bond",
            "description": "At the portal",
            "confidential": confidential,
        }
        assert as_role("maintainer", "reporter").post("/api/v1/hazards/report/", body, JSON).status_code < 300
    secret, open_report = Hazard.objects.order_by("pk")
    with acting(None):
        secret.controls.create(title="Inspect", precedence=1)
        Hazard.objects.filter(pk=secret.pk).update(title="Renamed")
    assert (
        as_role("safety").post(f"/api/v1/hazards/{secret.pk}/comment/", {"text": "Seen"}).status_code == 200
    )
    work()
    ((_, body),) = receiver.heard
    assert [record["id"] for record in json.loads(body)["data"]["records"]] == [open_report.pk]
    assert not any(word in body for word in (b"reporter", b"Loose", b"portal"))
    assert webhook.deliveries.get().records == [open_report.pk]


@pytest.mark.parametrize("kind", ["accounts", "tokens", "webhooks", "nothing"])
def test_what_not_everyone_may_read_cannot_be_subscribed_to(receiver, subscribe, as_role, kind):
    url = f"/api/v1/webhooks/{subscribe(receiver.url, 'lines').pk}/"
    assert "kinds" in act_on(as_role("administrator"), url, kinds=[kind]).json()["errors"]


def test_a_retired_webhook_is_silent_and_catches_up_when_restored(receiver, subscribe, as_role):
    url = f"/api/v1/webhooks/{subscribe(receiver.url, 'lines').pk}/"
    act_on(as_role("engineer"), f"{url}retire/")
    line = make.line()
    assert told(receiver) == []
    act_on(as_role("engineer"), f"{url}restore/")
    assert told(receiver) == [("lines.added", [line.pk])]


@pytest.mark.slow
def test_every_kind_in_the_demo_can_be_told_of(builtin):
    demo.load()
    commit()
    webhook = Webhook.objects.create(kinds=list(messages.kinds()), position=0, secret_set_at=timezone.now())
    while outbox.behind():
        outbox.collect(webhook)
    told_of = {json.loads(messages.body_of(each))["type"] for each in webhook.deliveries.distinct("event")}
    assert {"findings.added", "tests.added", "hazards.changed"} <= told_of
