"""An embedded PostgreSQL for each test process, started when a test first needs it."""

import shutil

import pytest
from django.conf import settings
from django.core.management import call_command
from django.db import connections
from django.test import TransactionTestCase

from railcase import celery, folders, postgres  # noqa: F401


def copy_database(source, target):
    connections.close_all()
    with postgres.connect(settings.RAILCASE_HOME) as server:
        server.execute(f"DROP DATABASE IF EXISTS {target} WITH (FORCE)")
        server.execute(f"CREATE DATABASE {target} TEMPLATE {source}")


@pytest.fixture(scope="session")
def django_db_setup(django_db_blocker):
    folders.prepare(settings.RAILCASE_HOME)
    with postgres.running(settings.RAILCASE_HOME, ["fsync=off"]), pytest.MonkeyPatch.context() as patch:
        with django_db_blocker.unblock():
            copy_database("template0", "test")
            call_command("migrate", verbosity=0, skip_checks=True)
            copy_database("test", "empty")
        # Tests that commit cannot be cleaned up by TRUNCATE, which the triggers refuse.
        patch.setattr(TransactionTestCase, "_fixture_teardown", lambda self: copy_database("empty", "test"))
        yield
        connections.close_all()


def pytest_unconfigure():
    shutil.rmtree(settings.RAILCASE_HOME, ignore_errors=True)
