"""Readies the process for each run of a test.

Loading the shipped procedures and catalogs takes longer than most tests do. So a test that asks for the
`builtin` fixture is given a second database, which has them already.
"""

import pytest
from django.db import connection

from hazards.occurrences import counting
from hazards.rules import conditions
from records import builtin
from records.django_internals import subqueries
from tests.database import copy_database

LOAD = builtin.load
_NEXT = pytest.StashKey()
_made = False


@pytest.fixture(scope="session", autouse=True)
def _shipped_database(request, django_db_setup, django_db_blocker):
    global _made
    with django_db_blocker.unblock():
        copy_database("empty", "shipped")
        _use("shipped")
        LOAD()
    _made = True
    pytest_runtest_setup(request.session.stash[_NEXT])


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    item.session.stash[_NEXT] = item
    # What was worked out under one mutant must not reach the next.
    for cached in (subqueries._compiled, counting._kept_for, conditions.paths_to_blocks):
        cached.cache_clear()
    wants_them = "builtin" in item.fixturenames
    builtin.load = _skip_once if wants_them else LOAD
    if _made:
        _use("shipped" if wants_them else "test")


def _skip_once():
    builtin.load = LOAD


def _use(name):
    if connection.settings_dict["NAME"] != name:
        connection.close()
        connection.settings_dict["NAME"] = name
