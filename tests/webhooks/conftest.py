import json
from http.server import BaseHTTPRequestHandler

import pytest
from django.db import connection

from tests.accounts.make import JSON
from tests.accounts.servers import on_loopback
from webhooks import jobs
from webhooks.models import Target, Webhook

SECRET = "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw"


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.heard.append((self.headers, body))
        self.server.answer(self)

    do_GET = do_POST

    def log_message(self, *args):
        pass


def answering(status, **headers):
    def answer(handler):
        handler.send_response(status)
        for name, value in headers.items():
            handler.send_header(name, value)
        handler.end_headers()

    return answer


def listening(server):
    server.heard, server.answer = [], answering(204)
    return server


@pytest.fixture
def receiver():
    with on_loopback(Receiver) as server:
        yield listening(server)


def commit():
    """Seal the ledger as a commit does, inside the test's own transaction."""
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED")


def work():
    commit()
    jobs.deliver(None)


def told(receiver):
    """(event, ids) of each message since the last call."""
    work()
    messages = [json.loads(body) for _, body in receiver.heard]
    receiver.heard.clear()
    return [(each["type"], [record["id"] for record in each["data"]["records"]]) for each in messages]


@pytest.fixture
def subscribe(as_role):
    def add(origin, *kinds, network=""):
        if not Target.objects.filter(origin=origin):
            body = {"origin": origin, "network": network}
            assert as_role("administrator").post("/api/v1/webhook-targets/", body, JSON).status_code == 201
        commit()
        body = {"name": "Work orders", "address": f"{origin}/hook", "kinds": kinds, "new_secret": SECRET}
        return Webhook.objects.get(pk=as_role("engineer").post("/api/v1/webhooks/", body, JSON).json()["id"])

    return add
