"""railcase load KIND=FILE..."""

from argparse import ArgumentParser, ArgumentTypeError

from django.core.management.base import BaseCommand, CommandError

from exchange.importing import import_together
from exchange.kinds import Kind, all_kinds
from exchange.lines import line_coded
from records.errors import Refused
from tabular import TableError
from tabular.cells import printable


def kind_and_file(argument: str) -> tuple[Kind, str]:
    name, _, file = argument.partition("=")
    if not file or name not in all_kinds():
        raise ArgumentTypeError(f"“{argument}” is not KIND=FILE. `railcase import --help` lists the kinds.")
    return all_kinds()[name], file


class Command(BaseCommand):
    help = "Import several files as one act, such as a line's whole history: all of them or none."
    examples = (
        "railcase load --line RED circuits=circuits.csv tests=2024.csv tests=2025.csv settings=outages.csv",
    )
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "files",
            nargs="+",
            type=kind_and_file,
            metavar="KIND=FILE",
            help="the files, with the assets first",
        )
        parser.add_argument("--line", metavar="CODE", help="the line that the rows belong to")
        parser.add_argument("--dry-run", action="store_true", help="say what would change, and keep nothing")
        parser.add_argument("--why", default="", metavar="TEXT", help="the reason to keep in the history")

    def handle(
        self,
        *args: str,
        files: list[tuple[Kind, str]],
        line: str | None,
        why: str,
        dry_run: bool,
        **flags: object,
    ) -> None:
        try:
            reports = import_together(files, line_coded(line), why, dry_run)
        except (TableError, Refused) as error:
            raise CommandError(f"Nothing was imported.\n{error}") from error
        for (kind, file), report in zip(files, reports, strict=True):
            for remark in (*(f"Warning: {each}" for each in report.warnings), *report.notes):
                self.stderr.write(printable(remark), style_func=str)
            for things, labels in report.also.items():
                self.stdout.write(printable(f"New {things}: {', '.join(labels)}"))
            self.stdout.write(printable(f"{kind.name} from {file}: {report}."))
        if dry_run:
            self.stdout.write("This was a dry run: nothing was kept.")
