"""railcase export KIND"""

import sys
from argparse import ArgumentParser, ArgumentTypeError
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from exchange.exporting import export_file
from exchange.helping import add_kind_argument
from exchange.kinds import all_kinds
from exchange.lines import line_coded
from records.errors import Refused
from records.files.saving import save_whole
from records.framework import moments
from tabular import TableError
from tabular.writing import MEDIA_TYPES


class Command(BaseCommand):
    help = "Write a table as CSV, XLSX or JSON."
    examples = (
        "railcase export due --line RED",
        "railcase export hazards --line RED --out hazards.xlsx",
        "railcase export configurations --as-of 2026-03-31 --format json",
    )
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_kind_argument(parser, list(all_kinds().values()), "the table to write, from the list above")
        parser.add_argument("--line", metavar="CODE", help="only this line; otherwise all of them")
        parser.add_argument(
            "--as-of", type=_moment, metavar="DATE", help="as the railway was at that day's end"
        )
        parser.add_argument("--known-at", type=_moment, metavar="DATE", help="as the records stood then")
        parser.add_argument(
            "--format", choices=list(MEDIA_TYPES), help="the kind of file; by default as FILE ends, or csv"
        )
        parser.add_argument(
            "--out", type=Path, metavar="FILE", help="where to write it; by default, standard output"
        )

    def handle(self, *args: Any, kind: str, out: Path | None, **flags: Any) -> None:
        ending = out.suffix[1:].lower() if out else ""
        format = flags["format"] or (ending if ending in MEDIA_TYPES else "csv")
        if format == "xlsx" and not out and sys.stdout.isatty():
            raise CommandError("A workbook cannot be shown in a terminal. Give --out FILE.", returncode=2)
        try:
            clocks = {"as_of": flags["as_of"], "known_at": flags["known_at"]}
            content = export_file(all_kinds()[kind], format, line=line_coded(flags["line"]), **clocks)
            if out:
                save_whole(out, [content])
                return
        except (TableError, Refused) as error:
            raise CommandError(str(error)) from error
        if binary := getattr(self.stdout, "buffer", None):
            binary.write(content)
        else:
            self.stdout.write(content.decode(), ending="")


def _moment(text: str) -> date:
    try:
        return moments.parse(text)
    except Refused as error:
        raise ArgumentTypeError(str(error)) from None
