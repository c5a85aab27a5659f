"""Two years of invented tests on DEMO, which leave some work of each kind waiting."""

import random
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from assets.changes import changes
from assets.models import Circuit
from assets.models.periods import holds, moment
from maintenance.models import SHUNT_POINTS, PeriodicTest, Procedure, Shunt
from records import clock
from records.acts import acting
from records.models import User
from records.roles import Role

EVERY_DAYS = 84
NEVER_TESTED, DECAYING, REPAIRED = "D2-268", "D2-148", "D1-208"
DAYS_SINCE_TESTED = {"D1-112": 101, "D2-178": 97, "D1-232": 85, "D1-238": 85, "D2-106": 81, DECAYING: 3}
# A change more recent than this still waits for its adjustment.
WAITING_DAYS = 14


def load(people: dict[Role, User]) -> None:
    circuits = list(
        Circuit.objects.filter(line__code="DEMO")
        .exclude(code=NEVER_TESTED)
        .prefetch_related("line", "settings")
    )
    changed = changes(circuits)
    with acting(people[Role.MAINTAINER], "Invented for the demo") as act:
        for circuit in circuits:
            days = [change.at.astimezone(circuit.zone).date() for change in changed.get(circuit.pk, [])]
            PeriodicTest.objects.bulk_create(_tests(circuit, days))
        repaired = next(circuit for circuit in circuits if circuit.code == REPAIRED)
        today = clock.today(repaired.zone)
        _test(repaired, Procedure.QUARTERLY, today - timedelta(9), 4, shunt_mid=Shunt.FAIL).save()
        act.settle()  # so that the failure raises its finding before the repair closes it
        _test(repaired, Procedure.ADJUST, today - timedelta(8), 4, note="Rail head cleaned.").save()


def _tests(circuit: Circuit, changed_on: list[date]) -> Iterator[PeriodicTest]:
    chance, today = random.Random(circuit.code), clock.today(circuit.zone)
    last = today - timedelta(DAYS_SINCE_TESTED.get(circuit.code) or chance.randint(15, 70))
    quarters = [last - timedelta(EVERY_DAYS * back) for back in range(8, -1, -1)]
    adjustments = {
        quarters[0],
        *(day + timedelta(1) for day in changed_on if (today - day).days > WAITING_DAYS),
    }
    for place, day in enumerate(sorted({*quarters, *adjustments})):
        procedure = Procedure.ADJUST if day in adjustments else Procedure.QUARTERLY
        volts = 4 - 0.056 * place if circuit.code == DECAYING else chance.uniform(3.9, 4.1)
        yield _test(circuit, procedure, day, volts)


def _test(circuit: Circuit, procedure: Procedure, day: date, volts: float, **fields: str) -> PeriodicTest:
    performed = moment(day, circuit.zone)
    power = next(
        setting.value
        for setting in circuit.settings.all()
        if setting.name == "power_pct" and holds(setting.start, setting.end, performed)
    )
    return PeriodicTest(
        asset=circuit,
        procedure=procedure,
        performed=performed,
        tester="Demo maintainer",
        power_pct=Decimal(power),
        receiver_v=Decimal(f"{volts:.2f}"),
        **dict.fromkeys(SHUNT_POINTS, Shunt.PASS) | fields,
    )
