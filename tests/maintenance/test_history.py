"""An agency's old records count, and say what they are."""

from datetime import date

import pytest
import time_machine

from maintenance.baselines import adopt
from maintenance.judging.catalog import Catalog
from maintenance.judging.series import judgements_of
from maintenance.models import PeriodicTest
from records.errors import Refused
from records.history.acts import acting
from tests.assets import make
from tests.maintenance.make import GOOD, adjustment, finding, judgement, performed, quarterly, row, signed


@pytest.fixture(autouse=True)
def _in_spring():
    with time_machine.travel("2025-04-20 12:00 +0000"):
        yield


def adopted(circuit):
    with acting(None, "Adopt") as act:
        return adopt(act, [circuit])


def test_a_legacy_pass_starts_the_clock_and_is_labeled(circuit):
    test = performed(circuit, "TC-QUARTERLY", "2025-03-01", stated="pass")
    assert (row(circuit).status, row(circuit).due) == ("ok", date(2025, 6, 1))
    assert "legacy pass" in row(circuit).reason
    assert judgement(test).reason.startswith("Legacy pass")
    make.installation(circuit, installed="2025-04-01")
    assert row(circuit).status == "retest_required"


def test_a_legacy_failure_stands_until_an_adjustment(circuit):
    performed(circuit, "TC-QUARTERLY", "2025-03-01", stated="fail")
    performed(circuit, "TC-QUARTERLY", "2025-03-02", stated="pass")
    assert row(circuit).status == "failed"
    performed(circuit, "TC-ADJUST", "2025-03-03", stated="pass")
    assert row(circuit).status == "ok"


def test_the_earliest_good_reading_is_the_baseline_until_the_next_adjustment(circuit):
    performed(circuit, "TC-QUARTERLY", "2024-06-01", stated="pass")
    quarterly(circuit, "2024-09-01", shunt_mid="")
    first, later = quarterly(circuit, "2024-12-01"), quarterly(circuit, "2025-03-01", receiver_v="4.3")
    assert (adopted(circuit), adopted(circuit)) == ([first], [])
    assert (row(circuit).status, "adopted from the reading of 2024-12-01" in row(circuit).reason) == (
        "ok",
        True,
    )
    assert judgements_of([later], Catalog())[later][0] == judgement(later)
    assert judgement(quarterly(circuit, "2025-03-05", receiver_v="4.5")).verdict == "fail"
    adjustment(circuit, "2025-03-06")
    assert "adopted" not in row(circuit).reason


def test_nothing_is_adopted_after_a_full_adjustment(circuit):
    adjustment(circuit, "2024-12-01")
    quarterly(circuit, "2025-03-01")
    assert adopted(circuit) == []


def test_neither_clears_a_signed_failure(circuit, person):
    signed(person("maintainer"), circuit, "TC-QUARTERLY", "2025-03-01", **GOOD | {"shunt_mid": "fail"})
    performed(circuit, "TC-ADJUST", "2025-03-02", stated="pass", tester="A tester")
    reading = quarterly(circuit, "2025-03-03", tester="A tester")
    assert adopted(circuit) == [reading]
    assert (row(circuit).status, finding("test_failed", circuit)) == ("failed", "open")


def test_a_tick_on_an_old_form_does_not_clear_a_signed_failure_of_the_same_tick(builtin, person):
    switch = make.asset("switch")
    signed(person("maintainer"), switch, "236.382", "2025-04-01", result="fail")
    performed(switch, "236.382", "2025-04-02", result="pass", tester="A tester")
    assert "a legacy pass cannot clear" in row(switch, "236.382").reason


def test_only_a_transcribed_test_can_be_withdrawn(circuit, person):
    kept = signed(person("maintainer"), circuit, "TC-ADJUST", "2025-03-01", **GOOD)
    withdrawn = quarterly(circuit, "2025-04-01")
    with acting(None, "Withdraw"):
        PeriodicTest.objects.filter(pk=withdrawn.pk).update(retired=True)
    assert row(circuit).last_passed == date(2025, 3, 1)
    with pytest.raises(Refused), acting(None, "Withdraw"):
        PeriodicTest.objects.filter(pk=kept.pk).update(retired=True)
