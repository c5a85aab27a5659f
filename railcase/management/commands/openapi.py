from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from records.api.description import document
from records.errors import Refused


class Command(BaseCommand):
    help = "Write the API's OpenAPI document."
    needs_database = False

    def add_arguments(self, parser: Any) -> None:
        parser.add_argument("--out", type=Path, metavar="FILE", help="instead of standard output")

    def handle(self, *args: Any, out: Path | None, **options: Any) -> None:
        text = document()
        if out is None:
            self.stdout.write(text, ending="")
            return
        try:
            out.write_text(text, encoding="utf-8")
        except OSError as error:
            raise Refused(f"{out} cannot be written: {error.strerror}.") from error
