from datetime import date
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from assets.models import Line
from dossiers.assembly import assemble
from dossiers.models import Paper
from dossiers.writing import pdf_of
from records.errors import Refused


class Command(BaseCommand):
    help = "Write a line's safety dossier as a PDF."

    def add_arguments(self, parser: Any) -> None:
        parser.add_argument("--line", required=True, metavar="CODE")
        parser.add_argument("--as-of", type=date.fromisoformat, metavar="DATE")
        parser.add_argument("--full", action="store_true", help="list every asset, test and check")
        parser.add_argument("--paper", choices=Paper.values, default=Paper.LETTER.value)
        parser.add_argument("--out", required=True, metavar="FILE")

    def handle(self, *args: Any, line: str, as_of: date | None, full: bool, out: str, **options: Any) -> None:
        found = Line.objects.filter(code=line).first()
        if found is None:
            raise Refused(f"There is no line “{line}”.")
        pdf = pdf_of(assemble(found, as_of, full), options["paper"])
        try:
            Path(out).write_bytes(pdf)
        except OSError as error:
            raise Refused(f"{out} cannot be written: {error.strerror}.") from error
        self.stderr.write(f"Wrote {out}", style_func=str)
