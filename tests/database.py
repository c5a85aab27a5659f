"""An embedded PostgreSQL for each test process, started when a test first needs it.

Loading records takes longer than most tests do, so a test that asks for `builtin` or `demo_database` runs in
a database that holds them already. After a test that commits, its database is copied again.
"""

import shutil

import pytest
from django.conf import settings
from django.db import connection, connections
from django.test import TransactionTestCase

from railcase import celery, folders, postgres  # noqa: F401

OPTIONS = ["fsync=off", "synchronous_commit=off", "full_page_writes=off"]


def copy_database(source, target):
    connections.close_all()
    with postgres.connect(settings.RAILCASE_HOME) as server:
        server.execute(f"DROP DATABASE IF EXISTS {target} WITH (FORCE)")
        server.execute(f"CREATE DATABASE {target} TEMPLATE {source}")


def use_database(name):
    if connection.settings_dict["NAME"] != name:
        connections.close_all()
        connection.settings_dict["NAME"] = name


def renew_database(_test):
    name = connection.settings_dict["NAME"]
    copy_database(f"{name}_template", name)


def make_database(name, source, fill):
    wanted = connection.settings_dict["NAME"]
    copy_database(source, name)
    use_database(name)
    fill()
    copy_database(name, f"{name}_template")
    use_database(wanted)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    use_database(next((name for name in ("demo_database", "builtin") if name in item.fixturenames), "test"))


@pytest.fixture(scope="session")
def django_db_setup(django_db_blocker):
    from railcase import schema
    from records import builtin

    folders.prepare(settings.RAILCASE_HOME)
    with postgres.running(settings.RAILCASE_HOME, OPTIONS), pytest.MonkeyPatch.context() as patch:
        with django_db_blocker.unblock():
            make_database("test", "template0", schema.migrate)
            make_database("builtin", "test_template", builtin.load)
        # Tests that commit cannot be cleaned up by TRUNCATE, which the triggers refuse.
        patch.setattr(TransactionTestCase, "_fixture_teardown", renew_database)
        yield
        connections.close_all()


@pytest.fixture(scope="session")
def demo_database(django_db_setup, django_db_blocker):
    """The demo's records. Its accounts have the tests' password."""
    from railcase import demo
    from records.models import User
    from tests.conftest import PASSWORD

    def fill():
        demo.load()
        for user in User.objects.all():
            user.set_password(PASSWORD)
            user.save()
        connection.cursor().execute("ANALYZE")

    with django_db_blocker.unblock():
        make_database("demo_database", "builtin_template", fill)


def pytest_unconfigure():
    shutil.rmtree(settings.RAILCASE_HOME, ignore_errors=True)
