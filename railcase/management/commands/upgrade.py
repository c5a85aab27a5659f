from typing import Any

from django.core.management import BaseCommand
from django.core.management.base import CommandParser

from railcase import database, grants


class Command(BaseCommand):
    help = "As the database's owner: back it up, migrate it, and give the application's role its rights."
    examples = (
        "railcase upgrade",
        "railcase upgrade --grant railcase_app",
    )
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--grant", metavar="ROLE", help="the role of web servers and workers")
        parser.add_argument("--no-backup", action="store_true", help="where you have just made your own")

    def handle(self, *args: Any, grant: str | None, no_backup: bool, **options: Any) -> None:
        with database.connected():
            database.prepare(backup=not no_backup, tell=self.stdout.write)
            if grant:
                grants.restrict(grant)
            self.stdout.write("The database is up to date.")
            for role in grants.application_roles():
                self.stdout.write(f"The role {role} can change records, and cannot alter history.")
