"""The list of kinds in the help of the import and export commands."""

from argparse import ArgumentParser
from collections.abc import Sequence

from exchange.kinds import Kind


def add_kind_argument(parser: ArgumentParser, kinds: Sequence[Kind], help: str) -> None:
    parser.add_argument("kind", choices=[kind.name for kind in kinds], metavar="KIND", help=help)
    width = max(len(kind.name) for kind in kinds) + 2
    lines = [f"  {kind.name:<{width}}{kind.label}{'' if kind.apply else ' (export only)'}" for kind in kinds]
    parser.description = "\n".join([parser.description or "", "", "kinds of table:", *lines])
