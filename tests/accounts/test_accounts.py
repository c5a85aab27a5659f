from datetime import timedelta

import pytest
from django.utils import timezone

from records.models import User

pytestmark = pytest.mark.django_db
JSON = "application/json"


def test_a_new_account_can_sign_in_until_its_access_ends(as_role, client):
    body = {"username": "visitor", "roles": ["auditor"], "first_password": "a long first password"}
    answer = as_role("administrator").post("/api/v1/accounts/", body, content_type=JSON)
    assert "password" not in answer.json()
    assert client.login(username="visitor", password="a long first password")
    User.objects.filter(username="visitor").update(expires_at=timezone.now() - timedelta(seconds=1))
    assert client.get("/").url.startswith("/login/")


def test_an_administrator_cannot_take_a_signing_role(as_role, person):
    body = {"roles": ["administrator", "safety"], "why": "Cover", "version": 1}
    url = f"/api/v1/accounts/{person('administrator').pk}/"
    assert as_role("administrator").patch(url, body, content_type=JSON).status_code == 403
