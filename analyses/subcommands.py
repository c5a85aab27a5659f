"""The base of `calc` and `analyze`, whose subcommands any app may add to.

`<app>/calculators/brake_tests.py` is `calc brake-tests`, and `<app>/analyzers/occupancy.py` is
`analyze occupancy`. Only the module that is asked for is imported. Its docstring is its help, and it has

    def add_arguments(parser: ArgumentParser) -> None
    def run(options: Namespace) -> Output

`options.warn(text)` writes to standard error.
"""

import argparse
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import cast

from django.apps import apps
from django.core.management.base import BaseCommand, CommandError, CommandParser

from analyses.invoking import Subcommand, add_format, example_of, parser_for
from analyses.printing import Output, render
from calculations.checks import BadInput
from records.errors import Refused
from tabular import TableError


def modules_in(package: str) -> dict[str, str]:
    """The module of each subcommand, by the subcommand's name."""
    return {
        module.name.replace("_", "-"): f"{app.name}.{package}.{module.name}"
        for app in apps.get_app_configs()
        for module in iter_modules([str(Path(app.path, package))])
    }


class Subcommands(BaseCommand):
    command: str
    package: str
    requires_system_checks: list[str] = []

    def names(self) -> list[str]:
        return list(modules_in(self.package))

    def subcommand(self, name: str) -> Subcommand:
        return cast(Subcommand, import_module(modules_in(self.package)[name]))

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=sorted(self.names()), metavar="NAME", help="One of those below.")
        parser.add_argument("arguments", nargs=argparse.REMAINDER, help="See NAME --help.")
        # Describing them imports them all, so that waits until the help is asked for.
        usual_help = parser.format_help
        parser.format_help = lambda: f"{usual_help()}\n{self.described()}\n"  # type: ignore[method-assign]

    def described(self) -> str:
        """Each subcommand's first sentence, and an example."""
        entries = []
        for name in sorted(self.names()):
            subcommand = self.subcommand(name)
            purpose = " ".join((subcommand.__doc__ or "").partition("\n\n")[0].split())
            entries.append(f"{name}\n  {purpose}\n  $ {example_of(self.command, name, subcommand)}")
        return "\n\n".join(entries)

    def add_shared_arguments(self, parser: argparse.ArgumentParser) -> None:
        add_format(parser)

    def handle(self, *args: str, name: str, arguments: list[str], **options: object) -> None:
        subcommand = self.subcommand(name)
        parser = parser_for(self.command, name, subcommand)
        self.add_shared_arguments(parser)
        chosen = parser.parse_args(arguments)
        chosen.warn = lambda text: self.stderr.write(text, style_func=str)
        try:
            self.stdout.write(render(self.perform(subcommand.run, chosen), chosen.format), ending="")
        except (BadInput, Refused, TableError) as refusal:
            raise CommandError(str(refusal)) from refusal

    def perform(self, run: Callable[[argparse.Namespace], Output], options: argparse.Namespace) -> Output:
        return run(options)
