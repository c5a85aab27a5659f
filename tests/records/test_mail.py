"""Notices by e-mail, through a relay on loopback."""

import email
import email.policy
import socket

import pytest
from aiosmtpd.controller import Controller

from maintenance.jobs import send_digest
from records.history.acts import acting
from records.jobs.notices import mail_waiting, notify
from records.models import User
from tests.assets import make
from tests.railcase.servers import free_port


class Relay:
    def __init__(self, port):
        self.answers, self.asked, self.messages = {}, [], []
        self.server = Controller(self, "127.0.0.1", port)

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.asked.append(address)
        envelope.rcpt_tos.append(address)
        return self.answers.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def relay(settings):
    relay = Relay(free_port())
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", relay.server.port
    relay.server.start()
    yield relay
    relay.server.stop()


def reader(name, role="safety"):
    return User.objects.create(username=name, roles=[role], email=f"{name}@example.org")


def test_the_digest_arrives_once_with_a_link_to_the_work(builtin, relay, settings):
    reader("maintainer", "maintainer")
    with acting(None, "Test"):
        make.circuits("A", "B")
    for _ in range(2):
        send_digest()
        mail_waiting()
    (message,) = relay.messages
    assert message["To"] == "maintainer@example.org"
    assert message["Subject"] == "Railcase: Tests waiting: 2 never tested."
    assert f"{settings.SITE_URL}/due/" in message.get_content()


def test_a_users_text_adds_no_header(db, relay):
    notify([reader("one")], "key", "Brücke\r\nBcc: other@example.org")
    mail_waiting()
    assert relay.asked == ["one@example.org"]
    assert relay.messages[0]["Subject"] == "Railcase: Brücke Bcc: other@example.org"


def test_only_what_is_refused_for_now_is_sent_again(db, relay):
    notify(map(reader, ["busy", "gone", "well"]), "key", "A hazard was reported.")
    relay.answers = {"busy@example.org": "450 Try later", "gone@example.org": "550 No such mailbox"}
    mail_waiting()
    relay.answers = {}
    mail_waiting()
    assert [message["To"] for message in relay.messages] == ["well@example.org", "busy@example.org"]


def test_a_relay_that_is_down_is_tried_once_and_loses_nothing(db, relay, settings, caplog):
    notify(map(reader, ["one", "two"]), "key", "A hazard was reported.")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_PORT = deaf.getsockname()[1]
        mail_waiting()
    assert caplog.text.count("could not be mailed") == 1
    settings.EMAIL_PORT = relay.server.port
    mail_waiting()
    assert len(relay.messages) == 2
