"""No list, rate or indicator rests on a cure that nobody has confirmed."""

from datetime import timedelta

import pytest
from django.utils import timezone

from assets.conditions import condition_of
from assets.models import Asset
from compliance.indicators.counting import Scope
from compliance.indicators.of_hazards import _repairs
from hazards.clearances.deciding import confirm, reject
from hazards.models.clearances import Clearance, unconfirmed
from maintenance.due.held import UNPROVED
from maintenance.due.on_time import deadlines_of
from maintenance.due.statuses import STATUSES
from maintenance.models import DueIndex, PeriodicTest
from records.history.acts import acting
from tests.assets import make
from tests.hazards.make import confirm_all, judge, resize, signed
from tests.maintenance import make as tests
from work.protection import failed_circuits


def ago(days):
    return str(timezone.now().date() - timedelta(days))


@pytest.fixture
def circuit(builtin):
    return make.circuit()


def test_a_failure_stands_where_its_withdrawal_is_rejected(circuit, person):
    def listed():
        indexed = STATUSES[DueIndex.objects.get(asset=circuit, procedure="TC-QUARTERLY").rank]
        return indexed, tests.row(circuit).status, [each.test for each in failed_circuits()]

    tests.adjustment(circuit, ago(20))
    failure = tests.quarterly(circuit, ago(5), shunt_mid="fail")
    with acting(person("engineer"), "Entered by mistake"):
        PeriodicTest.objects.filter(pk=failure.pk).update(retired=True)
    signed(person("safety"), reject, Clearance.objects.get())
    assert listed() == ("failed", "failed", [failure])
    assert tests.row(circuit).next_test == "TC-ADJUST" and "was rejected" in tests.row(circuit).reason
    tests.signed(person("maintainer"), circuit, "TC-QUARTERLY", **tests.GOOD)
    assert listed()[:2] == ("failed", "failed") and condition_of(circuit).level != "ok"
    tests.signed(person("maintainer"), circuit, "TC-ADJUST", **tests.GOOD)
    assert listed() == ("ok", "ok", [])
    assert not unconfirmed().filter(kind=UNPROVED).exists()


def test_a_retired_circuits_missed_date_counts_until_that_is_confirmed(circuit, person, as_role):
    def missed():
        page = as_role("manager").get("/punctuality/", {"line": f"#{circuit.line_id}"})
        rates = [rate for _, own in page.context["report"].rates()[:1] for rate in own]
        counted = sum(rate.deadlines - rate.on_time for rate in rates)
        return counted, [each.asset for each in deadlines_of(Asset.everything.all()) if each.days_late]

    tests.adjustment(circuit, ago(120))
    assert missed() == (1, [circuit])
    with acting(person("engineer"), "Removed"):
        Asset.objects.filter(pk=circuit.pk).update(retired=True)
    assert missed() == (1, [circuit])
    signed(person("safety"), confirm, Clearance.objects.get())
    assert missed() == (0, [])


@pytest.mark.parametrize("confirmed", [False, True])
def test_a_cure_that_failed_again_was_a_repair_only_if_it_was_confirmed(db, confirmed):
    judge(block := make.block(length_ft=500))
    for length in (700, 500):
        resize(block, length)
        judge(block)
        if confirmed:
            confirm_all()
    assert len(_repairs(Scope([block.line], []))) == confirmed
