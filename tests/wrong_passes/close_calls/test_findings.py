from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from assets.conditions import condition_of
from assets.models import Modification, Observation
from hazards.clearances.deciding import confirm, reject
from hazards.findings import dismiss
from hazards.models import Finding, with_status
from hazards.models.clearances import Clearance, made_by_then
from records import clock
from records.errors import Forbidden, Refused
from records.history.acts import acting
from records.history.signing import sign
from tests.assets import make
from tests.hazards.make import LENGTH, signed
from tests.hazards.test_clearances import change, tell
from tests.maintenance import make as tests

pytestmark = pytest.mark.django_db
START = timezone.now() - timedelta(days=50)


def on(day):
    return time_machine.travel(START + timedelta(day))


def of_the_check():
    return with_status().filter(rule=LENGTH.name)


def noted(user):
    with acting(user, "Noted"):
        return Observation.objects.create(asset=make.circuit(), title="Seen")


def test_a_past_dismissal_covers_one_finding_and_the_evidence_that_it_saw(person):
    one, other = make.block("ONE"), make.block("OTHER")
    with on(0):
        tell(one, False)
        tell(other, False)
        signed(person("safety"), sign, Finding.objects.get(rule=LENGTH.name, subject="OTHER"), "Seen")
    with on(2):
        signed(person("safety"), dismiss, Finding.objects.get(rule=LENGTH.name, subject="ONE"))
    with on(4):
        tell(one, None)
    for day, status in ((1, "open"), (3, "dismissed"), (5, "open")):
        with clock.as_of(START + timedelta(day)):
            assert dict(of_the_check().values_list("subject", "status")) == {"ONE": status, "OTHER": "open"}


@pytest.mark.parametrize("decide", [confirm, reject])
def test_a_decision_counts_from_its_day(person, decide):
    with on(0):
        tell(block := make.block(), False)
    with on(2):
        tell(block, True, expires_at=START + timedelta(6))
    with on(4):
        signed(person("safety"), decide, Clearance.objects.get())
    decided = ("closed", True, ["confirmed"]) if decide is confirm else ("open", False, ["rejected"])
    for day, expected in ((1, ("open", False, [])), (3, ("closed", False, ["waiting"])), (5, decided)):
        with clock.as_of(START + timedelta(day)):
            status, confirmed = of_the_check().values_list("status", "confirmed").get()
            assert (status, confirmed, [each.status_then for each in made_by_then()]) == expected
    with clock.as_of(START + timedelta(7)):
        assert of_the_check().get().status == "open"


def test_whoever_added_what_a_pass_reads_can_neither_confirm_nor_dismiss_it(person):
    tell(block := make.block(), False)
    tell(block, True, inputs=[noted(person("safety"))])
    with pytest.raises(Refused, match="Only an open"):
        signed(person("safety", "second"), dismiss, Finding.objects.get())
    with pytest.raises(Forbidden):
        signed(person("safety"), confirm, Clearance.objects.get())
    signed(person("manager"), reject, Clearance.objects.get())
    with pytest.raises(Forbidden):
        signed(person("safety"), dismiss, Finding.objects.get())


def test_an_earlier_signed_change_does_not_answer_for_a_later_pass(person):
    tell(block := make.block(), False)
    with acting(person("safety"), "Approved", signed=True) as act:
        type(block).objects.update(length_ft=550)
        sign(act, block, "Approved", authors={person("engineer").pk})
    tell(block, False)
    tell(block, True)
    assert of_the_check().get().confirmed is False


def test_an_old_signed_test_does_not_answer_for_an_edit(builtin, person):
    circuit = make.circuit()
    tests.signed(person("maintainer"), circuit, "TC-ADJUST", timezone.now() - timedelta(days=3), **tests.GOOD)
    rewired = Modification.objects.create(
        asset=circuit, title="Rewired", made_at=timezone.now() - timedelta(days=1)
    )
    change(rewired, person("engineer"), made_at=START)
    assert (tests.row(circuit).status, condition_of(circuit).level) == ("ok", "attention")
