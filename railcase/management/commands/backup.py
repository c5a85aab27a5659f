from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand
from django.core.management.base import CommandParser

from railcase import database, schema
from railcase.backups import writing
from records.errors import Refused
from records.jobs import heartbeat


class Command(BaseCommand):
    help = "Write the database, stored files and keys to one file. The site may be running."
    examples = ("railcase backup railcase-2027-01-31.zip",)
    # It must never upgrade what it is asked to keep.
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="the ZIP to write")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        nothing = f"There is nothing to back up in {settings.RAILCASE_HOME}. Is RAILCASE_HOME set?"
        if not (database.exists() and (settings.KEYS / "secret").exists()):
            raise Refused(nothing)
        with database.connected():
            if not schema.has_history():
                raise Refused("There is nothing to back up: the database is empty. Is DATABASE_URL right?")
            manifest = writing.write(file)
            heartbeat.beat(heartbeat.BACKUP)
        stored = sum(name.startswith("files/") for name in manifest["sha256"])
        self.stdout.write(
            f"Wrote {file}: {len(manifest['tables'])} tables, {stored:,} stored files and the keys "
            f"({file.stat().st_size / 1e6:,.1f} MB). Keep it as secret as the server."
        )
