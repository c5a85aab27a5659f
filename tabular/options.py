"""The options that settle what a file leaves open, and their command-line flags."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tabular.limits import Limits

DATE_ORDERS = ("mdy", "dmy")
DECIMAL_MARKS = ("point", "comma")


@dataclass(frozen=True)
class Options:
    """A blank option is settled by the file. `mapping` gives a field's header, or "" to leave it out."""

    mapping: Mapping[str, str] = field(default_factory=dict)
    date_order: str = ""
    decimal: str = ""
    encoding: str = ""
    sheet: str = ""
    limits: Limits = field(default_factory=Limits)


def add_file_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file")
    group.add_argument(
        "--map",
        action="append",
        type=_flag(mapping_pair),
        metavar="FIELD=COLUMN",
        help="read this field from that column; repeat for more",
    )
    group.add_argument("--date-order", choices=DATE_ORDERS, help="whether 03/04/2025 is in March or April")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="the decimal mark of numbers such as 1,234")
    group.add_argument("--encoding", type=_flag(known_encoding), help="of a text file, such as cp1251")
    group.add_argument("--sheet", help="the name or number of a workbook's sheet")


def file_options(arguments: Mapping[str, Any]) -> Options:
    """From the parsed flags of `add_file_options`."""
    settings = {name: arguments.get(name) or "" for name in ("date_order", "decimal", "encoding", "sheet")}
    pairs = (mapping_pair(pair) if isinstance(pair, str) else pair for pair in arguments.get("map") or ())
    return Options(dict(pairs), **settings)  # type: ignore[arg-type]


def mapping_pair(text: str) -> tuple[str, str]:
    name, equals, header = text.partition("=")
    if not equals or not name.strip():
        raise ValueError(f'"{text}" is not of the form FIELD=COLUMN.')
    return name.strip(), header.strip()


def known_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError(f'"{name}" is not an encoding. Try utf-8, cp1252 or cp1251.') from None
    return name


def _flag(parse: Any) -> Any:
    def parse_flag(text: str) -> Any:
        try:
            return parse(text)
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    return parse_flag
