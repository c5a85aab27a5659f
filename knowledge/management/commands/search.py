from argparse import ArgumentParser

from django.core.management import BaseCommand

from analyses.printing import Rows, render
from knowledge.search import index
from knowledge.search.ranking import search


class Command(BaseCommand):
    help = "Search the records, the library and attached files. The best match comes first."
    examples = ("railcase search B1245", 'railcase search "train disappears on wet rail" --format json')

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("words", nargs="+", metavar="WORDS", help="a code, a chain marker, or a question")
        parser.add_argument(
            "--format", choices=("table", "json"), default="table", help="how to print the result"
        )

    def handle(self, *args: object, words: list[str], format: str, **options: object) -> None:
        index.catch_up()
        index.read_files()
        rows = [
            {"kind": hit.kind, "title": hit.title, "url": hit.url} for hit in search(" ".join(words), None)
        ]
        self.stdout.write(render(Rows(("kind", "title", "url"), rows), format), ending="")
