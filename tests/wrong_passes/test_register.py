"""A circuit is OK only on equipment that is on record, as it was when it was adjusted."""

from datetime import timedelta

import pytest
from django.utils import timezone

from assets.conditions import condition_of
from assets.models import Slot
from tests.assets import make
from tests.hazards.make import edit, load
from tests.maintenance.make import adjustment, row


@pytest.fixture
def adjusted(builtin):
    adjustment(circuit := make.circuit("A", carrier_hz=2100), timezone.now() - timedelta(5))
    return circuit


def test_a_circuit_is_unknown_until_each_slot_is_on_record(adjusted):
    for slot in Slot.values:
        assert condition_of(adjusted).level == "unknown"
        make.installation(adjusted, slot)
    assert condition_of(adjusted).level == "ok"


@pytest.mark.parametrize("column", ["length_ft", "carrier_hz"])
@pytest.mark.parametrize(("correction", "status"), [(False, "retest_required"), (True, "ok")])
@pytest.mark.parametrize("channel", ["import", "api"])
def test_another_length_or_carrier_calls_for_a_retest(adjusted, as_role, channel, column, correction, status):
    if channel == "import":
        load("circuits", f"circuit,{column}\nA,2580\n", line=adjusted.line, correction=correction)
    else:
        assert edit(as_role("engineer"), adjusted, correction=correction, **{column: 2580}).status_code == 200
    assert row(adjusted).status == status


def test_filling_in_a_blank_does_not(builtin):
    adjustment(circuit := make.circuit("A"), timezone.now() - timedelta(5))
    load("circuits", "circuit,carrier_hz\nA,2580\n", line=circuit.line)
    assert row(circuit).status == "ok"
