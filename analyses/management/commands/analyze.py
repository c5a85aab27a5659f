from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from analyses.analyzing import Analyzer
from analyses.invoking import Subcommand
from analyses.kinds import ANALYSES
from analyses.printing import Output
from analyses.subcommands import Subcommands
from assets.models import Line
from records.errors import Refused


class Command(Subcommands):
    help = "Run an analysis on a line's records, keep the run, and raise and close findings."
    command = "analyze"
    package = "analyzers"

    def names(self) -> list[str]:
        return [*ANALYSES, *super().names()]

    def subcommand(self, name: str) -> Subcommand:
        return Analyzer(ANALYSES[name]) if name in ANALYSES else super().subcommand(name)

    def add_shared_arguments(self, parser: ArgumentParser) -> None:
        super().add_shared_arguments(parser)
        parser.add_argument("--line", required=True, metavar="CODE", help="The line to analyze.")

    def perform(self, run: Callable[[Namespace], Output], options: Namespace) -> Output:
        line = Line.objects.filter(code=options.line).first()
        if line is None:
            known = ", ".join(Line.objects.values_list("code", flat=True)) or "none yet; see `import lines`"
            raise Refused(f"There is no line {options.line!r}. Lines: {known}.")
        options.line = line
        return run(options)
