from typing import Any

from django.core.management import BaseCommand

from ledger import checkpoints
from ledger.verification import verify
from records.errors import Refused


class Command(BaseCommand):
    help = "Check the ledger."

    def handle(self, *args: Any, **options: Any) -> None:
        report = verify()
        for name, fault in report.checks.items():
            self.stdout.write(f"{name}: {fault or 'no fault found.'}")
        self.stdout.write(
            f"Entries: {report.entries}. Covered by a signed checkpoint: {report.signed_up_to}."
        )
        if report.faults:
            raise Refused(f"The ledger failed verification. {report.faults[0]}")
        if made := checkpoints.make():
            self.stdout.write(f"Signed a checkpoint at entry {made.position}.")
