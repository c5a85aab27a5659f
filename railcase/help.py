"""What `railcase help` and `railcase COMMAND --help` print."""

import argparse
import textwrap
from collections.abc import Iterable
from functools import partial
from typing import Any

from django.core.management import BaseCommand, get_commands, load_command_class
from django.core.management.base import DjangoHelpFormatter

LIBRARIES = ("django", "drf_", "axes")
# They are still accepted, but mean nothing to a user of Railcase.
DJANGO_OPTIONS = {
    "--force-color",
    "--no-color",
    "--pythonpath",
    "--settings",
    "--skip-checks",
    "--traceback",
    "--verbosity",
    "--version",
}
WIDTH = 100


def own_commands() -> dict[str, str]:
    """The app of each, by name."""
    return {name: app for name, app in sorted(get_commands().items()) if not app.startswith(LIBRARIES)}


def load_command(name: str) -> BaseCommand:
    """The command, set to print its `examples` under its help."""
    command = load_command_class(own_commands()[name], name)
    command.suppressed_base_arguments = DJANGO_OPTIONS
    lines = [f"  {each}" for each in getattr(command, "examples", ())]
    examples = "\n".join(["examples:", *lines]) if lines else None
    vars(command)["create_parser"] = partial(
        command.create_parser, epilog=examples, formatter_class=_Formatter
    )
    return command


def overview() -> str:
    summaries = {name: load_command(name).help.partition("\n")[0] for name in own_commands()}
    summaries["test"] = "In a checkout, as ./run test: lint, types, import layers and tests."
    indent = max(map(len, summaries)) + 4
    rows = [
        textwrap.fill(
            summary, WIDTH, initial_indent=f"  {name}".ljust(indent), subsequent_indent=" " * indent
        )
        for name, summary in sorted(summaries.items())
    ]
    closing = "`railcase COMMAND --help` explains a command's arguments, with examples."
    return "\n".join(["Usage: railcase COMMAND [options]", "", *rows, "", closing])


class _Formatter(DjangoHelpFormatter, argparse.RawDescriptionHelpFormatter):
    """Django adds `--skip-checks` in a way that `suppressed_base_arguments` does not reach."""

    def add_usage(
        self, usage: str | None, actions: Iterable[argparse.Action], *rest: Any, **named: Any
    ) -> None:
        super().add_usage(usage, _for_users(actions), *rest, **named)

    def add_arguments(self, actions: Iterable[argparse.Action]) -> None:
        super().add_arguments(_for_users(actions))


def _for_users(actions: Iterable[argparse.Action]) -> list[argparse.Action]:
    return [action for action in actions if "--skip-checks" not in action.option_strings]
