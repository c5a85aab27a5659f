"""railcase import KIND FILE"""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from exchange.batches import Report
from exchange.importing import import_file
from exchange.kinds import all_kinds
from exchange.lines import line_coded
from records.errors import Refused
from tabular import TableError, add_file_options, file_options
from tabular.cells import printable


class Command(BaseCommand):
    help = "Import a CSV, TSV, XLSX, XLS, ODS or JSON file: all of its rows or none."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=[name for name, kind in all_kinds().items() if kind.apply])
        parser.add_argument("file")
        parser.add_argument("--line", metavar="CODE", help="the line that the rows belong to")
        parser.add_argument("--dry-run", action="store_true", help="say what would change, and keep nothing")
        parser.add_argument("--why", default="", help="the reason to keep in the history")
        add_file_options(parser)

    def handle(self, *args: Any, kind: str, file: str, dry_run: bool, why: str, **flags: Any) -> None:
        try:
            line, options = line_coded(flags["line"]), file_options(flags)
            report = import_file(
                all_kinds()[kind], file, line=line, options=options, why=why, dry_run=dry_run
            )
        except (TableError, Refused) as error:
            self._warn(getattr(error, "warnings", []))
            raise CommandError(f"Nothing was imported.\n{error}") from error
        self._warn(report.warnings)
        self._tell(report)
        self.stdout.write(f"{kind}: {report}.{' This was a dry run: nothing was kept.' if dry_run else ''}")

    def _warn(self, warnings: list[str]) -> None:
        for warning in warnings:
            self.stderr.write(f"Warning: {printable(warning)}", style_func=str)

    def _tell(self, report: Report) -> None:
        for entry in report.changed:
            changes = "; ".join(f'{name} "{old}" -> "{new}"' for name, (old, new) in entry.fields.items())
            self.stdout.write(printable(f"Row {entry.row}, {entry.label}: {changes}"))
        for things, labels in report.also.items():
            self.stdout.write(printable(f"New {things}: {', '.join(labels)}"))
