"""Takes a test off an asset that it was never made on. The record stays on file, and counts for nothing."""

from django.utils import timezone

from assets.models import Asset
from maintenance.entry.particulars import (
    follow_condition_left,
    left_in_service,
    refuse_if_short_of_the_rule,
    take_back_return,
)
from maintenance.entry.recording import REMARKS, TESTERS, draft, versions_of
from maintenance.judging.verdicts import judge
from maintenance.models import AdoptedBaseline, PeriodicTest
from records.errors import Refused
from records.files.attachments import attachments_of
from records.history.acts import Act
from records.history.signing import sign
from records.models import Attachment, about


def void(act: Act, test: PeriodicTest) -> None:
    """One person signs for it, so any bad news that goes with the test leaves a clearance."""
    _take_off(act, test, "Voided")


def move(act: Act, test: PeriodicTest, asset: Asset) -> PeriodicTest:
    """The new record is a correction, not a measurement: alone, it cannot clear the other asset either."""
    if asset.pk == test.asset_id:
        raise Refused(f"It is already on {asset}.", field="asset")
    _take_off(act, test, "Moved")
    kept = {name: getattr(test, name) for name in ("tester", "stated", "instrument", *REMARKS)}
    moved = draft(asset, test.judged_by, test.performed, test.readings, supersedes=test, **kept)
    moved.calibration_lapsed = test.calibration_lapsed
    moved.qualification_lapsed = test.qualification_lapsed
    if test.signed and judge(moved, None).verdict != "fail":
        refuse_if_short_of_the_rule(moved)
    moved.origin = test.origin
    moved.save()
    sign(act, moved, "Moved")
    follow_condition_left(moved)
    for version in versions_of(test):
        for file in attachments_of(version):
            Attachment.objects.get_or_create(
                name=file.name,
                sha256=file.sha256,
                **about(moved),
                defaults={"size": file.size, "note": file.note},
            )
    return moved


def _take_off(act: Act, test: PeriodicTest, meaning: str) -> None:
    act.require(*TESTERS)
    if PeriodicTest.everything.filter(supersedes=test).exists():
        raise Refused("This record has been superseded. Use the one that replaced it.")
    sign(act, test, meaning)
    # Its earlier versions go too, or one of them would stand again.
    versions = [version for version in versions_of(test) if not version.retired]
    reason = f"{meaning} by {act.user} on {timezone.now().astimezone(test.zone).date()}: {act.why}"
    PeriodicTest.objects.filter(pk__in=[each.pk for each in versions]).update(retired=True, voided=reason)
    AdoptedBaseline.objects.filter(test__in=versions).update(retired=True)
    for version in versions:
        take_back_return(version)
    if left_in_service(test) is False:
        act.notes.append(f"If this test took {test.asset} out of service, it stays out until it is put back.")
