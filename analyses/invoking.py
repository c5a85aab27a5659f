"""Runs one subcommand of `calc` or `analyze`. It imports no Django, which is slow to start."""

import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules
from typing import Protocol, cast

from analyses import calculators
from analyses.printing import FORMATS, Output, render
from calculations.checks import BadInput
from tabular import TableError

# The calculations of higher floors that need no Django either.
ELSEWHERE = {"occupancy": "occupancy.calculators.occupancy"}


class Subcommand(Protocol):
    """A module, as a rule. Its docstring is its help, and its `EXAMPLE` gives arguments that would work."""

    def add_arguments(self, parser: ArgumentParser) -> None: ...

    def run(self, options: Namespace) -> Output: ...


def example_of(command: str, name: str, subcommand: Subcommand) -> str:
    arguments = getattr(subcommand, "EXAMPLE", "--help").removeprefix(f"{name} ")
    return f"railcase {command} {name} {arguments}"


def parser_for(command: str, name: str, subcommand: Subcommand) -> ArgumentParser:
    example = (
        f"Example:\n  {example_of(command, name, subcommand)}" if hasattr(subcommand, "EXAMPLE") else None
    )
    parser = ArgumentParser(
        prog=f"railcase {command} {name}",
        description=subcommand.__doc__,
        epilog=example,
        formatter_class=RawDescriptionHelpFormatter,
    )
    subcommand.add_arguments(parser)
    return parser


def add_format(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=FORMATS, default="table", help="How to print the result.")


def calculate(arguments: Sequence[str]) -> bool:
    """Run `calc`, if the arguments name a calculation that needs no Django. Says whether it did."""
    modules = {
        module.name.replace("_", "-"): f"{calculators.__name__}.{module.name}"
        for module in iter_modules(calculators.__path__)
    }
    modules |= ELSEWHERE
    if not arguments or arguments[0] not in modules:
        return False
    name, *rest = arguments
    subcommand = cast(Subcommand, import_module(modules[name]))
    parser = parser_for("calc", name, subcommand)
    add_format(parser)
    options = parser.parse_args(rest)
    options.warn = lambda text: print(text, file=sys.stderr)
    try:
        sys.stdout.write(render(subcommand.run(options), options.format))
    except (BadInput, TableError) as refusal:
        sys.exit(str(refusal))
    return True
