"""Evidence must go stale even when the change and the check overlap."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from hazards.log.reporting import log_hazard
from records.evidence.snapshots import Result, Snapshot
from records.history.acts import acting, as_dry_run
from records.models import Seal
from tests.assets import make
from tests.hazards.make import LENGTH, resize

pytestmark = pytest.mark.django_db(transaction=True)


def elsewhere(function):
    def run():
        try:
            return function()
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        return pool.submit(run).result(timeout=30)


def keep(block, reading=None):
    with acting(None):
        return (reading or Snapshot(LENGTH.name)).keep([Result(True, "Long enough", [block])])[0]


def test_evidence_with_no_overlap_stays_current():
    block, other = make.block("A"), make.block("B")
    reading = Snapshot(LENGTH.name)
    elsewhere(lambda: resize(other, 100))
    assert keep(block, reading).current
    assert list(Seal.objects.order_by("position").values_list("position", flat=True)) == [
        *range(1, Seal.objects.count() + 1)
    ]


def test_a_change_committed_during_the_check_makes_it_stale():
    block = make.block()
    reading = Snapshot(LENGTH.name)
    elsewhere(lambda: resize(block, 100))
    assert not keep(block, reading).current


def test_a_change_that_commits_after_the_check_makes_it_stale():
    block = make.block()
    with acting(None):
        resize(block, 100)
        evidence = elsewhere(lambda: keep(block))
    assert not evidence.current


def test_reports_made_at_once_get_different_codes_and_do_not_wait():
    def report():
        with acting(None):
            return log_hazard(line, title="Loose bond").code

    line = make.line()
    with as_dry_run():
        assert (report(), elsewhere(report)) == ("H-001", "H-002")
    assert (report(), report()) == ("H-001", "H-003")
