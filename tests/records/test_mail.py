"""Notices by e-mail, through a relay on loopback."""

import base64
import email
import email.policy
import json
import socket
from datetime import timedelta
from http.server import BaseHTTPRequestHandler
from urllib.parse import parse_qsl

import pytest
import time_machine
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from django.test import Client
from django.utils import timezone

from maintenance.jobs import send_digest
from railcase import mail
from records.history.acts import acting
from records.jobs.notices import mail_waiting, notify
from records.models import User
from tests.accounts.servers import on_loopback
from tests.assets import make
from tests.railcase.certificates import self_signed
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


def test_a_refused_sender_rests_the_mail_tells_the_administrator_and_loses_nothing(db, relay, person):
    async def refuse(*_):
        relay.asked.append("sender")
        return "550 Not allowed to send as this sender"

    administrator, relay.handle_MAIL = person("administrator"), refuse
    notify([reader("one")], "key", "A circuit failed.")
    with time_machine.travel(timezone.now()) as clock:
        for _ in range(3):
            mail_waiting()
        assert relay.asked == ["sender"]
        assert "Not allowed to send as this sender" in administrator.notices.get().text
        assert Client().get("/health/").json()["mail"] == "failing"
        del relay.handle_MAIL
        clock.shift(timedelta(minutes=31))
        mail_waiting()
    assert [message["To"] for message in relay.messages] == ["one@example.org"]
    assert Client().get("/health/").json()["mail"] == "ok"


class TokenService(BaseHTTPRequestHandler):
    def do_POST(self):
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        known = (sent["grant_type"], sent["client_secret"]) == ("client_credentials", "right")
        self.send_response(200 if known else 401)
        self.end_headers()
        answer = {"access_token": "granted", "token_type": "Bearer"} if known else {"error": "invalid_client"}
        self.wfile.write(json.dumps(answer).encode())

    def log_message(self, *args):
        pass


@pytest.mark.parametrize("secret", ["right", "wrong"])
def test_mail_signs_in_with_oauth_over_tls(db, settings, monkeypatch, tmp_path, person, secret):
    async def check(server, arguments):
        login = b"user=railcase@example.org\x01auth=Bearer granted\x01\x01"
        return AuthResult(success=base64.b64decode(arguments[1]) == login, handled=False)

    pair, relay, administrator = self_signed(tmp_path, "relay"), Relay(free_port()), person("administrator")
    relay.auth_XOAUTH2 = check
    relay.server.SMTP_kwargs |= {
        "tls_context": pair.context(),
        "require_starttls": True,
        "auth_required": True,
    }
    monkeypatch.setenv("SSL_CERT_FILE", str(pair.certificate))
    settings.EMAIL_BACKEND, settings.EMAIL_USE_TLS = "railcase.mail.OAuthBackend", True
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", relay.server.port
    settings.EMAIL_HOST_USER = "railcase@example.org"
    notify([reader("one")], "key", "A circuit failed.")
    mail._token.cache_clear()
    relay.server.start()
    with on_loopback(TokenService) as tokens:
        settings.EMAIL_OAUTH = {
            "token_url": tokens.url,
            "client_id": "id",
            "client_secret": secret,
            "scope": "s",
        }
        mail_waiting()
    relay.server.stop()
    told = [notice.text for notice in administrator.notices.all()]
    assert (len(relay.messages), "invalid_client" in "".join(told)) == (
        (1, False) if secret == "right" else (0, True)
    )
