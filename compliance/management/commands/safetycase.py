from datetime import date
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.core.management.base import CommandParser

from compliance.safety_case import MEDIA_TYPES, export
from exchange.lines import line_coded
from records.errors import Refused
from records.files.saving import save_whole


class Command(BaseCommand):
    help = "Write a line's hazards, coverage, recommendations and their links, as a workbook or as ReqIF."
    examples = ("railcase safetycase --line WES --out case.xlsx",)

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--line", required=True, metavar="CODE", help="the line")
        parser.add_argument(
            "--as-of", type=date.fromisoformat, metavar="DATE", help="as it stood at the end of this day"
        )
        parser.add_argument(
            "--out", required=True, type=Path, metavar="FILE", help="ending in .xlsx or .reqif"
        )

    def handle(self, *args: Any, line: str, as_of: date | None, out: Path, **options: Any) -> None:
        kind = out.suffix.lower().removeprefix(".")
        if kind not in MEDIA_TYPES:
            raise Refused(f"{out} must end in .xlsx or .reqif.")
        if not (found := line_coded(line)):
            raise Refused("Give the code of a line.")
        save_whole(out, [export(found, kind, as_of)])
        self.stderr.write(f"Wrote {out}", style_func=str)
