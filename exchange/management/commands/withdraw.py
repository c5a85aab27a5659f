"""railcase withdraw [NUMBER]"""

from argparse import ArgumentParser

from django.core.management.base import BaseCommand, CommandError

from exchange.models import Import
from exchange.withdrawing import withdraw
from records.errors import Refused
from records.history.acts import acting
from tabular import text_table

LISTED = 20


class Command(BaseCommand):
    help = "Withdraw an import whole, or list the latest ones."
    examples = ("railcase withdraw", 'railcase withdraw 12 --why "It was last year\'s list"')
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("number", nargs="?", type=int, metavar="NUMBER", help="the import to withdraw")
        parser.add_argument("--why", default="", metavar="TEXT", help="the reason to keep in the history")

    def handle(self, *args: str, number: int | None, why: str, **flags: object) -> None:
        if number is None:
            self._list()
            return
        if not why.strip():
            raise CommandError("Give the reason with --why.", returncode=2)
        try:
            with acting(None, why) as act:
                found = Import.objects.select_for_update().filter(pk=number).first()
                if not found:
                    raise Refused(f"There is no import {number}. `railcase withdraw` lists them.")
                withdraw(act, found)
        except Refused as error:
            raise CommandError(str(error)) from error
        self.stdout.write(f"{found} is withdrawn.")
        for note in act.notes:
            self.stderr.write(note, style_func=str)

    def _list(self) -> None:
        rows = [
            {
                "number": each.pk,
                "file": each.file,
                "kind": each.kind,
                "line": each.line_code,
                "rows": each.summary,
            }
            for each in Import.objects.filter(withdrawn=None)[:LISTED]
        ]
        self.stdout.write(text_table(["number", "file", "kind", "line", "rows"], rows), ending="")
