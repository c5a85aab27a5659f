"""railcase import KIND FILE"""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from exchange.batches import Report
from exchange.helping import add_kind_argument
from exchange.importing import import_file
from exchange.kinds import all_kinds
from exchange.lines import line_coded
from records.errors import Refused
from records.jobs.long_commands import telling
from tabular import TableError, add_file_options, file_options
from tabular.cells import printable
from tabular.errors import shortened


class Command(BaseCommand):
    help = "Import a CSV, TSV, XLSX, XLS, ODS or JSON file: all of its rows or none."
    examples = (
        "railcase import circuits circuits.xlsx --line RED --dry-run",
        "railcase import circuits by-room.xlsx --line RED --sheet all --sheet-as location",
        "railcase import tests log.xlsx --line RED --fill procedure=TC-QUARTERLY --adopt-baseline",
        'railcase import hazards log.csv --line RED --map severity=D --map title="Unsafe event"',
    )
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        kinds = [kind for kind in all_kinds().values() if kind.apply]
        add_kind_argument(parser, kinds, "what the rows are, from the list above")
        parser.add_argument("file", metavar="FILE", help="the file to read, as it was saved")
        parser.add_argument("--line", metavar="CODE", help="the line that the rows belong to")
        parser.add_argument("--dry-run", action="store_true", help="say what would change, and keep nothing")
        parser.add_argument("--why", default="", metavar="TEXT", help="the reason to keep in the history")
        parser.add_argument(
            "--correction",
            action="store_true",
            help="rows that differ correct the records; nothing has changed on the railway",
        )
        parser.add_argument(
            "--adopt-baseline",
            action="store_true",
            help="for tests: where there is no baseline, adopt the earliest good reading",
        )
        add_file_options(parser)

    def handle(self, *args: Any, kind: str, file: str, dry_run: bool, **flags: Any) -> None:
        how = {name: flags[name] for name in ("why", "correction", "adopt_baseline")}
        try:
            how |= {"line": line_coded(flags["line"]), "options": file_options(flags)}
            with telling(self._remark, "Starting") as progress:
                report = import_file(all_kinds()[kind], file, dry_run=dry_run, progress=progress, **how)
        except (TableError, Refused) as error:
            self._warn(getattr(error, "warnings", []))
            raise CommandError(f"Nothing was imported.\n{error}") from error
        self._warn(report.warnings)
        self._tell(report)
        self.stdout.write(f"{kind}: {report}.{' This was a dry run: nothing was kept.' if dry_run else ''}")
        if report.record and not dry_run:
            self._remark(f"To undo it: railcase withdraw {report.record.pk} --why TEXT")

    def _remark(self, text: str) -> None:
        self.stderr.write(printable(text), style_func=str)

    def _warn(self, warnings: list[str]) -> None:
        for warning in warnings:
            self._remark(f"Warning: {warning}")

    def _tell(self, report: Report) -> None:
        for entry in report.changed:
            changes = "; ".join(f'{name} "{old}" -> "{new}"' for name, (old, new) in entry.fields.items())
            sheet = f" of {entry.sheet}" if entry.sheet else ""
            self.stdout.write(printable(f"Row {entry.row}{sheet}, {entry.label}: {changes}"))
        for things, labels in report.also.items():
            self.stdout.write(printable(f"New {things}: {', '.join(labels)}"))
        for things, codes in report.absent.items():
            listed = shortened(", ".join(codes), 2000)
            self._remark(f"These {things} are not in the file, and stay on record ({len(codes):,}): {listed}")
        for heading, counts in report.outcomes.items():
            figures = ", ".join(f"{count:,} {outcome}" for outcome, count in counts.items())
            self._remark(f"{heading}: {figures}.")
        for note in report.notes:
            self._remark(note)
