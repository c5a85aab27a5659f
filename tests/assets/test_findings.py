from datetime import date, timedelta

import pytest
import time_machine
from django.utils import timezone

from assets.compatibility import approve_assessment, withdraw_assessment
from assets.manufacturers import merge
from assets.models import Assessment, Specification
from assets.replacing import replace
from assets.settings import change_setting
from assets.timers import approve_specification
from hazards.models import Finding
from hazards.rules.equipment import recheck_arrived
from records.errors import Forbidden
from records.history.acts import acting
from tests.assets import make

pytestmark = pytest.mark.django_db


def status(rule):
    return Finding.objects.get(rule=rule).current_status()


def fit(circuit, maker, month, slot="tx_bond"):
    with acting(None) as act:
        replace(act, circuit, slot, maker and make.unit(slot[3:], maker), date(2024, month, 1))


@pytest.fixture
def mixed():
    with acting(None):
        circuit = make.circuit()
        make.equip(circuit)
    assert not Finding.objects.exists()
    fit(circuit, "Other", 1)
    return circuit


@pytest.fixture
def assessment(mixed, person):
    with acting(person("engineer")):
        made = Assessment.objects.create(
            line=mixed.line,
            title="Bench tests",
            basis="Tested",
            expires_at=timezone.now() + timedelta(days=9),
        )
        made.bond_makers.set([make.manufacturer("Acme"), make.manufacturer("Other")])
        made.module_makers.set([make.manufacturer("Acme")])
    return made


def signed(user, rule, record):
    with acting(user, "Checked", signed=True) as act:
        rule(act, record)


def test_a_mix_is_a_finding_until_the_circuit_is_single_make_again(mixed):
    assert status("mixed") == "open"
    fit(mixed, None, 2)
    assert status("mixed") == "open"
    fit(mixed, "Acme", 3)
    assert status("mixed") == "closed"
    fit(mixed, "Other", 4)
    assert status("mixed") == "open"


def test_only_a_second_person_can_approve_an_assessment(assessment, person):
    with pytest.raises(Forbidden):
        signed(person("engineer"), approve_assessment, assessment)
    assert status("mixed") == "open"
    signed(person("safety"), approve_assessment, assessment)
    assert status("mixed") == "closed"


def test_an_assessment_covers_only_its_own_combination(mixed, assessment, person):
    signed(person("safety"), approve_assessment, assessment)
    fit(mixed, "Other", 2, "tx_module")
    assert status("mixed") == "open"


def test_the_finding_reopens_when_its_assessment_expires_or_is_withdrawn(assessment, person):
    signed(person("safety"), approve_assessment, assessment)
    with time_machine.travel(timezone.now() + timedelta(days=10)):
        assert status("mixed") == "open"
    assert status("mixed") == "closed"
    signed(person("engineer"), withdraw_assessment, assessment)
    assert status("mixed") == "open"


def test_merging_two_names_of_one_maker_ends_the_mix(mixed, person):
    with acting(person("safety")) as act:
        merge(act, make.manufacturer("Other"), make.manufacturer("Acme"))
    assert status("mixed") == "closed"


def set_timer(fleet, value, month):
    with acting(None) as act:
        change_setting(act, fleet, "recognition_s", value, date(2024, month, 1))


def specify(fleet, value, user=None):
    with acting(user):
        return Specification.objects.create(asset=fleet, name="recognition_s", value=value)


def test_a_timer_is_a_finding_only_while_longer_than_specified():
    fleet = make.fleet()
    specify(fleet, 3.2)
    set_timer(fleet, "3.2", 1)
    assert not Finding.objects.exists()
    set_timer(fleet, "7.5", 2)
    assert Finding.objects.get().evidence.summary == "recognition_s is set to 7.5 s, against 3.2 s specified."
    assert status("timer_extension") == "open"
    set_timer(fleet, "3", 3)
    assert status("timer_extension") == "closed"
    with acting(None):
        fleet.settings.update(retired=True)
    assert status("timer_extension") == "open"


def test_a_looser_specification_counts_only_once_a_second_person_approves(person):
    fleet = make.fleet()
    specify(fleet, 3.2)
    set_timer(fleet, "7.5", 1)
    looser = specify(fleet, 8, person("engineer"))
    with pytest.raises(Forbidden):
        signed(person("engineer"), approve_specification, looser)
    assert status("timer_extension") == "open"
    signed(person("safety"), approve_specification, looser)
    assert status("timer_extension") == "closed"
    specify(fleet, 7)
    assert status("timer_extension") == "open"


def test_a_timer_dated_ahead_becomes_a_finding_when_its_day_comes():
    fleet = make.fleet()
    make.setting(fleet, "recognition_s", 7.5, start=timezone.now() + timedelta(days=1))
    specify(fleet, 3.2)
    assert not Finding.objects.exists()
    with time_machine.travel(timezone.now() + timedelta(days=2)), acting(None) as act:
        recheck_arrived(act)
    assert status("timer_extension") == "open"
