"""Test records that pass unless told otherwise."""

from decimal import Decimal

from maintenance.models import PeriodicTest
from records.acts import acting
from tests.assets.make import at

GOOD = {"power_pct": "30", "receiver_v": "4.00", "shunt_tx": "pass", "shunt_mid": "pass", "shunt_rx": "pass"}


def quarterly(circuit, when, procedure="TC-QUARTERLY", **fields):
    fields = GOOD | fields
    for name in "power_pct", "receiver_v":
        fields[name] = fields[name] and Decimal(fields[name])
    with acting(None, "Test"):
        return PeriodicTest.objects.create(
            asset=circuit, procedure=procedure, performed=at(when, circuit.line), **fields
        )


def adjustment(circuit, when, **fields):
    return quarterly(circuit, when, "TC-ADJUST", **fields)
