"""The base of `calc` and `analyze`, whose subcommands any app may add to.

`<app>/calculators/brake_tests.py` is `calc brake-tests`, and `<app>/analyzers/occupancy.py` is
`analyze occupancy`. Only the module that is asked for is imported. Its docstring is its help, and it has

    def add_arguments(parser: ArgumentParser) -> None
    def run(options: Namespace) -> Output

`options.warn(text)` writes to standard error.
"""

import argparse
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any

from django.apps import apps
from django.core.management.base import BaseCommand, CommandError, CommandParser

from analyses.printing import FORMATS, render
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

    def subcommand(self, name: str) -> Any:
        return import_module(modules_in(self.package)[name])

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=sorted(self.names()))
        parser.add_argument("arguments", nargs=argparse.REMAINDER, help="See NAME --help.")

    def add_shared_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--format", choices=FORMATS, default="table")

    def handle(self, *args: Any, name: str, arguments: list[str], **options: Any) -> None:
        module = self.subcommand(name)
        parser = argparse.ArgumentParser(prog=f"railcase {self.command} {name}", description=module.__doc__)
        module.add_arguments(parser)
        self.add_shared_arguments(parser)
        chosen = parser.parse_args(arguments)
        chosen.warn = lambda text: self.stderr.write(text, style_func=str)
        try:
            self.stdout.write(render(self.perform(module.run, chosen), chosen.format), ending="")
        except (BadInput, Refused, TableError) as refusal:
            raise CommandError(str(refusal)) from refusal

    def perform(self, run: Any, options: argparse.Namespace) -> Any:
        return run(options)
