"""The demo's accounts follow the rules for any account."""

from datetime import timedelta
from io import StringIO

import pytest
import time_machine
from django.core.management import call_command
from django.utils import timezone

from railcase import database, demo, folders
from records.errors import Refused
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


def test_the_demo_starts_again_under_another_code_only_in_its_own_folder(db, settings, tmp_path, monkeypatch):
    monkeypatch.setattr(database, "embedded", lambda: True)
    settings.RAILCASE_HOME = tmp_path
    make.line("RENAMED", origin="invented")
    with pytest.raises(Refused, match="holds real data"):
        demo.load()
    (tmp_path / folders.DEMO_MARK).touch()
    call_command("demo", load_only=True, stdout=(logins := StringIO()), stderr=StringIO())
    assert "manager" in logins.getvalue()
    (tmp_path / folders.REAL_MARK).touch()
    with pytest.raises(Refused, match="holds real data"):
        demo.load()
