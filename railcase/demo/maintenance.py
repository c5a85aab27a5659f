"""Two years of invented tests on DEMO, which leave some work of each kind waiting."""

import random
from collections.abc import Iterator
from datetime import date, timedelta

from assets.changes import changes
from assets.models import Asset, Circuit, Line
from assets.models.periods import covering, holds, moment
from assets.models.types import EquipmentType
from maintenance import baselines, exemptions
from maintenance.due.statuses import due_for
from maintenance.entry.recording import defer, draft
from maintenance.judging.catalog import Catalog
from maintenance.models import Assignment, Crew, Exemption, Instrument, PeriodicTest, Procedure
from records import clock
from records.history.acts import acting
from records.models import User
from records.roles import Role

EVERY_DAYS = 84
NEVER_TESTED, DECAYING, FADING, REPAIRED = "D2-268", "D2-148", "D1-250", "D1-208"
# Its history begins with a routine test, whose reading is adopted as the baseline.
ADOPTED = "D1-238"
DAYS_SINCE_TESTED = {"D1-112": 101, "D2-178": 97, "D1-232": 85, "D1-238": 85, "D2-106": 81, DECAYING: 3}
# A change more recent than this still waits for its adjustment.
WAITING_DAYS = 14
SHUNTED = dict.fromkeys(("shunt_tx", "shunt_mid", "shunt_rx"), "pass")
TYPES = {"SW-1": EquipmentType.POWER, "SW-2": EquipmentType.HAND_THROW, "XG-1": EquipmentType.GATES}
READINGS = {
    "result": "pass",
    "resistance_ohm": "5000000",
    "designed_warning_s": "25",
    "hold_ma": "40",
    "ground_ma": "0.2",
    "detector_open_in": "0.125",
    "locks_open_in": "0.125",
    "continuous_ohm": "20000000",
    "flashes_per_min": "48",
    "lamp_rated_v": "10",
    "lamp_v": "9.4",
    "gate_delay_s": "4",
    "gate_level_s": "11",
    "warning_s": "27",
}


def load(people: dict[Role, User]) -> None:
    circuits = Circuit.objects.filter(line__code="DEMO").prefetch_related("line", "location", "settings")
    by_code, changed, catalogue = {c.code: c for c in circuits}, changes(circuits), Catalog()
    repaired = by_code[REPAIRED]
    today = clock.today(repaired.zone)
    _describe_equipment(repaired.line, people)
    with acting(people[Role.MAINTAINER], "Invented for the demo") as act:
        tests = list(_federal_tests(repaired.line, catalogue))
        for circuit in circuits:
            days = [change.at.astimezone(circuit.zone).date() for change in changed.get(circuit.pk, [])]
            tests += _tests(circuit, days, catalogue) if circuit.code != NEVER_TESTED else ()
        tests.append(
            _test(repaired, catalogue.current["TC-QUARTERLY"], today - timedelta(9), 4, shunt_mid="fail")
        )
        PeriodicTest.objects.bulk_create(tests)
        baselines.adopt_for(act, by_code[ADOPTED])
        act.run_hooks()  # so that the failure raises its finding before the repair closes it
        repair = _test(repaired, catalogue.current["TC-ADJUST"], today - timedelta(8), 4)
        repair.repairs = "Rail head cleaned."
        repair.save()
    with acting(people[Role.ENGINEER], "Invented for the demo"):
        Instrument.objects.create(code="DVM-1", name="Voltmeter", calibrated_until=today + timedelta(200))
        Crew.objects.create(name="West nights").locations.set(
            repaired.line.locations.filter(code__in=["R1", "R2"])
        )
        Assignment.objects.create(line=repaired.line, procedure="TC-MODULE", asset=by_code[DECAYING])
    with acting(people[Role.SAFETY], "Invented for the demo: no track access this week", signed=True) as act:
        defer(act, by_code["D2-178"], "TC-QUARTERLY", today + timedelta(7))


def _describe_equipment(line: Line, people: dict[Role, User]) -> None:
    with acting(people[Role.ENGINEER], "Invented for the demo"):
        for code, equipment in TYPES.items():
            line.assets.filter(code=code).update(equipment_type=equipment)
        line.assets.filter(kind="car").update(equipment_type=EquipmentType.MULTIPLE_UNIT)
        line.assets.filter(code="RL-2").update(crossing=line.assets.get(code="XG-1"))
        interval = Exemption.objects.create(
            line=line,
            procedure="236.588",
            asset=line.assets.get(code="D-1"),
            interval=184,
            reference="An invented approval letter",
        )
    with acting(people[Role.SAFETY], "Invented for the demo", signed=True) as act:
        exemptions.approve(act, interval)


def _federal_tests(line: Line, catalogue: Catalog) -> Iterator[PeriodicTest]:
    for row in due_for(
        Asset.objects.filter(line=line).exclude(kind="circuit").select_related("line", "location"), catalogue
    ):
        performed = moment(row.now.date() - timedelta(6), line.zone)
        readings = READINGS
        if row.asset.kind == "timer":
            set_s = row.asset.settings.get(covering(performed), name="delay_s").value
            readings = {"set_s": set_s, "measured_s": set_s}
        typed = {step.name: readings[step.name] for step in row.rules.steps if step.name in readings}
        yield draft(
            row.asset, row.rules, performed, typed, tester="Demo maintainer", condition_left="In service"
        )


def _tests(circuit: Circuit, changed_on: list[date], catalogue: Catalog) -> Iterator[PeriodicTest]:
    chance, today = random.Random(circuit.code), clock.today(circuit.zone)
    last = today - timedelta(DAYS_SINCE_TESTED.get(circuit.code) or chance.randint(15, 70))
    quarters = [last - timedelta(EVERY_DAYS * back) for back in range(8, -1, -1)]
    adjustments = {
        *(quarters[:1] if circuit.code != ADOPTED else ()),
        *(day + timedelta(1) for day in changed_on if (today - day).days > WAITING_DAYS),
    }
    for place, day in enumerate(sorted({*quarters, *adjustments})):
        rules = catalogue.current["TC-ADJUST" if day in adjustments else "TC-QUARTERLY"]
        fall = {DECAYING: 0.056, FADING: 0.04}.get(circuit.code)
        yield _test(circuit, rules, day, 4 - fall * place if fall else chance.uniform(3.95, 4.05))


def _test(circuit: Circuit, rules: Procedure, day: date, volts: float, **faults: str) -> PeriodicTest:
    performed = moment(day, circuit.zone)
    power = next(
        setting.value
        for setting in circuit.settings.all()
        if setting.name == "power_pct" and holds(setting.start, setting.end, performed)
    )
    typed = {"power_pct": power, "receiver_v": f"{volts:.2f}", **SHUNTED, **faults}
    return draft(circuit, rules, performed, typed, tester="Demo maintainer", condition_left="In service")
