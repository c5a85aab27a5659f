import pytest
from django.utils import timezone

from assets import bulletins
from assets.models import Bulletin
from assets.replacing import replace
from records.errors import Refused
from records.history.acts import acting
from tests.assets import make


@pytest.fixture
def bulletin(db):
    for code, maker, model, removed in (
        ("Holds", "Acme", "TX-10", None),
        ("Held", "Acme", "tx-10", "2024-01-01"),
        ("No model", "Acme", "", None),
        ("Other model", "Acme", "TX-11", None),
        ("Other maker", "Other", "TX-10", None),
    ):
        make.installation(
            make.circuit(code), "tx_module", unit=make.unit("module", maker, model=model), removed=removed
        )
    return Bulletin.objects.create(code="B1", title="Chokes", manufacturer=make.manufacturer(), model="TX-10")


def statuses(bulletin):
    return {concern.circuit: concern.status for concern in bulletins.concerns(bulletin)}


def test_it_lists_what_holds_held_or_might_hold_the_unit(bulletin):
    assert statuses(bulletin) == {"Holds": "open", "Held": "removed", "No model": "unconfirmed"}


def test_work_is_done_until_another_such_unit_goes_in(bulletin):
    circuit = make.line().assets.get(code="Holds")
    with acting(None) as act:
        bulletins.complete(act, bulletin, [circuit])
        assert statuses(bulletin)["Holds"] == "done"
        replace(act, circuit, "tx_module", make.unit("module", model="TX-10"), timezone.now())
    assert statuses(bulletin)["Holds"] == "open"


def test_a_recall_cannot_be_ticked_off(bulletin):
    bulletin.recall = True
    with pytest.raises(Refused, match="unit is out"), acting(None) as act:
        bulletins.complete(act, bulletin, [make.line().assets.get(code="Holds")])


def test_an_edit_calls_for_a_new_acknowledgement(bulletin, person):
    with acting(person("maintainer")) as act:
        bulletins.acknowledge(act, bulletin)
    assert [bool(at) for _, at in bulletins.readers(bulletin)] == [True]
    bulletin.instructions = "Both leads"
    bulletin.save()
    assert bulletins.readers(bulletin) == [(person("maintainer"), None)]
