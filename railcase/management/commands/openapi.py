from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.core.management.base import CommandParser

from records.api.description import document
from records.files.saving import save_whole


class Command(BaseCommand):
    help = "Write the API's OpenAPI document."
    examples = ("railcase openapi --out openapi.yaml",)
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--out", type=Path, metavar="FILE", help="instead of standard output")

    def handle(self, *args: Any, out: Path | None, **options: Any) -> None:
        text = document()
        if out is None:
            self.stdout.write(text, ending="")
        else:
            save_whole(out, [text.encode()])
