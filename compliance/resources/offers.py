"""A detected loss of shunt and a failed shunt test each offer to enter an occurrence."""

from collections.abc import Iterator

from hazards.resources.occurrences import offer_occurrence
from maintenance.models import PeriodicTest
from occupancy.models import Event
from records.framework import extensions
from records.framework.resource import Resource
from records.signed_in import SignedInRequest


@extensions.buttons
def enter_an_occurrence(
    request: SignedInRequest, resource: Resource, record: object
) -> Iterator[extensions.Link]:
    if isinstance(record, Event) and record.kind == "los" and not record.dismissed:
        description = f"Loss of shunt detected on {record.circuit}"
        yield from offer_occurrence(request, record.circuit, description, record.start, signal_failure=True)
    if isinstance(record, PeriodicTest) and _failed_to_shunt(record):
        yield from offer_occurrence(
            request, record.asset, f"{record.asset} failed a shunt test", record.performed
        )


def _failed_to_shunt(test: PeriodicTest) -> bool:
    """A transcribed test may give only its result, and then any of its steps could be what failed."""
    if getattr(test, "verdict", "") != "fail":
        return False
    steps = [step.name for step in test.judged_by.measurements.all() if "shunt" in step.name]
    return any(test.readings.get(name) != "pass" for name in steps)
