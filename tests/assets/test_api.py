import pytest

from assets.models import Bulletin, Setting, Specification
from assets.settings import change_setting
from records.history.acts import acting
from tests.assets import make

pytestmark = pytest.mark.django_db


def test_the_map_gives_circuits_in_running_order_with_their_status(as_role):
    _, middle, _ = make.circuits("C", "A", "B")
    with acting(None) as act:
        change_setting(act, middle, "in_service", "no", make.at("2025-01-01"), "")
    url, client = f"/api/v1/lines/{middle.line_id}/map/?colour=service", as_role("auditor")
    stops = [(stop["code"], stop["status"]) for stop in client.get(url).json()]
    assert stops == [("C", "in_service"), ("A", "out_of_service"), ("B", "in_service")]
    assert client.get(f"{url}&as_of=2024-12-31").json()[1]["status"] == "in_service"
    assert [client.get(f"{url}{slip}").status_code for slip in ("s", "&track=9")] == [400, 400]


def test_a_setting_is_given_against_its_specified_value(as_role):
    circuit = make.circuit()
    Specification.objects.create(asset=circuit, name="delay_s", value=8)
    url, client = f"/api/v1/assets/{circuit.pk}/settings/", as_role("auditor")
    assert client.get(url).json() == [{"name": "delay_s", "value": None, "specified": 8, "status": "unknown"}]
    with acting(None) as act:
        change_setting(act, circuit, "delay_s", "20", make.at("2025-01-01"), "")
    assert client.get(url).json() == [
        {"name": "delay_s", "value": "20", "specified": 8, "status": "extended"}
    ]


def test_a_bulletin_gives_its_circuits_and_readers(as_role):
    make.installation(make.circuit("A"), "tx_module", unit=make.unit("module", "Acme"))
    bulletin = Bulletin.objects.create(code="B1", title="Chokes", manufacturer=make.manufacturer())
    found = as_role("maintainer").get(f"/api/v1/bulletins/{bulletin.pk}/progress/").json()
    assert [(each["code"], each["status"]) for each in found["circuits"]] == [("A", "open")]
    assert [(each["name"], each["acknowledged_at"]) for each in found["readers"]] == [("maintainer", None)]


def test_a_setting_is_added_unless_it_overlaps_another(as_role):
    body = {"asset": make.circuit().pk, "name": "delay_s", "value": "8", "start": "2025-01-01"}
    first, second = (as_role("engineer").post("/api/v1/settings/", body, "application/json") for _ in "12")
    assert (first.status_code, second.status_code, Setting.objects.count()) == (201, 400, 1)


def test_an_installation_can_be_corrected(as_role):
    url = f"/api/v1/installations/{make.installation(make.circuit(), 'tx_module').pk}/"
    body = {"installed": "2020-01-01", "why": "From the log book", "version": 1}
    assert (
        as_role("engineer").patch(url, body, "application/json").json()["installed"].startswith("2020-01-01")
    )
