"""An embedded PostgreSQL for each test process, started when a test first needs it.

Loading what ships with Railcase takes longer than most tests do, so a test that asks for `builtin` runs in
a second database, which holds it already. After a test that commits, its database is copied again.
"""

import hashlib
import shutil
import subprocess
from pathlib import Path

import pytest
from django.conf import settings
from django.core.management import call_command
from django.db import connection, connections
from django.test import TransactionTestCase

from railcase import celery, folders, postgres  # noqa: F401

ROOT = Path(__file__).parents[1]
SCHEMA_FILES = ["*/migrations/*.py", "*/*.sql", "records/history/*.sql", "requirements.txt"]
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


def schema_key():
    from records.history import triggers

    files = sorted(path for pattern in SCHEMA_FILES for path in ROOT.glob(pattern))
    return hashlib.sha256(b"".join(map(Path.read_bytes, files)) + triggers.fingerprint().encode()).hexdigest()


def copy_migrated_cluster(cache):
    """Migrating takes longer than most test files, so pytest's cache keeps the result for each schema."""
    home, kept = settings.RAILCASE_HOME, cache / schema_key()[:16]
    with postgres.exclusively(kept.with_suffix(".lock")):
        if kept.exists():
            subprocess.run(["cp", "-a", kept, home / "postgres"], check=True)
            return
        with postgres.running(home, OPTIONS):
            copy_database("template0", "test_template")
            use_database("test_template")
            call_command("migrate", verbosity=0, skip_checks=True)
            copy_database("test_template", "test")
        shutil.rmtree(draft := kept.with_suffix(".new"), ignore_errors=True)
        subprocess.run(["cp", "-a", home / "postgres", draft], check=True)
        draft.rename(kept)


def add_builtin_database():
    from records import builtin

    copy_database("test_template", "builtin")
    use_database("builtin")
    builtin.load()
    copy_database("builtin", "builtin_template")


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    use_database("builtin" if "builtin" in item.fixturenames else "test")


@pytest.fixture(scope="session")
def django_db_setup(request, django_db_blocker, tmp_path_factory):
    cache = getattr(request.config, "cache", None)
    wanted = connection.settings_dict["NAME"]
    folders.prepare(settings.RAILCASE_HOME)
    with django_db_blocker.unblock():
        copy_migrated_cluster(cache.mkdir("databases") if cache else tmp_path_factory.mktemp("databases"))
    with postgres.running(settings.RAILCASE_HOME, OPTIONS), pytest.MonkeyPatch.context() as patch:
        with django_db_blocker.unblock():
            add_builtin_database()
        use_database(wanted)
        # Tests that commit cannot be cleaned up by TRUNCATE, which the triggers refuse.
        patch.setattr(TransactionTestCase, "_fixture_teardown", renew_database)
        yield
        connections.close_all()


def pytest_unconfigure():
    shutil.rmtree(settings.RAILCASE_HOME, ignore_errors=True)
