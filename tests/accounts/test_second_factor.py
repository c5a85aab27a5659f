import base64
import re

import pyotp
import pytest
import time_machine
from django.utils import timezone

from accounts import second_factor
from records.history.acts import acting
from tests.accounts.make import act_on, is_signed_in, shown_once, sign_in
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db

# RFC 6238, appendix B: the SHA-1 key, and the last six digits of its codes at 59 s and at two later times.
KEY = base64.b32encode(b"12345678901234567890").decode()
FIRST, EARLIER, LATER = "287082", (1111111109, "081804"), (1111111111, "050471")


@pytest.fixture
def recovery(person):
    with time_machine.travel(59), acting(None) as act:
        return second_factor.enrol(act, person("engineer"), KEY, FIRST)


def gets_in(code):
    client, _ = sign_in("engineer")
    client.post("/login/code/", {"code": code})
    return is_signed_in(client)


def test_setting_up_needs_the_password_and_a_code_from_the_app(as_role):
    client = as_role("engineer")
    app = pyotp.TOTP(re.search(r'id="key">(\w+)', client.get("/me/second-factor/").text)[1])
    for wrong in ({"code": "000000x", "password": PASSWORD}, {"code": app.now(), "password": "wrong"}):
        assert client.post("/me/second-factor/", wrong).status_code == 400
    assert is_signed_in(sign_in("engineer")[0])
    answer = client.post("/me/second-factor/", {"code": app.now(), "password": PASSWORD})
    assert len(set(shown_once(answer))) == 10 and "no-store" in answer["Cache-Control"]
    client, answer = sign_in("engineer")
    assert answer.url == "/login/code/" and not is_signed_in(client)


@pytest.mark.parametrize(
    ("seconds", "accepted"), [(-60, False), (-30, True), (0, True), (30, True), (60, False)]
)
def test_a_code_works_one_step_either_side_of_its_time(recovery, seconds, accepted):
    with time_machine.travel(LATER[0] + seconds):
        assert gets_in(LATER[1]) == accepted


def test_no_code_works_twice_nor_an_older_one_after_it(recovery):
    with time_machine.travel(LATER[0]):
        assert [gets_in(code) for code in ("050 471", LATER[1], EARLIER[1])] == [True, False, False]


def test_a_recovery_code_works_once_and_new_ones_replace_the_old(recovery, as_role):
    assert [gets_in(recovery[0].upper()), gets_in(recovery[0])] == [True, False]
    client = as_role("engineer")
    assert "9 recovery codes left" in client.get("/me/").text
    new = shown_once(client.post("/me/second-factor/codes/", {"password": PASSWORD}))
    assert [gets_in(recovery[1]), gets_in(new[0])] == [False, True]


def test_wrong_codes_lock_even_with_the_right_password_between(recovery):
    client, _ = sign_in("engineer")
    assert not any(gets_in("١٢٣٤٥٦") for _ in range(5))
    assert client.post("/login/code/", {"code": recovery[0]}).status_code == 429
    assert not is_signed_in(client)


def test_the_code_is_no_use_without_a_recent_password(recovery, client):
    assert client.post("/login/code/", {"code": recovery[0]}).url == "/login/"
    sign_in("engineer", client=client)
    with time_machine.travel(timezone.now().timestamp() + 301):
        assert client.post("/login/code/", {"code": recovery[0]}).url == "/login/"


def test_an_administrator_removes_it_for_a_lost_phone_and_its_holder_is_told(recovery, as_role, person):
    url = f"/api/v1/accounts/{person('engineer').pk}/"
    assert not act_on(as_role("administrator"), f"{url}remove-second-factor/").json()["has_second_factor"]
    assert is_signed_in(sign_in("engineer")[0])
    assert "removed your second factor" in person("engineer").notices.get().text


def test_its_holder_removes_it_with_their_password(recovery, as_role, person):
    as_role("engineer").post("/me/second-factor/remove/", {"password": "wrong"})
    assert second_factor.of(person("engineer"))
    as_role("engineer").post("/me/second-factor/remove/", {"password": PASSWORD})
    assert not second_factor.of(person("engineer"))


def test_a_role_that_must_have_one_can_do_nothing_else_first(recovery, as_role, settings):
    settings.SECOND_FACTOR_ROLES = ["safety", "engineer"]
    safety = as_role("safety")
    assert safety.get("/hazards/", follow=True).redirect_chain == [("/me/second-factor/", 302)]
    assert not is_signed_in(safety)
    assert is_signed_in(as_role("engineer")) and is_signed_in(as_role("manager"))
