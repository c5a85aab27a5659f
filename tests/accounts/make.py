import re

from django.test import Client

from assets.models import Specification
from records.history.signing import signatures_of
from tests.assets import make
from tests.conftest import PASSWORD

JSON = "application/json"
NEW_PASSWORD = "a different long one"


def sign_in(username, password=PASSWORD, client=None, **extra):
    client = client or Client()
    return client, client.post("/login/", {"username": username, "password": password}, **extra)


def is_signed_in(client):
    return client.get("/api/v1/me/").status_code == 200


def new_passwords(password=NEW_PASSWORD):
    return {"new_password1": password, "new_password2": password}


def shown_once(answer):
    return re.findall(r"<li><code>(.+?)</code></li>", answer.text)


def make_token(client, **fields):
    body = {"name": "A script", "password": PASSWORD} | fields
    return client.post("/api/v1/tokens/new/", body, content_type=JSON).json()


def bearer(token):
    return Client(headers={"Authorization": f"Bearer {token['token']}"})


def act_on(client, url, **body):
    """Post an action or, to a record's own address, an edit, at the record's present version."""
    record = re.match(r"/api/v1/[\w-]+/\d+/", url)[0]
    body = {"version": client.get(record).json()["version"], "why": "A test"} | body
    return (client.patch if url == record else client.post)(url, body, content_type=JSON)


def signable():
    """Something for a safety officer to sign: its page, the fields to send, and whether it is signed."""
    value = Specification.objects.create(asset=make.circuit(), name="delay_s", value=8)
    return (
        f"{value.get_absolute_url()}approve/",
        {"version": 1, "why": "Checked"},
        signatures_of(value).exists,
    )
