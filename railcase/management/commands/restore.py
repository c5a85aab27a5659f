from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.core.management.base import CommandParser

from ledger.verification import verify
from railcase import database
from railcase.backups import reading, restoring
from records.errors import Refused


class Command(BaseCommand):
    help = "Put a backup into an empty installation, upgrade it, and verify its ledger."
    examples = ("railcase restore railcase-2027-01-31.zip",)
    # Any other command would fill the database first.
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a ZIP that `backup` wrote")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with reading.opened(file) as backup, database.connected():
            restoring.restore(backup)
            database.prepare(backup=False, tell=self.stdout.write)
            self.stdout.write(f"Restored the backup of {backup.made}.")
            report = verify()
        if report.faults:
            raise Refused(f"Its ledger fails verification. {report.faults[0]}")
        self.stdout.write(f"The ledger verifies: {report.entries:,} entries.")
