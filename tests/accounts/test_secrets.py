import logging
import re

import pyotp
import pytest
from django.db import connection

from accounts import first_start, links, passwords
from accounts.models import SecondFactor, Token
from exchange.kinds import all_kinds
from records.models import Change, User
from tests.accounts.make import JSON, NEW_PASSWORD, bearer, make_token, new_passwords, shown_once, sign_in
from tests.conftest import PASSWORD
from webhooks import signatures
from webhooks.models import Target, Webhook

pytestmark = pytest.mark.django_db
SLIP = "a password in the wrong box"


def whole_database():
    with connection.cursor() as cursor:
        tables = connection.introspection.table_names()
        cursor.execute(" UNION ALL ".join(f'SELECT r::text FROM "{table}" r' for table in tables))
        return "\n".join(row for (row,) in cursor.fetchall())


def test_no_secret_is_kept_in_clear_or_shown_again(as_role, person, client, caplog):
    caplog.set_level(logging.INFO)
    start = first_start.link()
    engineer, administrator, auditor = map(as_role, ("engineer", "administrator", "auditor"))
    key = re.search(r'id="key">(\w+)', engineer.get("/me/second-factor/").text)[1]
    codes = shown_once(
        engineer.post("/me/second-factor/", {"code": pyotp.TOTP(key).now(), "password": PASSWORD})
    )
    token = make_token(engineer)
    bearer(token).get("/api/v1/me/")
    Target.objects.create(origin="https://receiver.invalid")
    hook = {
        "name": "A",
        "address": "https://receiver.invalid/",
        "kinds": ["lines"],
        "new_secret": signatures.new_secret(),
    }
    shown = [engineer.post("/api/v1/webhooks/", hook, JSON, headers={"Idempotency-Key": "one"}).text]
    account = {"username": "new", "roles": ["engineer"], "first_password": NEW_PASSWORD}
    shown.append(
        administrator.post("/api/v1/accounts/", account, JSON, headers={"Idempotency-Key": "two"}).text
    )
    reset = links.make("reset", person("manager"), passwords.RESET_LASTS)
    client.post(reset, new_passwords("short"))
    sign_in("engineer", SLIP)
    sign_in("engineer")[0].post("/login/code/", {"code": codes[0] + "x"})
    database = whole_database()
    sign_in(SLIP)

    secrets = [PASSWORD, NEW_PASSWORD, SLIP, key, *codes, token["token"], hook["new_secret"]]
    secrets += [link.partition("code=")[2] for link in (start, reset)]
    factor = SecondFactor.objects.get()
    stored = [
        factor.secret,
        *factor.recovery_digests,
        Token.objects.get().digest,
        Webhook.objects.get().secret,
    ]
    stored += User.objects.values_list("password", flat=True)
    assert [each for each in secrets if each in database] == []
    assert all(each in database for each in stored)

    for record in (person("engineer"), Token.objects.get(), Webhook.objects.get()):
        url = record.get_absolute_url()
        for page in (url, f"{url}history/", url.removesuffix(f"{record.pk}/")):
            answers = [auditor.get(page), auditor.get(f"/api/v1{page}")]
            assert [each.status_code for each in answers] == [200, 200]
            shown += [each.text for each in answers]
    for name in all_kinds():
        if (export := auditor.get(f"/api/v1/tables/{name}/export.json")).streaming:
            shown.append(b"".join(export.streaming_content).decode())
    shown += [
        engineer.get(f"{Webhook.objects.get().get_absolute_url()}edit/").text,
        engineer.get("/me/").text,
    ]
    everything = "\n".join([*shown, caplog.text, str(list(Change.objects.values("data", "before")))])
    assert "an unknown name" in caplog.text
    assert [each for each in secrets + stored if each in everything] == []
