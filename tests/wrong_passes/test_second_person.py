"""What a decision on a clearance does, and who is taken for a second person."""

from datetime import timedelta

import pytest
from django.utils import timezone

from assets.conditions import condition_of
from assets.models import Asset, Location
from compliance import recommendations
from compliance.models import System
from hazards.clearances.deciding import confirm, reject
from hazards.log.life_cycle import accept
from hazards.models.clearances import Clearance, unconfirmed
from records.errors import Forbidden
from records.history.acts import acting
from records.history.signing import signatures_of
from tests.assets import make
from tests.compliance.make import claim, own_requirement
from tests.hazards.make import judge, resize, signed
from tests.maintenance.make import adjustment, quarterly, row

pytestmark = pytest.mark.usefixtures("builtin")


def days(count):
    return timezone.now() + timedelta(count)


def retire(user, *records):
    with acting(user, "Gone"):
        for record in records:
            type(record).objects.filter(pk=record.pk).update(retired=True)


@pytest.fixture
def failed():
    adjustment(circuit := make.circuit("A", location=make.location()), days(-40))
    quarterly(circuit, days(-10), shunt_mid="fail")
    return circuit


def test_a_rejected_retirement_puts_the_asset_back_in_the_lists(failed, person):
    retire(person("engineer"), failed, make.asset("other", "SOUND"))
    retire(person("engineer"), failed.location)
    signed(person("safety"), reject, Clearance.objects.get())
    (listed,) = Asset.objects.all()
    assert (listed, condition_of(listed).level, row(listed).status) == (failed, "unsafe", "failed")
    assert Location.objects.exists()
    assert (Clearance.objects.get().status, unconfirmed().count()) == ("rejected", 0)


def test_an_asset_that_has_been_added_again_keeps_the_bad_news_instead(failed, person):
    retire(person("engineer"), failed)
    successor = make.circuit("A")
    with acting(person("safety"), "It is still there", signed=True) as act:
        reject(act, Clearance.objects.get())
    assert "A stays retired" in act.notes[0]
    assert (Asset.objects.get(), condition_of(successor).level) == (successor, "unsafe")


def test_a_rejected_retirement_of_an_overdue_control_makes_it_overdue_again(person):
    hazard = make.line().hazards.create(code="H-1", title="Lost train", severity="1", probability="B")
    control = hazard.controls.create(title="Rewire", precedence=2, due=days(-10).date())
    retire(person("engineer"), control)
    signed(person("safety"), reject, Clearance.objects.get())
    assert (hazard.controls.get().status, unconfirmed().count()) == ("overdue", 0)


def test_a_rejected_retirement_of_a_system_brings_back_its_gaps(person):
    made = claim(own_requirement(), says="not met")
    retire(person("engineer"), made.system)
    signed(person("safety"), reject, Clearance.objects.get())
    assert (System.objects.get(), unconfirmed().count()) == (made.system, 0)


@pytest.mark.parametrize("editor", [None, "engineer"])
def test_whoever_confirms_a_commands_change_is_not_its_second_person_too(person, editor):
    officer, finding = person("safety"), judge(block := make.block(length_ft=500))
    with acting(person("engineer"), "Logged"):
        hazard = block.line.hazards.create(code="H-1", title="Short", severity="4", probability="E")
        hazard.findings.add(finding)
        plan = block.line.recommendations.create(code="R-1", title="Lengthen it")
        plan.findings.add(finding)
    resize(block, 700, editor and person(editor))
    judge(block)
    signed(officer, confirm, clearance := Clearance.objects.get())
    assert ("did not make" in signatures_of(clearance).get().meaning) == (editor is None)
    for decide, *arguments in ((accept, hazard, days(30).date()), (recommendations.close, plan)):
        if editor is None:
            with pytest.raises(Forbidden, match="a command's change"):
                signed(officer, decide, *arguments)
        signed(officer if editor else person("safety", "second"), decide, *arguments)
    assert (hazard.status, recommendations.status_of(plan)) == ("accepted", "closed")
