"""Test records that pass unless told otherwise. They need the `builtin` fixture."""

from maintenance.entry.recording import draft
from maintenance.judging.catalog import Catalog
from records.history.acts import acting
from tests.assets.make import at

GOOD = {"power_pct": "30", "receiver_v": "4.00", "shunt_tx": "pass", "shunt_mid": "pass", "shunt_rx": "pass"}


def performed(asset, procedure, when, note="", **readings):
    typed = {name: str(value) for name, value in readings.items() if value not in (None, "")}
    test = draft(asset, Catalog().current[procedure], at(when, asset.line), typed, note=note)
    with acting(None, "Test"):
        test.save()
    return test


def quarterly(circuit, when, **fields):
    return performed(circuit, "TC-QUARTERLY", when, **GOOD | fields)


def adjustment(circuit, when, **fields):
    return performed(circuit, "TC-ADJUST", when, **GOOD | fields)
