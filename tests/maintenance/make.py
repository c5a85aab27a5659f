"""Test records that pass unless told otherwise. They need the `builtin` fixture."""

from hazards.models import Finding
from maintenance.due.statuses import due_for
from maintenance.entry.recording import draft, record
from maintenance.judging.catalog import Catalog
from records.history.acts import acting
from tests.assets.make import at

GOOD = {"power_pct": "30", "receiver_v": "4.00", "shunt_tx": "pass", "shunt_mid": "pass", "shunt_rx": "pass"}
PARTICULARS = ("tester", "stated", "replacements", "condition_left", "instrument")


def _parted(values):
    fields = {name: values.pop(name) for name in PARTICULARS if name in values}
    return fields, {name: str(value) for name, value in values.items() if value not in (None, "")}


def performed(asset, procedure, when, note="", **readings):
    fields, typed = _parted(readings)
    test = draft(asset, Catalog().current[procedure], at(when, asset.line), typed, note=note, **fields)
    with acting(None, "Test"):
        test.save()
    return test


def signed(tester, asset, procedure, when=None, **readings):
    fields, typed = _parted({"condition_left": "Good"} | readings)
    with acting(tester, "Tested", signed=True) as act:
        return record(act, asset, procedure, at(when, asset.line), typed, True, **fields)


def quarterly(circuit, when, **fields):
    return performed(circuit, "TC-QUARTERLY", when, **GOOD | fields)


def adjustment(circuit, when, **fields):
    return performed(circuit, "TC-ADJUST", when, **GOOD | fields)


def row(asset, procedure="TC-QUARTERLY"):
    return next(each for each in due_for([asset]) if each.procedure == procedure)


def judgement(test):
    return next(each.series.judged[test] for each in due_for([test.asset]) if test in each.series.judged)


def finding(rule, asset):
    """Its status, or None where the asset has no such finding."""
    found = Finding.objects.filter(rule=rule, asset=asset).first()
    return found and found.current_status()
