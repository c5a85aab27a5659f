"""Procedures, tests and a register that are never saved."""

from collections import defaultdict
from datetime import datetime
from decimal import Decimal
from itertools import count

from assets.changes import AssetChange, Held
from assets.models import Asset, Line
from maintenance.judging.register import Register
from maintenance.judging.series import Series, _in_order
from maintenance.models import Measurement, PeriodicTest, Procedure

LINE = Line(pk=1, code="EX", time_zone="America/Chicago")
CIRCUIT, TIMER = Asset(pk=1, line=LINE, kind="circuit"), Asset(pk=2, line=LINE, kind="timer")
CAR = Asset(pk=3, line=LINE, kind="car", fleet_id=4)
_ids = count(1)


def at(when):
    """A month and day of 2025, with or without a time."""
    return when and datetime.fromisoformat(f"2025-{when}").replace(tzinfo=LINE.zone)


def step(name, numeric=True, **fields):
    exact = {
        key: Decimal(value) for key, value in fields.items() if type(value) is int and key != "watch_months"
    }
    return Measurement(name=name, title=name, numeric=numeric, **fields | exact)


def procedure(*steps, code="P", **fields):
    made = Procedure(pk=next(_ids), code=code, **fields)
    made.steps = list(steps)
    for each in steps:
        each.procedure = made
    return made


def made(rules, when="03-01", signed=False, asset=CIRCUIT, adopted=False, **values):
    names = {each.name for each in rules.steps}
    readings = {name: str(value) for name, value in values.items() if name in names and value is not None}
    fields = {"tester": "M-1"} | {name: value for name, value in values.items() if name not in names}
    test = PeriodicTest(pk=next(_ids), asset=asset, procedure=rules.code, judged_by=rules, **fields)
    test.performed, test.readings, test.adopted = at(when), readings, adopted
    test.origin = "signed" if signed else "transcribed"
    return test


def change(when, kind="bond", name="tx_bond"):
    return AssetChange(at(when), kind, name)


def register(*changes, of=CIRCUIT.pk, **settings):
    """Each setting is a list of (value, start, end)."""
    known = Register([CIRCUIT, TIMER, CAR])
    held = {name: [Held(v, at(start), at(end)) for v, start, end in rows] for name, rows in settings.items()}
    known.histories.settings, known.histories.changes = defaultdict(dict, {of: held}), {of: list(changes)}
    known._tolerances = {LINE.pk: 10}
    return known


def series(*tests, known=None):
    """Give them in the order of entry."""
    found = Series(known or register())
    for test in _in_order(tests):
        found.add(test)
    return found


def _steps(**level):
    return (
        step("shunt", False),
        step("level", **level),
        step("gain", steady=bool(level)),
        step("extra", most=5, optional=True),
    )


ADJUST = procedure(*_steps(), code="ADJUST")
ROUTINE = procedure(
    *_steps(drift_pct=10), code="ROUTINE", adjustment="ADJUST", interval=3, retest_after_change=True
)
GOOD = {"shunt": "pass", "level": 4, "gain": 1}


def adjusted(when, **values):
    return made(ADJUST, when, **GOOD | values)


def routine(when, **values):
    return made(ROUTINE, when, **GOOD | values)
