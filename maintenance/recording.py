"""Enters tests. A record never changes: a mistake is superseded by a new, signed record."""

from datetime import datetime
from typing import Any

from django.utils import timezone

from assets.models import Asset
from maintenance.models import PeriodicTest
from maintenance.verdicts import lacks_power_note, series_of
from records.acts import Act
from records.errors import Refused
from records.roles import Role
from records.signing import sign

TESTERS = (Role.MAINTAINER, Role.ENGINEER)


def check(test: PeriodicTest) -> None:
    """What every record must satisfy, however it arrives. A failed or incomplete test is still a record."""
    test.clean_fields(exclude=["asset", "supersedes"])
    if test.asset.kind != Asset.Kind.CIRCUIT:
        raise Refused(f"{test.procedure} is for track circuits, and {test.asset} is not one.", field="asset")
    if test.performed > timezone.now():
        raise Refused("A test cannot be dated in the future.", field="performed")


def record(act: Act, performed: datetime | None = None, **fields: Any) -> PeriodicTest:
    test = PeriodicTest(
        performed=performed or timezone.now().replace(microsecond=0), tester=str(act.user), **fields
    )
    return _signed(act, test, "Tested")


def correct(act: Act, original: PeriodicTest, **fields: Any) -> PeriodicTest:
    if PeriodicTest.objects.filter(supersedes=original).exists():
        raise Refused("This record has been superseded. Correct the one that replaced it.")
    test = PeriodicTest(asset=original.asset, tester=original.tester, supersedes=original, **fields)
    if all(getattr(test, name) == getattr(original, name) for name in fields):
        raise Refused("The correction changes nothing.")
    return _signed(act, test, "Corrected")


def _signed(act: Act, test: PeriodicTest, meaning: str) -> PeriodicTest:
    act.require(*TESTERS)
    check(test)
    baseline = series_of([test.asset], test.performed)[test.asset_id].baseline
    if baseline != test.supersedes and lacks_power_note(test, baseline):
        raise Refused(
            "The power level differs from the last adjustment's. Say why in the note.", field="note"
        )
    test.origin = PeriodicTest.Origin.SIGNED
    test.save()
    sign(act, test, meaning)
    return test
