"""Signs checkpoints, and verifies the ledger daily and on request."""

from django.urls import reverse

from ledger import checkpoints
from ledger.verification import Report, last_report, verify
from records.errors import Refused
from records.jobs.notices import holders, notify
from records.jobs.periodic import every
from records.jobs.runner import enqueue, job, progress
from records.models import Job, User
from records.roles import Role

KEEPERS = (Role.SAFETY, Role.MANAGER)


def request_verification(user: User | None) -> Job:
    return enqueue("verify", "Verification of the ledger", user)


@job("verify")
def verify_ledger(job: Job) -> Report:
    report = verify(lambda fraction, check: progress(job, 100 * fraction, check))
    if report.faults:
        text = f"The ledger failed verification. {report.faults[0]}"
        notify(holders(*KEEPERS), f"ledger {report.at[:10]}", text, reverse("ledger"))
    return report


@every(days=1)
def verify_daily() -> None:
    request_verification(None)


@every(minutes=5)
def sign_checkpoint() -> None:
    try:
        checkpoints.make()
    except Refused:
        known = last_report()
        if not (known and known.faults):
            request_verification(None)
        raise
