import pytest

from knowledge.library import explaining
from records.history.acts import acting
from tests.assets import make
from tests.knowledge.test_exposure import leads
from tests.maintenance import make as tested
from work.models import Symptom, WorkOrder
from work.orders.opening import report_trouble

pytestmark = pytest.mark.usefixtures("builtin")


def behind(asset):
    return {mode.code for mode in explaining.of_asset(asset)}


def test_a_failed_test_is_explained_by_what_failed(as_role):
    missed, drifted, sound = make.circuits("A", "B", "C")
    for circuit, readings in ((missed, {"shunt_mid": "fail"}), (drifted, {"receiver_v": 1}), (sound, {})):
        tested.adjustment(circuit, "2026-01-05", receiver_v=2)
        tested.quarterly(circuit, "2026-02-05", **{"receiver_v": 2} | readings)
    assert [behind(each) for each in (missed, drifted, sound)] == [{"loss-of-shunt"}, {"bond-decay"}, set()]
    assert "TC-QUARTERLY failed" in leads("loss-of-shunt")[0]["A"]
    assert "TC-QUARTERLY failed" in leads("never-reporting-block")[0]["A"]
    page = as_role("maintainer").get(f"/failure-modes/behind/?asset=%23{missed.pk}").text
    assert "Loss of shunt (LOS)" in page


def test_reported_trouble_is_a_lead_and_its_order_links_to_the_modes(person, as_role):
    circuit, _ = make.circuits("A", "B")
    with acting(person("maintainer")) as act:
        report_trouble(act, circuit, Symptom.objects.get(code="bobbing"))
    order = WorkOrder.objects.get()
    assert behind(circuit) == {"always-reporting-block", "loss-of-shunt"}
    assert f"work order {order.code} is open" in leads("loss-of-shunt")[0]["A"]
    assert list(leads("always-reporting-block")[0]) == ["A"]
    assert "Always reporting block (ARB)" in as_role("maintainer").get(order.get_absolute_url()).text
