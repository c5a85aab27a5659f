"""Keeps each circuit with an open LOS or NRB finding on the board, and says when its restriction may go."""

from dataclasses import dataclass
from datetime import datetime

from assets.models import Asset
from hazards.findings import open_findings
from hazards.models import Finding
from maintenance.models import PeriodicTest
from occupancy import faults, repairs
from occupancy.faults import LOSSES
from occupancy.models import Failure
from records import clock


@dataclass(frozen=True)
class Lifted:
    """A restriction that has ended while the finding is still open."""

    finding: Finding
    failure: Failure
    adjustment: PeriodicTest | None

    @property
    def unprotected(self) -> bool:
        return not (self.adjustment or self.failure.overridden_by_id)


def loses_trains(circuit: Asset) -> bool:
    return bool(open_findings(rule__in=LOSSES, asset=circuit).exists())


def why_not_lifted(failure: Failure, when: datetime) -> str:
    """Why the failure's restriction must stay at that moment, or nothing."""
    circuit = failure.circuit
    if failure.kind not in LOSSES:
        return ""
    tests = repairs.tests_of([circuit])[circuit.pk]
    until = f"Its restriction is lifted only after a passing {repairs.ADJUSTMENT}, or by a signed override."
    if tests.standing_failure:
        return f"{tests.standing_failure} {until}"
    if not loses_trains(circuit):
        return ""
    adjustment = tests.mending(faults.last_losses([circuit.pk]).get(circuit.pk, failure.declared))
    if adjustment and adjustment.performed <= when:
        return ""
    return f"{circuit} has an open LOS or NRB finding, and one detection does not show a repair. {until}"


def lifted(**filters: object) -> list[Lifted]:
    """As of the clock. A circuit that has lost a train since then is among the undeclared instead."""
    now = clock.now()
    findings = {
        (f.asset_id, f.rule): f
        for f in open_findings(rule__in=LOSSES, **filters).select_related("line")
        if f.asset_id
    }
    circuits = {circuit for circuit, _ in findings}
    declared = Failure.objects.filter(circuit__in=circuits, kind__in=LOSSES, declared__lte=now)
    latest = {
        (each.circuit_id, each.kind): each
        for each in declared.select_related("circuit__line", "line", "overridden_by").order_by(
            "declared", "pk"
        )
    }
    ended = {
        key: each for key, each in latest.items() if key in findings and each.ended and each.ended <= now
    }
    if not ended:
        return []
    losses = faults.last_losses([circuit for circuit, _ in ended])
    tests = repairs.tests_of({each.circuit for each in ended.values()})
    return [
        Lifted(findings[circuit, kind], each, tests[circuit].mending(losses.get(circuit, each.declared)))
        for (circuit, kind), each in ended.items()
    ]
