"""The forms that a maintainer fills in beside the track."""

import io
from datetime import timedelta

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from PIL import Image

from assets.models import Installation, Setting
from assets.service import out_of_service
from records.api.idempotency import clear_expired
from records.models import Attachment
from tests.assets import make


@pytest.fixture
def circuit(db):
    circuit = make.circuit("A")
    make.setting(circuit, "power_pct", 30)
    return circuit


@pytest.fixture
def change(circuit, as_role):
    client = as_role("maintainer")
    return lambda **values: client.post(f"/api/v1/circuits/{circuit.pk}/change-setting/", values)


def present():
    return dict(Setting.objects.filter(end=None).values_list("name", "value"))


@pytest.mark.parametrize(
    ("name", "value"),
    [("Power level", "55%"), ("power", "55 %"), ("POWER", "55 percent"), ("power_pct", "55")],
)
def test_the_power_level_is_one_setting_by_any_of_its_names(change, name, value):
    assert change(name=name, value=value).status_code == 200
    assert present() == {"power_pct": "55"}


@pytest.mark.parametrize("value", ["55 V", "5,5", "155%", "30%", ""])
def test_a_wrong_value_is_refused_in_plain_words(change, value):
    answer = change(name="Power level", value=value)
    assert answer.status_code == 400 and "power_pct" not in answer.text
    assert present() == {"power_pct": "30"}


def test_a_new_setting_takes_its_unit_from_its_value(change):
    change(name="Another setting", new_name="Frequency", value="2100 Hz")
    change(name="frequency", value="2320")
    assert present() == {"power_pct": "30", "frequency_hz": "2320"}


def test_out_of_service_is_a_choice(circuit, as_role):
    client, url = as_role("maintainer"), f"/circuits/{circuit.pk}/change-setting/"
    page = client.get(url).text
    assert "Power level: now 30%" in page and ">Out of service<" in page
    client.post(url, {"name": "Out of service"})
    assert circuit.pk in out_of_service([circuit])
    assert ">Back in service<" in client.get(url).text
    client.post(url, {"name": "Back in service"})
    assert not out_of_service([circuit])


def test_the_replacement_form_is_short_and_says_what_is_fitted(circuit, as_role):
    make.installation(circuit, unit=make.unit(model="B2", serial="77"))
    page = as_role("maintainer").get(f"/circuits/{circuit.pk}/replace/").text
    shown = page.partition('class="panel form"')[2].partition("<details")[0]
    assert "Transmitter bond: Acme B2, serial 77" in shown and "Receiver bond: nothing on record" in shown
    assert shown.count('class="field"') == 4


def test_a_phones_change_is_stored_once_even_weeks_later(circuit, as_role):
    body = {"slot": "tx_bond", "manufacturer": make.manufacturer().pk}
    url, key = f"/api/v1/circuits/{circuit.pk}/replace/", {"Idempotency-Key": "offline-1"}
    assert as_role("maintainer").post(url, body, headers=key).status_code == 200
    with time_machine.travel(timezone.now() + timedelta(30)):
        clear_expired()
        assert as_role("maintainer").post(url, body, headers=key).status_code == 200
    assert Installation.objects.count() == 1


def test_a_photo_has_an_upright_thumbnail_and_a_false_one_has_none(circuit, as_role, client):
    turned = Image.Exif()
    turned[0x0112] = 6
    Image.new("RGB", (1600, 800)).save(photo := io.BytesIO(), "JPEG", exif=turned)
    maintainer = as_role("maintainer")
    for name, content in ("bond.jpg", photo.getvalue()), ("page.png", b"<svg/>"):
        maintainer.post(f"/api/v1/circuits/{circuit.pk}/attach/", {"file": SimpleUploadedFile(name, content)})
    real, false = (f"/attachments/{each.pk}/thumbnail/" for each in Attachment.objects.all())
    assert Image.open(io.BytesIO(maintainer.get(real).content)).size == (160, 320)
    assert (maintainer.get(false).status_code, client.get(real).status_code) == (400, 302)
