from datetime import date, timedelta

import pytest
from django.db import IntegrityError, transaction

from assets import mix
from assets.changes import changes, out_of_service
from assets.models import Installation, Link
from assets.replacing import redate, replace, unit_for, withdraw
from assets.settings import change_setting
from records import clock
from records.errors import Forbidden, Refused
from records.history.acts import acting
from tests.assets import make

pytestmark = pytest.mark.django_db
MAY = date(2024, 5, 1)


@pytest.fixture
def pair():
    """Neighbours A and B with a bond between them."""
    one, other = make.circuits("A", "B")
    bond = make.unit(serial="1")
    make.installation(one, "rx_bond", unit=bond)
    make.installation(other, "tx_bond", unit=bond)
    return one, other, bond


def swap(circuit, when=MAY, slot="rx_bond", user=None, **options):
    with acting(user) as act:
        return replace(
            act, circuit, slot, unit_for(slot, make.manufacturer("Other"), "", ""), when, **options
        )


def test_an_empty_slot_leaves_the_mix_unknown_until_a_mix_is_seen():
    circuit = make.circuit()
    assert mix.configuration(circuit).mixed is None
    make.installation(circuit, "tx_bond")
    assert mix.configuration(circuit).mixed is None
    make.installation(circuit, "rx_bond", "Other")
    assert mix.configuration(circuit).mixed is True


def test_a_unit_of_unknown_make_is_not_single_make():
    circuit = make.circuit()
    for slot in ("tx_bond", "rx_bond", "tx_module"):
        make.installation(circuit, slot)
    make.installation(circuit, "rx_module", None)
    assert mix.configuration(circuit).mixed is None


def test_the_database_refuses_two_units_in_one_slot():
    circuit = make.circuit()
    make.installation(circuit, removed="2024-05-01")
    with pytest.raises(IntegrityError, match="one_per_slot"), transaction.atomic():
        make.installation(circuit, installed="2024-04-30T23:59")
    make.installation(circuit, installed="2024-05-01")


@pytest.mark.parametrize(
    ("kind", "slot", "neighbours"), [("bond", "tx_bond", False), ("module", "tx_module", True)]
)
def test_the_database_refuses_one_unit_in_two_places(kind, slot, neighbours):
    one, other = make.circuits("A", "B") if neighbours else (make.circuit("A"), make.circuit("B"))
    unit = make.unit(kind)
    make.installation(one, slot, unit=unit, removed="2024-05-01")
    with pytest.raises(IntegrityError, match="is in A"), transaction.atomic():
        Installation.objects.bulk_create([Installation(circuit=other, slot=slot, unit=unit)])
    moved = make.installation(other, slot, unit=unit, installed="2024-05-01")
    with pytest.raises(IntegrityError, match="is in A"), transaction.atomic():
        Installation.objects.filter(pk=moved.pk).update(installed=None)


def test_a_shared_bond_serves_no_third_circuit_and_no_second_slot(pair):
    one, other, bond = pair
    third = make.circuit("C")
    make.link(other, third)
    for circuit in (third, one):
        with pytest.raises(IntegrityError, match="Only neighbouring"), transaction.atomic():
            make.installation(circuit, "tx_bond", unit=bond)


def test_a_module_does_not_fit_a_bond_slot():
    with pytest.raises(IntegrityError, match="does not fit"):
        make.installation(make.circuit(), "tx_bond", unit=make.unit("module"))


def test_replacing_a_shared_bond_touches_both_circuits(pair):
    one, other, bond = pair
    store = make.location()
    assert swap(one, store=store) == [one, other]
    assert changes([one, other]) == {
        one.pk: [(make.at(MAY), "bond", "rx_bond")],
        other.pk: [(make.at(MAY), "bond", "tx_bond")],
    }
    assert list(store.units.all()) == [bond]


def test_a_replacement_can_name_a_neighbour_that_was_not_known_to_share():
    one, other = make.circuits("A", "B")
    make.equip(one), make.equip(other)
    swap(one, shared_with=(other, "tx_bond"))
    assert mix.configuration(other).makers["tx_bond"] == "Other"


def test_a_shared_bond_can_be_taken_out_after_its_link_is_gone(pair):
    Link.objects.update(retired=True)
    with acting(None) as act:
        replace(act, pair[0], "rx_bond", None, MAY)
    assert not Installation.objects.filter(removed=None)


def test_a_replacement_is_refused_in_the_future_before_a_later_one_and_to_an_auditor(pair, person):
    swap(pair[0])
    with pytest.raises(Refused, match="future"):
        swap(pair[0], clock.today() + timedelta(days=2))
    with pytest.raises(Refused, match="change on record"):
        swap(pair[0], date(2024, 4, 1))
    with pytest.raises(Forbidden):
        swap(pair[0], date(2024, 6, 1), user=person("auditor"))
    assert Installation.objects.count() == 4


def test_a_scrapped_unit_cannot_go_back(pair):
    swap(pair[0], scrap=True)
    pair[2].refresh_from_db()
    with pytest.raises(Refused, match="scrapped"), acting(None) as act:
        replace(act, pair[0], "rx_bond", pair[2], date(2024, 6, 1))


def test_withdrawing_a_replacement_puts_the_old_bond_back_in_both(pair):
    swap(pair[0], scrap=True)
    with acting(None) as act:
        withdraw(act, Installation.objects.last())
    assert (
        list(Installation.objects.values_list("unit", "removed", "unit__scrapped_at"))
        == [(pair[2].pk, None, None)] * 2
    )
    assert Installation.everything.count() == 4


@pytest.mark.parametrize("day", [date(2024, 4, 1), date(2024, 6, 1)])
def test_correcting_the_date_moves_all_four_edges(pair, day):
    swap(pair[0])
    with acting(None) as act:
        redate(act, Installation.objects.last(), day)
    assert [change.at for listed in changes(pair[:2]).values() for change in listed] == [make.at(day)] * 2


def test_changing_a_setting_ends_the_old_value():
    circuit = make.circuit()
    make.setting(circuit, "power_pct", 30)
    with acting(None) as act:
        change_setting(act, circuit, "power_pct", "55.0", MAY)
    assert list(circuit.settings.values_list("value", "end")) == [("30", make.at(MAY)), ("55", None)]
    assert changes([circuit])[circuit.pk] == [(make.at(MAY), "setting", "power_pct")]


@pytest.mark.parametrize(
    ("name", "value"), [("power_pct", "130"), ("delay_s", "nan"), ("delay_s", "-1"), ("in_service", "maybe")]
)
def test_an_absurd_setting_is_refused(name, value):
    with pytest.raises(Refused, match=name), acting(None) as act:
        change_setting(act, make.circuit(), name, value, MAY)


def test_an_outage_or_a_value_that_runs_on_is_no_change():
    circuit = make.circuit()
    make.setting(circuit, "power_pct", 30, end=MAY)
    make.setting(circuit, "power_pct", 30, start=MAY)
    make.setting(circuit, "in_service", "no", start=MAY)
    assert changes([circuit]) == {}
    assert out_of_service([circuit]) == {circuit.pk: [(make.at(MAY), None)]}
