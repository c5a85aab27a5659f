"""The demo's accounts follow the rules for any account."""

from datetime import timedelta

import time_machine
from django.utils import timezone

from railcase import demo
from records.models import User
from tests.assets import make


def test_the_auditors_access_has_an_end_and_a_later_start_renews_it(db):
    def ends():
        demo.load()
        return dict(User.objects.exclude(expires_at=None).values_list("username", "expires_at"))

    make.line("DEMO", origin="invented")
    now = timezone.now()
    with time_machine.travel(now, tick=False) as time:
        assert ends() == {"auditor": now + timedelta(90)}
        time.shift(timedelta(1))
        assert ends() == {"auditor": now + timedelta(90)}
        time.shift(timedelta(99))
        assert ends() == {"auditor": now + timedelta(190)}
