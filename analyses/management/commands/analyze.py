from argparse import ArgumentParser, Namespace
from typing import Any

from analyses.analyzing import Analyzer
from analyses.kinds import ANALYSES
from analyses.subcommands import Subcommands
from assets.models import Line
from records.errors import Refused


class Command(Subcommands):
    help = "Run an analysis on a line's records, keep the run, and raise and close findings."
    command = "analyze"
    package = "analyzers"

    def names(self) -> list[str]:
        return [*ANALYSES, *super().names()]

    def subcommand(self, name: str) -> Any:
        return Analyzer(ANALYSES[name]) if name in ANALYSES else super().subcommand(name)

    def add_shared_arguments(self, parser: ArgumentParser) -> None:
        super().add_shared_arguments(parser)
        parser.add_argument("--line", required=True, metavar="CODE")

    def perform(self, run: Any, options: Namespace) -> Any:
        line = Line.objects.filter(code=options.line).first()
        if line is None:
            known = ", ".join(Line.objects.values_list("code", flat=True)) or "none yet; see `import lines`"
            raise Refused(f"There is no line {options.line!r}. Lines: {known}.")
        options.line = line
        return run(options)
